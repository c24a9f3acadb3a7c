;; Whatever keeps a deep continuation must keep its frames, while other recursions come and go.
;;- stress: too deep to collect at each allocation
(import (scheme base) (schwa control) (check)
        (only (srfi 18) make-thread thread-join! thread-start! thread-yield!))

(define depth 300000)

(define (down n at-bottom) (if (= n 0) (at-bottom) (+ 1 (down (- n 1) at-bottom))))
(define (zero) 0)
(define (churn) (down depth zero) (down depth zero) (down depth zero) 0)

(define tag (make-prompt-tag))
(define composable
  (call-with-prompt tag
                    (lambda () (down depth (lambda () (churn) ((abort-to-prompt tag)))))
                    (lambda (k) k)))
(check (list (churn) (composable churn) (down depth (lambda () (composable churn))))
       (list 0 depth (* 2 depth)))

(check (with-exception-handler
        (lambda (condition) (+ condition (churn)))
        (lambda () (down depth (lambda () (churn) (raise-continuable 1)))))
       (+ depth 1))

(define (start result)
  (thread-start! (make-thread (lambda () (down depth (lambda () (thread-yield!) (churn) result))))))
(check (let* ((first (start 1)) (second (start 2)))
         (down depth (lambda () (thread-yield!) (churn)))
         (list (thread-join! first) (thread-join! second)))
       (list (+ depth 1) (+ depth 2)))

(check-report)
