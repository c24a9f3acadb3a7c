;; The first tier: runs code that arrives while the program does, until it is worth compiling.
;;
;; The compiler writes a form's core IR into the heap as nodes, which `node` in the runtime's
;; protocol describes. Being Scheme, this interpreter has tail calls, continuations and conditions for
;; nothing. `locals` lists the variables of the present call, innermost first, and is never changed,
;; so a continuation can come back to it. `free` is the vector of the closure's variables.
(define-library (schwa core interpreter)
  (export interpret resume-interpreted demote! interpreted? procedure-code)
  (import (schwa keywords) (schwa primitives) (only (schwa core records) of-record-type?)
          (schwa core constants) (schwa core compiler)
          (schwa core errors) (schwa core lists) (schwa core strings) (schwa core vectors))
  (begin
    (define (interpret node) (run node '() #f))

    (define-syntax part (syntax-rules () ((_ node index) (%vector-ref node index))))

    ;; Makes a call with a frame that backtraces show as the place.
    (define-syntax at
      (syntax-rules ()
        ((_ place call) (let* ((kept place) (result call)) (%keep-place kept) result))))

    ;; Through a variable, so that the caller does not know that it never returns, and keeps its frame.
    (define-mutable refuse (lambda (phrasing who message irritants) (raise-as #f phrasing who message irritants)))
    (define (fail place phrasing who message . irritants) (at place (refuse phrasing who message irritants)))

    (define (variable index locals free)
      (if (%fx< index 0)
          (%vector-ref free (%fx- -1 index))
          (let next ((index index) (locals locals))
            (if (%fx= index 0) (%car locals) (next (%fx- index 1) (%cdr locals))))))

    (define (global node)
      (let ((value (%word (part node 1))))
        (if (%unbound? value) (resolve node) value)))

    ;; A standard procedure is linked when it is first needed.
    (define (resolve node)
      (link-pending!)
      (let ((value (%word (part node 1))))
        (if (%unbound? value)
            (fail (part node 2) phrasing/detail #f (ask operation/explain-unbound (part node 1) #f))
            value)))

    (define (link-pending!)
      (let ((answer (ask-compiler 'eval operation/link #f #f)))
        (when answer
          (let ((values ((%car answer))) (words (%cdr answer)))
            (do ((i 0 (%fx+ i 1))) ((%fx= i (%length words)))
              (when (%unbound? (%word (%vector-ref words i)))
                (%set-word! (%vector-ref words i) (%vector-ref values i))))))))

    (define-syntax value-of
      (syntax-rules ()
        ((_ expression locals free)
         (let ((node expression))
           (cond ((fixnum? node) (variable node locals free))
                 ((pair? node) (%car node))
                 (else (run node locals free)))))))

    ;; Evaluates a call's parts and gives them to `finish`, a macro or procedure.
    (define-syntax with-operands
      (syntax-rules ()
        ((_ node locals free finish)
         (let* ((operator (part node 2))
                (f (if (and (vector? operator) (eq? (part operator 0) node/global))
                       (global operator)
                       (run operator locals free)))
                (count (%fx- (%length node) 3)))
           (cond ((%fx= count 1)
                  (let ((a (value-of (part node 3) locals free)))
                    (finish node f (f a))))
                 ((%fx= count 2)
                  (let* ((a (value-of (part node 3) locals free))
                         (b (value-of (part node 4) locals free)))
                    (when (or (flonum? a) (flonum? b)) (note-flonum! (part node 1)))
                    (finish node f (f a b))))
                 (else
                  (let ((arguments (operands node 3 locals free)))
                    (finish node f (%apply f arguments)))))))))

    (define (operands node index locals free)
      (if (%fx< index (%length node))
          (let ((first (run (part node index) locals free)))
            (cons first (operands node (%fx+ index 1) locals free)))
          '()))

    (define (note-flonum! place)
      (when place (%u8-set! place place/saw-flonum 1)))

    (define (not-a-procedure node f)
      (fail (part node 1) phrasing/mismatch #f "expected a procedure to call" f))

    (define-syntax call-with-frame
      (syntax-rules ()
        ((_ node f call) (if (procedure? f) (at (part node 1) call) (not-a-procedure node f)))))

    ;; A failure in a standard procedure must show its call, as it does where that is inlined.
    (define-syntax call-in-tail-position
      (syntax-rules ()
        ((_ node f call)
         (if (and (procedure? f) (or (eq? (part node 0) node/tail-call) (interpreted? f)))
             call
             (call-with-frame node f call)))))

    ;; What waits for a long call must not keep a dead variable's value alive.
    (define (later-locals node locals)
      (let without ((dead (part node 3)) (locals locals))
        (if (%fx= dead 0)
            locals
            (cons (and (%fx= (%fxand dead 1) 0) (%car locals)) (without (%fxshr dead 1) (%cdr locals))))))

    (define (run node locals free)
      (cond
       ((fixnum? node) (variable node locals free))
       ((pair? node) (%car node))
       (else
        (let ((kind (part node 0)))
          (cond
           ((eq? kind node/call) (run-call node locals free))
           ((eq? kind node/tail-call) (run-tail-call node locals free))
           ((eq? kind node/library-tail-call) (run-tail-call node locals free))
           ((eq? kind node/if)
            (let next ((index 1))
              (cond ((%fx= (%fx+ index 1) (%length node)) (run (part node index) locals free))
                    ((run (part node index) locals free) (run (part node (%fx+ index 1)) locals free))
                    (else (next (%fx+ index 2))))))
           ((eq? kind node/effect)
            (let ((later (later-locals node locals)))
              (run (part node 1) locals free)
              (run (part node 2) later free)))
           ((eq? kind node/bind)
            (let ((later (later-locals node locals)))
              (run (part node 2) (cons (run (part node 1) locals free) later) free)))
           ((eq? kind node/bind-box)
            (let ((later (later-locals node locals)))
              (run (part node 2) (cons (%box (run (part node 1) locals free)) later) free)))
           ((eq? kind node/unbox) (%car (variable (part node 1) locals free)))
           ((eq? kind node/global) (global node))
           ((eq? kind node/lambda) (capture! (new-procedure node) locals free))
           ((eq? kind node/fix) (run (part node 1) (bind-procedures node locals free) free))
           (else (run-seldom kind node locals free)))))))

    (define (run-call node locals free) (with-operands node locals free call-with-frame))
    (define (run-tail-call node locals free) (with-operands node locals free call-in-tail-position))

    (define (run-seldom kind node locals free)
      (cond ((eq? kind node/set-box)
             (%set-box! (variable (part node 1) locals free) (run (part node 2) locals free)))
            ((eq? kind node/set-global)
             (let ((value (run (part node 3) locals free)))
               (when (part node 4) (global node))
               (%set-word! (part node 1) value)))
            ((eq? kind node/define)
             (let ((value (run (part node 3) locals free)))
               (unless (eq? (%word (part node 2)) 0) (ask operation/redefine (part node 1) #f))
               (%set-word! (part node 1) value)))
            (else (run-primitive (part node 1) (part node 2) (list->vector (operands node 3 locals free))))))

    ;; The primitives that have no form as a procedure.
    (define (run-primitive place which arguments)
      (define (argument index) (%vector-ref arguments index))
      (define (is-record-of?) (of-record-type? (argument 0) (argument 1)))
      (define (check-record)
        (unless (is-record-of?)
          (fail place phrasing/mismatch (argument 3)
                (%string-append "expected a record of type " (%symbol->string (%vector-ref (argument 1) 0)))
                (argument 0))))
      (cond ((eq? which primitive/record-ref)
             (check-record)
             (%vector-ref (argument 0) (argument 2)))
            ((eq? which primitive/record-set)
             (check-record)
             (%vector-set! (argument 0) (argument 2) (argument 4)))
            ((eq? which primitive/make-record)
             (%vector->record! (%subvector arguments 1 (%length arguments)) (argument 0)))
            ((eq? which primitive/is-record-of) (is-record-of?))
            ((eq? which primitive/make-vector) arguments)
            ((eq? which primitive/make-values) (%vector->values arguments))
            ((eq? which primitive/apply-values) (%apply-values (argument 0) (argument 1)))
            ((eq? which primitive/defined)
             (if (%unbound? (argument 0))
                 (fail place phrasing/detail #f (ask operation/explain-early-use (argument 1) #f))
                 (argument 0)))
            (else
             (at place (refuse (if (eq? which primitive/mismatch) phrasing/mismatch phrasing/detail)
                               (argument 0) (argument 1) (%cdr (%cdr (vector->list arguments))))))))

    ;; A procedure is a forwarder, so that it stays the same object when its target is compiled.
    (define (procedure-code procedure) (%vector-ref procedure forwarder/code))
    (define (procedure-free procedure) (%vector-ref procedure forwarder/free))
    (define (set-target! procedure target) (%vector-set! procedure forwarder/target target))
    (define any-forwarder (%forwarder #f #f #f))
    (define (interpreted? procedure) (%fx= (%length procedure) (%length any-forwarder)))

    (define (new-procedure code)
      (with-interpreter (%forwarder #f code (%make-vector (%length (part code lambda/captures)) 0))))

    (define (with-interpreter self)
      (set-target! self (case-lambda
                          ((a) (enter self 1 (cons a '())))
                          ((a b) (enter self 2 (cons a (cons b '()))))
                          (arguments (enter self (length arguments) arguments))))
      self)

    ;; For the entrance of a stale unit. It is a variable so that no unit gets a copy.
    (define-mutable demote! with-interpreter)

    (define (capture! procedure locals free)
      (let ((captures (part (procedure-code procedure) lambda/captures))
            (own (procedure-free procedure)))
        (do ((i 0 (%fx+ i 1))) ((%fx= i (%length captures)) procedure)
          (%vector-set! own i (variable (%vector-ref captures i) locals free)))))

    (define (bind-procedures node outer free)
      (let make ((index 2) (locals outer))
        (if (%fx< index (%length node))
            (make (%fx+ index 1) (cons (new-procedure (part node index)) locals))
            (do ((made locals (%cdr made))) ((eq? made outer) locals)
              (capture! (%car made) locals free)))))

    (define (enter self count arguments)
      (let* ((code (procedure-code self))
             (calls (%fx+ (part code lambda/calls) 1)))
        (%vector-set! code lambda/calls calls)
        (if (and (%fx> calls (part code lambda/patience)) (promote! self code))
            (%apply self arguments)
            (let next ((index lambda/clauses))
              (cond ((%fx= index (%length code)) (wrong-count code count))
                    ((part code (%fx+ index 1))
                     (if (%fx< count (part code index))
                         (next (%fx+ index 3))
                         (run (part code (%fx+ index 2))
                              (with-rest-list arguments (part code index))
                              (procedure-free self))))
                    ((%fx= count (part code index))
                     (run (part code (%fx+ index 2)) arguments (procedure-free self)))
                    (else (next (%fx+ index 3))))))))

    (define (with-rest-list arguments required)
      (if (%fx= required 0)
          (cons arguments '())
          (cons (%car arguments) (with-rest-list (%cdr arguments) (%fx- required 1)))))

    (define (wrong-count code count)
      (fail (part code lambda/place) phrasing/continued (part code lambda/name)
            (ask operation/explain-count code #f) count))

    ;; Gives the procedure compiled code, or else #f. One unit serves every closure of a `lambda`, until
    ;; a redefinition makes it stale.
    (define (promote! self code)
      (let ((unit (part code lambda/unit)))
        (cond ((not unit) (and (compile! self code) (promote! self code)))
              ((%fx= (%peek-u32 (part unit unit/staleness)) 0)
               (set-target! self ((part unit unit/maker) unit self))
               #t)
              (else
               (%vector-set! code lambda/unit #f)
               (%vector-set! code lambda/calls 0)
               #f))))

    ;; The compiler gives a unit, or how many calls to wait for.
    (define (compile! self code)
      (link-pending!)
      (let ((answer (ask operation/promote self #f)))
        (cond ((fixnum? answer) (%vector-set! code lambda/patience answer) #f)
              (else (%vector-set! answer unit/maker ((part answer unit/maker)))
                    (%vector-set! code lambda/unit answer)
                    #t))))

    ;; Compiled code comes here from a checkpoint that finds its unit stale, to have the rest of an
    ;; expression interpreted. It is a variable so that no unit gets a copy.
    (define-mutable (resume-interpreted unit checkpoint . variables)
      (let ((known (assq checkpoint (part unit unit/resumptions))))
        (if known
            (%apply (%cdr known) variables)
            (let ((rest (interpret (ask-compiler 'eval operation/resume unit checkpoint))))
              (%vector-set! unit unit/resumptions (cons (cons checkpoint rest) (part unit unit/resumptions)))
              (%apply rest variables)))))))
