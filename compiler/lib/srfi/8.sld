;; receive: binding to multiple values.
(define-library (srfi 8)
  (export receive)
  (import (scheme base))
  (begin
    ;;> (receive (name ... . rest) expression body ...)
    ;;> Runs `body` with each `name` bound to one of the values of `expression`, and `rest` to a list of any
    ;;> others.
    (define-syntax receive
      (syntax-rules ()
        ((_ formals producer body more ...) (let-values ((formals producer)) body more ...))))))
