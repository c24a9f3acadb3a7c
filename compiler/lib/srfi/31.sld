;; `rec`, for an expression that refers to itself.
(define-library (srfi 31)
  (export rec)
  (import (scheme base))
  (begin
    ;; The value of an expression, or a procedure, within which the name means that value.
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . formals) body1 body2 ...) (letrec ((name (lambda formals body1 body2 ...))) name))
        ((_ name expression) (letrec ((name expression)) name))))))
