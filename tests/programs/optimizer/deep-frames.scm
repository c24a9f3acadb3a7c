;; Frames that have returned are popped off the old space, but not those that a continuation shares.
;;- stress: too deep to collect at each allocation
(import (scheme base) (check))

(define depth 400000)

(define (sum-to n at-bottom)
  (if (= n 0) (at-bottom) (+ n (sum-to (- n 1) at-bottom))))
(define (zero) 0)
(define total (/ (* depth (+ depth 1)) 2))

(define (churn) (sum-to depth zero) (sum-to depth zero) (sum-to depth zero))
(check (churn) total)

;; A continuation from the bottom is entered again after other recursions have come and gone.
(check (let ((bottom #f) (results '()))
         (let ((result (sum-to depth (lambda () (call/cc (lambda (k) (set! bottom k) 0))))))
           (set! results (cons (- result total) results))
           (churn)
           (if (< (length results) 3) (bottom (length results)) results)))
       '(2 1 0))

;; Recursions start from the middle of one that is waiting.
(check (sum-to depth (lambda () (+ (churn) (sum-to depth churn)))) (* 4 total))

;; The frames hold the only references to new objects, and a large vector gets its first ones late.
(define (boxed-sum n)
  (if (= n 0) 0 (let* ((box (make-vector 1 n)) (rest (boxed-sum (- n 1)))) (+ rest (vector-ref box 0)))))
(check (let ((large (make-vector 100000 0)))
         (vector-set! large 99999 (list (boxed-sum 10)))
         (list (boxed-sum depth) (churn) (vector-ref large 99999)))
       (list total total '(55)))

(check-report)
