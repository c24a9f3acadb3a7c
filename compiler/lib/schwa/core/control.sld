;; Continuations and the dynamic state.
;;
;; The whole dynamic state is one immutable pair, (innermost winder . handlers), so a continuation
;; saves one word, and one comparison tells it that there is nothing to wind.
(define-library (schwa core control)
  (export apply values call-with-values
          call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind call-with-swap current-handlers set-handlers! call-among-handlers jump
          dynamic-state initial-dynamic-state switch-dynamic-state! reset-dynamic-state! unwind-all!
          make-winder winder-before winder-after winder-outside (rename depth winder-depth) wind-to!
          set-dynamic-state! set-prompt-hooks!)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core lists))
  (begin
    ;;> (apply procedure argument ... list)
    ;;> Calls `procedure` with the arguments followed by the elements of `list`: `(apply + 1 '(2 3))` is 6.
    (define apply
      (case-lambda
        ((f arguments) (check-list 'apply arguments) (%apply f arguments))
        ((f a arguments) (check-list 'apply arguments) (%apply f (cons a arguments)))
        ((f a b . more) (%apply f (cons a (spread b more))))))

    (define (spread first rest)
      (cond ((pair? rest) (cons first (spread (%car rest) (%cdr rest))))
            (else (check-list 'apply first) first)))

    ;;> (values object ...)
    ;;> Returns all its arguments as separate values, for `let-values` or `call-with-values` to receive.
    (define values
      (case-lambda
        ((a) a)
        ((a b) (%values a b))
        (all (%vector->values (list->vector all)))))

    ;;> (call-with-values producer consumer)
    ;;> Calls `producer` with no arguments, and then `consumer` with the values that it returned.
    (define (call-with-values producer consumer)
      (%apply-values consumer (producer)))

    (define initial-dynamic-state '(#f))
    (define-mutable state initial-dynamic-state)
    (define (dynamic-state) state)
    (define (current-handlers) (%cdr state))
    (define (set-handlers! handlers) (set! state (cons (%car state) handlers)))

    ;; `outside` is the dynamic state around the winder, in which both thunks run.
    (define (make-winder before after outside) (%vector before after outside (%fx+ (depth (%car outside)) 1)))
    (define (winder-before winder) (%vector-ref winder 0))
    (define (winder-after winder) (%vector-ref winder 1))
    (define (winder-outside winder) (%vector-ref winder 2))
    (define (depth winder) (if winder (%vector-ref winder 3) 0))

    ;;> (dynamic-wind before thunk after)
    ;;> Returns what `thunk` does, calling `before` each time control enters it and `after` each time control
    ;;> leaves, by a continuation too.
    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind before)
      (check-procedure 'dynamic-wind thunk)
      (check-procedure 'dynamic-wind after)
      (before)
      (let ((result (call-inside (make-winder before after state) thunk)))
        (after)
        result))

    ;; Like dynamic-wind for a parameter's binding, which `swap!` both makes and undoes.
    (define (call-with-swap swap! thunk)
      (swap!)
      (let ((result (call-inside (make-winder swap! #f state) thunk)))
        (swap!)
        result))

    (define (call-inside winder thunk)
      (call-in-state (cons winder (current-handlers)) thunk))

    ;; To add a handler, use `call-with-handlers` of (schwa core errors), or failures will pass it by.
    (define (call-among-handlers handlers thunk)
      (call-in-state (cons (%car state) handlers) thunk))

    (define (call-in-state inner thunk)
      (let ((outer state))
        (set! state inner)
        (let ((result (thunk)))
          (set! state outer)
          result)))

    ;; Leaves and enters winders until `target` is the innermost. Parameters always follow;
    ;; the thunks of dynamic-wind run only if `thunks?`.
    (define (wind-to! target thunks?)
      (let ((here (%car state)))
        (cond ((eq? here target))
              ((%fx>= (depth here) (depth target))
               (set! state (winder-outside here))
               (cond ((not (winder-after here)) ((winder-before here)))
                     (thunks? ((winder-after here))))
               (wind-to! target thunks?))
              (else
               (let ((outside (winder-outside target)))
                 (wind-to! (%car outside) thunks?)
                 (set! state outside)
                 (when (or thunks? (not (winder-after target)))
                   ((winder-before target)))
                 (set! state (cons target (%cdr outside))))))))

    (define (set-dynamic-state! target) (set! state target))

    ;; Once there are prompts, (place-hook) gives a target that also tells which prompt the state is under,
    ;; and (crossing-hook target thunks?) goes to that prompt and gives the state.
    (define-mutable place-hook #f)
    (define-mutable crossing-hook #f)

    (define (set-prompt-hooks! place cross!)
      (set! place-hook place)
      (set! crossing-hook cross!))

    (define (travel! place thunks?)
      (let ((target (if (procedure? crossing-hook) (crossing-hook place thunks?) place)))
        (wind-to! (%car target) thunks?)
        (set! state target)))

    ;; For hosts that park or abandon a computation.
    (define (switch-dynamic-state! target) (travel! target #f))
    (define (reset-dynamic-state!) (travel! initial-dynamic-state #f))
    (define (unwind-all!) (travel! initial-dynamic-state #t))

    (define (jump frames target value)
      (unless (eq? state target) (travel! target #t))
      (%resume frames value))

    ;;> (call-with-current-continuation procedure)
    ;;> Calls `procedure` with the continuation: a procedure that, whenever it is called, makes this call
    ;;> return its arguments.
    (define (call-with-current-continuation receiver)
      (%capture
       (lambda (frames)
         (let ((saved (if (procedure? place-hook) (place-hook) state)))
           (define continuation
             (case-lambda
               ((value) (jump frames saved value))
               (all (jump frames saved (%vector->values (list->vector all))))))
           (receiver continuation)))))))
