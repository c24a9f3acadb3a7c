;; `rec`, for an expression that refers to itself.
(define-library (srfi 31)
  (export rec)
  (import (scheme base))
  (begin
    ;;> (rec name expression)
    ;;> (rec (name parameter ...) body ...)
    ;;> Gives the value of `expression`, or a procedure, within which `name` means that very value, so that it
    ;;> can call itself.
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . formals) body1 body2 ...) (letrec ((name (lambda formals body1 body2 ...))) name))
        ((_ name expression) (letrec ((name expression)) name))))))
