;; Assumptions. They are always checked.
(define-library (srfi 145)
  (export assume)
  (import (scheme base) (only (schwa core errors) raise-error))
  (begin
    ;; The test's value, or an error whose irritants are the test and the messages.
    (define-syntax assume
      (syntax-rules ()
        ((_ test message ...) (or test (raise-error 'assume "this does not hold" 'test message ...)))))))
