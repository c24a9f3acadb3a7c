;; and-let*: an `and` with local bindings.
(define-library (srfi 2)
  (export and-let*)
  (import (scheme base))
  (begin
    ;;> (and-let* ((name value) ...) body ...)
    ;;> Binds each `name` in turn and runs `body`, but stops with `#f` at the first `value` that is false; a
    ;;> clause may also be a bare `(test)`.
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ (claw)) (with-claw claw))
        ((_ (claw more ...) body ...) (with-claw claw (and-let* (more ...) body ...)))))

    ;; `rest` is what follows the claw, if anything does.
    (define-syntax with-claw
      (syntax-rules ()
        ((_ (name value) rest ...) (let ((name value)) (and name rest ...)))
        ((_ (test) rest ...) (and test rest ...))
        ((_ (part . parts) rest ...)
         (syntax-error "and-let*: expected (name value), (test) or a name" (part . parts)))
        ;; Binding the claw refuses one that is not a name.
        ((_ name rest ...) (and (let ((name name)) name) rest ...))))))
