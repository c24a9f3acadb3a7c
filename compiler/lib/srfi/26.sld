;; cut and cute: specializing parameters without currying.
(define-library (srfi 26)
  (export cut cute <> <...>)
  (import (scheme base))
  (begin
    ;;> <>
    ;;> Marks the place of an argument in `cut` or `cute`.
    (define-syntax <>
      (syntax-rules () ((_ . any) (syntax-error "<> marks a slot in cut or cute"))))

    ;;> <...>
    ;;> Marks the place of all the remaining arguments, at the end of a `cut` or `cute`.
    (define-syntax <...>
      (syntax-rules () ((_ . any) (syntax-error "<...> marks the last slot in cut or cute"))))

    ;;> (cut procedure operand ...)
    ;;> Makes a procedure with a parameter for each `<>` in this call: `(cut + 1 <>)` adds one; the other
    ;;> operands are evaluated at every call.
    (define-syntax cut
      (syntax-rules () ((_ operator operand ...) (specialize #f (operator operand ...) () ()))))

    ;;> (cute procedure operand ...)
    ;;> Makes a procedure with a parameter for each `<>` in this call, and evaluates the other operands once,
    ;;> now.
    (define-syntax cute
      (syntax-rules () ((_ operator operand ...) (specialize #t (operator operand ...) () ()))))

    ;; (specialize evaluate-now? parts-left parameters call)
    (define-syntax specialize
      (syntax-rules (<> <...>)
        ((_ now? () parameters call) (lambda parameters call))
        ((_ now? (<...>) (parameter ...) (operator done ...))
         (lambda (parameter ... . others) (apply operator done ... others)))
        ((_ now? (<...> . left) parameters call)
         (syntax-error "<...> must come last, after the procedure, in cut or cute"))
        ((_ now? (<> . left) (parameter ...) (done ...))
         (specialize now? left (parameter ... slot) (done ... slot)))
        ((_ #t (part . left) parameters (done ...))
         (let ((value part)) (specialize #t left parameters (done ... value))))
        ((_ #f (part . left) parameters (done ...))
         (specialize #f left parameters (done ... part)))))))
