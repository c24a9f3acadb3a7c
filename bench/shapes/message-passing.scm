;; Objects as closures that dispatch on a message.
;; Answer: 3333426
(import (scheme base) (scheme time) (scheme write))

(define (make-account balance)
  (define (deposit amount) (set! balance (+ balance amount)) balance)
  (define (withdraw amount)
    (and (>= balance amount) (begin (set! balance (- balance amount)) balance)))
  (lambda (message)
    (case message
      ((deposit) deposit)
      ((withdraw) withdraw)
      ((balance) (lambda () balance))
      (else (error "unknown message" message)))))

(define (with-fee account fee)
  (lambda (message)
    (if (eq? message 'withdraw)
        (lambda (amount) ((account 'withdraw) (+ amount fee)))
        (account message))))

(define (send object message . arguments) (apply (object message) arguments))

(define (run)
  (let ((accounts (vector (make-account 100) (with-fee (make-account 900) 1) (make-account 50))))
    (do ((i 0 (+ i 1)))
        ((= i 10000000) (send (vector-ref accounts 0) 'balance))
      (let ((from (vector-ref accounts (remainder i 3)))
            (to (vector-ref accounts (remainder (+ i 1) 3))))
        (send to 'deposit (if (send from 'withdraw 7) 8 1))))))

(include "../measure.scm")
