;; Pipelines: `chain` and `nest`.
(define-library (srfi 197)
  (export chain chain-and chain-when chain-lambda nest nest-reverse)
  (import (scheme base))
  (begin
    (define-syntax if-same
      (syntax-rules dots ()
        ((if-same (a . b) mark yes no) no)
        ((if-same datum mark yes no)
         (let-syntax ((test (syntax-rules others (mark) ((test mark y n) y) ((test other y n) n))))
           (test datum yes no)))))

    ;; Goes on with the placeholder, the ellipsis and the steps.
    (define-syntax with-marks
      (syntax-rules dots ()
        ((with-marks (k dots) (step . parts) dots) (k dots _ ... (step . parts) dots))
        ((with-marks (k dots) hole (step . parts) dots) (k dots hole ... (step . parts) dots))
        ((with-marks (k dots) hole more (step . parts) dots) (k dots hole more (step . parts) dots))
        ((with-marks k . steps) (syntax-error "each step of a pipeline must be a list, unlike in" steps))))

    ;; Goes on with formals for a step's placeholders, and the call that uses them.
    (define-syntax read-step
      (syntax-rules ()
        ((_ () hole more (formal ...) call (k ...)) (k ... (formal ...) call))
        ((_ (datum last) hole more (formal ...) (part ...) (k ...))
         (if-same last more
                  (if-same datum hole
                           (k ... (formal ... . rest) (apply part ... rest))
                           (syntax-error "an ellipsis must follow a placeholder, not" datum))
                  (read-datum datum (last) hole more (formal ...) (part ...) (k ...))))
        ((_ (datum . data) . state) (read-datum datum data . state))))

    (define-syntax read-datum
      (syntax-rules ()
        ((_ datum data hole more (formal ...) (part ...) k)
         (if-same datum hole
                  (read-step data hole more (formal ... value) (part ... value) k)
                  (read-step data hole more (formal ...) (part ... datum) k)))))

    (define-syntax pipe
      (syntax-rules ()
        ((_ source hole more) source)
        ((_ source hole more step . steps)
         (read-step step hole more () () (connect source hole more steps)))))

    (define-syntax connect
      (syntax-rules ()
        ((_ source hole more steps () call) (pipe (begin source call) hole more . steps))
        ((_ source hole more steps formals call)
         (pipe (let-values ((formals source)) call) hole more . steps))))

    ;;> (chain initial [placeholder [ellipsis]] step ...)
    ;;> Passes the value of `initial` through the steps, each a call in which `_` stands for the result of the
    ;;> one before: `(chain 2 (+ _ 1) (* 3 _))` is 9.
    (define-syntax chain
      (syntax-rules ()
        ((_ initial . steps) (with-marks (pipe initial) . steps))))

    ;;> (chain-lambda [placeholder [ellipsis]] step1 step2 ...)
    ;;> Gives a procedure whose arguments take the place of each `_` in the first step, and whose result goes
    ;;> on through the others as in `chain`.
    (define-syntax chain-lambda
      (syntax-rules ()
        ((_ . steps) (with-marks (pipe-procedure) . steps))))

    (define-syntax pipe-procedure
      (syntax-rules ()
        ((_ hole more step . steps) (read-step step hole more () () (first-step hole more steps)))))

    (define-syntax first-step
      (syntax-rules ()
        ((_ hole more steps formals call) (lambda formals (pipe call hole more . steps)))))

    (define-syntax pass-one
      (syntax-rules ()
        ((_ value () call) call)
        ((_ value (formal) call) (let ((formal value)) call))
        ((_ value formals call) (syntax-error "this kind of pipeline allows one placeholder in a step"))))

    ;;> (chain-and initial [placeholder] step ...)
    ;;> Passes the value of `initial` through the steps at each one's `_`, but gives #f as soon as any value
    ;;> is #f.
    (define-syntax chain-and
      (syntax-rules ()
        ((_ initial . steps) (with-marks (pipe-while-true initial) . steps))))

    (define-syntax pipe-while-true
      (syntax-rules ()
        ((_ source hole more) source)
        ((_ source hole more step . steps)
         (let ((value source))
           (and value
                (pipe-while-true (read-step step hole more () () (pass-one value)) hole more . steps))))))

    ;;> (chain-when initial [placeholder] ([test] step) ...)
    ;;> Passes the value of `initial` through the steps at each one's `_`, skipping any whose `test` is false.
    (define-syntax chain-when
      (syntax-rules ()
        ((_ initial . steps) (with-marks (pipe-when initial) . steps))))

    (define-syntax pipe-when
      (syntax-rules ()
        ((_ source hole more) source)
        ((_ source hole more (step) . steps) (pipe-when source hole more (#t step) . steps))
        ((_ source hole more (test step) . steps)
         (let ((value source))
           (pipe-when (if test (read-step step hole more () () (pass-one value)) value) hole more . steps)))))

    ;;> (nest-reverse initial [placeholder] step ...)
    ;;> Puts the form `initial` in place of the `_` in the first step, that in the second, and so on. The
    ;;> steps may be special forms.
    (define-syntax nest-reverse
      (syntax-rules ()
        ((_ initial . steps) (with-marks (wrap initial) . steps))))

    (define-syntax wrap
      (syntax-rules ()
        ((_ inner hole more) inner)
        ((_ inner hole more step . steps) (fill step () inner (hole more . steps)))))

    (define-syntax fill
      (syntax-rules ()
        ((_ () step inner state) (syntax-error "this step has no placeholder:" step))
        ((_ (datum . after) (before ...) inner (hole . state))
         (if-same datum hole
                  (wrap (before ... inner . after) hole . state)
                  (fill after (before ... datum) inner (hole . state))))))

    ;;> (nest [placeholder] step ... initial)
    ;;> Puts each form in place of the `_` in the one before: `(nest (f _) (g _) x)` means `(f (g x))`. The
    ;;> steps may be special forms.
    (define-syntax nest
      (syntax-rules ()
        ((_ step ... initial) (with-marks (wrap-backwards initial ()) step ...))))

    (define-syntax wrap-backwards
      (syntax-rules ()
        ((_ inner reversed hole more) (wrap inner hole more . reversed))
        ((_ inner reversed hole more step . steps)
         (wrap-backwards inner (step . reversed) hole more . steps))))))
