;; Flonums in records: bodies under gravity.
;; Answer: (0 495 -1103 -2740 -3880 -2892)
(import (scheme base) (scheme time) (scheme write) (scheme inexact))

(define-record-type body
  (make-body mass x y vx vy) body?
  (mass mass) (x x set-x!) (y y set-y!) (vx vx set-vx!) (vy vy set-vy!))

(define (planet radius) (make-body 1e-5 radius 0.0 0.0 (/ (sqrt radius))))
(define bodies (cons (make-body 1.0 0.0 0.0 0.0 0.0) (map planet '(1.0 1.7 2.9 4.3 7.1))))

(define (attract! a b step)
  (let* ((dx (- (x b) (x a)))
         (dy (- (y b) (y a)))
         (squared (+ (* dx dx) (* dy dy)))
         (pull (/ step (* squared (sqrt squared)))))
    (set-vx! a (+ (vx a) (* dx pull (mass b))))
    (set-vy! a (+ (vy a) (* dy pull (mass b))))
    (set-vx! b (- (vx b) (* dx pull (mass a))))
    (set-vy! b (- (vy b) (* dy pull (mass a))))))

(define (advance! step)
  (do ((rest bodies (cdr rest))) ((null? rest))
    (for-each (lambda (other) (attract! (car rest) other step)) (cdr rest)))
  (for-each (lambda (b)
              (set-x! b (+ (x b) (* step (vx b))))
              (set-y! b (+ (y b) (* step (vy b)))))
            bodies))

(define (run)
  (do ((i 0 (+ i 1))) ((= i 200000))
    (advance! 0.001))
  (map (lambda (b) (exact (round (* 1000 (x b))))) bodies))

(include "../measure.scm")
