;; The typed generators of eager comprehensions.
;;
;; A generator is a macro whose first operand is a continuation, (k operand ...). In the end it expands to
;; (k operand ... loop), where `loop` lists the parts of this code in order:
;;
;;   (let outer-bindings outer-command ...
;;     (let next loop-bindings
;;       (when more? (let inner-bindings inner-command ...
;;                     (when wanted? <payload> (when again? (next step ...)))))))
(define-library (schwa core comprehensions generators)
  (export :do :let :parallel :while :until :list :string :vector :integers :range :real-range :char-range
          :port :generator-proc define-generator run-loop)
  (import (scheme base) (scheme read) (only (schwa core checks) fail-as mismatch-as))
  (begin
    (define-syntax run-loop
      (syntax-rules ()
        ((_ payload (outer (outer-command ...) bindings more? inner (inner-command ...) wanted? again? steps))
         (let outer
             outer-command ...
             (let next bindings
               (when more?
                 (let inner
                     inner-command ...
                     (when wanted? payload (when again? (next . steps))))))))))

    ;;> (:do ((variable initial) ...) more? (step ...))
    ;;> In a comprehension, loops with each `variable` moving on to its `step` for as long as `more?` is true.
    (define-syntax :do
      (syntax-rules (let)
        ((_ cc bindings more? steps) (:do cc (let ()) bindings more? (let ()) #t steps))
        ((_ (k ...) (let outer . outer-commands) bindings more? (let inner . inner-commands) again? steps)
         (k ... (outer outer-commands bindings more? inner inner-commands #t again? steps)))))

    ;;> (:parallel generator ...)
    ;;> In a comprehension, runs the generators in step rather than nested, until one ends.
    (define-syntax :parallel
      (syntax-rules ()
        ((_ cc generator ...) (merge-next cc (generator ...) (() () () #t () () #t #t ())))))

    (define-syntax merge-next
      (syntax-rules ()
        ((_ (k ...) () loop) (k ... loop))
        ((_ cc ((name . operands) . others) loop) (name (merge-loops cc others loop) . operands))))

    (define-syntax merge-loops
      (syntax-rules ()
        ((_ cc others
            ((outer ...) (before ...) (binding ...) more? (inner ...) (within ...) wanted? again? (step ...))
            (outer2 before2 bindings2 more2? inner2 within2 wanted2? again2? steps2))
         (merge-next cc others
                     ((outer ... . outer2) (before ... . before2) (binding ... . bindings2) (and more? more2?)
                      (inner ... . inner2) (within ... . within2) (and wanted? wanted2?) (and again? again2?)
                      (step ... . steps2))))))

    ;;> (:while generator test)
    ;;> In a comprehension, stops `generator` before the first value for which `test` is false.
    (define-syntax :while
      (syntax-rules ()
        ((_ cc (name . operands) test) (name (add-tests cc test #t) . operands))))

    ;;> (:until generator test)
    ;;> In a comprehension, stops `generator` after the first value for which `test` is true.
    (define-syntax :until
      (syntax-rules ()
        ((_ cc (name . operands) test) (name (add-tests cc #t (not test)) . operands))))

    (define-syntax add-tests
      (syntax-rules ()
        ((_ (k ...) before after (part ... wanted? again? steps))
         (k ... (part ... (and wanted? before) (and again? after) steps)))))

    ;; Defines a generator by its rules, and lets (index name) follow its variable.
    (define-syntax define-generator
      (syntax-rules ()
        ((_ name rule ...)
         (define-syntax name
           (syntax-rules (index)
             ((_ cc variable (index i) . operands) (:parallel cc (name variable . operands) (:integers i)))
             rule ...)))))

    ;;> (:integers variable [(index i)])
    ;;> In a comprehension, runs `variable` through 0, 1, 2 and so on without end.
    (define-generator :integers
      ((_ cc variable) (:do cc ((variable 0)) #t ((+ variable 1)))))

    ;;> (:let variable [(index i)] value)
    ;;> In a comprehension, binds `variable` to the one `value`.
    (define-generator :let
      ((_ cc variable value) (:do cc (let ((variable value))) () #t (let ()) #f ())))

    ;;> (:list variable [(index i)] list ...)
    ;;> In a comprehension, runs `variable` through the elements of each `list`.
    (define-generator :list
      ((_ cc variable items)
       (:do cc (let ()) ((rest items)) (not (null? rest)) (let ((variable (car rest)))) #t ((cdr rest))))
      ((_ cc variable items more ...) (:list cc variable (append items more ...))))

    (define-syntax :indexed
      (syntax-rules ()
        ((_ cc variable sequence size-of element-of)
         (:do cc (let ((whole sequence))) ((i 0)) (< i (size-of whole))
              (let ((variable (element-of whole i)))) #t
              ((+ i 1))))))

    ;;> (:string variable [(index i)] string ...)
    ;;> In a comprehension, runs `variable` through the characters of each `string`.
    (define-generator :string
      ((_ cc variable text) (:indexed cc variable text string-length string-ref))
      ((_ cc variable text more ...) (:string cc variable (string-append text more ...))))

    ;;> (:vector variable [(index i)] vector ...)
    ;;> In a comprehension, runs `variable` through the elements of each `vector`.
    (define-generator :vector
      ((_ cc variable items) (:indexed cc variable items vector-length vector-ref))
      ((_ cc variable items more ...) (:vector cc variable (vector-append items more ...))))

    (define (exact-bound n)
      (if (exact-integer? n) n (mismatch-as ':range "expected an exact integer" n)))

    (define (nonzero-step who step)
      (if (zero? step) (fail-as who "the step cannot be zero") step))

    ;;> (:range variable [(index i)] [start] stop [step])
    ;;> In a comprehension, runs `variable` through the exact integers from `start`, by default 0, by `step`
    ;;> and short of `stop`.
    (define-generator :range
      ((_ cc variable stop) (:range cc variable 0 stop 1))
      ((_ cc variable start stop) (:range cc variable start stop 1))
      ((_ cc variable start stop step)
       (:do cc (let ((first (exact-bound start))
                     (end (exact-bound stop))
                     (by (nonzero-step ':range (exact-bound step)))))
            ((n first)) (if (> by 0) (< n end) (> n end)) (let ((variable n))) #t ((+ n by)))))

    (define (real-range-start start stop step)
      (nonzero-step ':real-range step)
      (if (and (exact? stop) (exact? step)) start (inexact start)))

    ;;> (:real-range variable [(index i)] [start] stop [step])
    ;;> In a comprehension, runs `variable` through the real numbers from `start`, by default 0, by `step` and
    ;;> short of `stop`.
    (define-generator :real-range
      ((_ cc variable stop) (:real-range cc variable 0 stop 1))
      ((_ cc variable start stop) (:real-range cc variable start stop 1))
      ((_ cc variable start stop step)
       (:do cc (let ((first start) (end stop) (by step) (count 0))
                 (set! first (real-range-start first end by))
                 (set! count (/ (- end first) by)))
            ((i 0)) (< i count) (let ((variable (+ first (* by i))))) #t ((+ i 1)))))

    (define (next-code code) (if (= code #xD7FF) #xE000 (+ code 1)))

    ;;> (:char-range variable [(index i)] from to)
    ;;> In a comprehension, runs `variable` through the characters between `from` and `to`, both included.
    (define-generator :char-range
      ((_ cc variable from to)
       (:do cc (let ((first (char->integer from)) (last (char->integer to))))
            ((code first)) (<= code last) (let ((variable (integer->char code)))) #t ((next-code code)))))

    ;;> (:port variable [(index i)] port [reader])
    ;;> In a comprehension, runs `variable` through what `reader`, by default `read`, takes from `port` until
    ;;> its end.
    (define-generator :port
      ((_ cc variable port) (:port cc variable port read))
      ((_ cc variable port reader)
       (:do cc (let ((source port) (read-one reader)))
            ((variable (read-one source))) (not (eof-object? variable)) (let ()) #t ((read-one source)))))

    ;;> (:generator-proc (generator argument ...))
    ;;> Makes a procedure that gives the next value of `generator` at each call, and its own argument once
    ;;> they have run out.
    (define-syntax :generator-proc
      (syntax-rules ()
        ((_ (name . operands)) (name (loop->procedure value) value . operands))))

    (define (ended empty) empty)

    (define-syntax loop->procedure
      (syntax-rules ()
        ((_ value (outer (outer-command ...) bindings more? inner (inner-command ...) wanted? again? steps))
         (let outer
             outer-command ...
             (let ((resume ended))
               (set! resume
                     (let next bindings
                       (lambda (empty)
                         (set! resume ended)
                         (if more?
                             (let inner
                                 inner-command ...
                                 (if wanted? (begin (when again? (set! resume (next . steps))) value) empty))
                             empty))))
               (lambda (empty) (resume empty)))))))))
