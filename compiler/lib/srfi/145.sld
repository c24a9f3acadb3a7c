;; Assumptions. They are always checked.
(define-library (srfi 145)
  (export assume)
  (import (scheme base) (only (schwa core errors) raise-error))
  (begin
    ;;> (assume test message ...)
    ;;> Returns the value of `test` if it is true, and otherwise raises an error that shows the expression and
    ;;> each `message`. It is always checked.
    (define-syntax assume
      (syntax-rules ()
        ((_ test message ...) (or test (raise-error 'assume "this does not hold" 'test message ...)))))))
