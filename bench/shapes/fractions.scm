;; Exact fractions with small parts: Farey neighbours, dice, and elimination on a Hilbert matrix.
;; Answer: (334828 361/3888 1/186313420339200000)
(import (scheme base) (scheme time) (scheme write))

(define (count-close-pairs limit)
  (do ((d 2 (+ d 1))
       (total 0 (do ((n 1 (+ n 1))
                     (total total (if (< (abs (- (/ n d) (/ (+ n 1) (+ d 2)))) 1/1000) (+ total 1) total)))
                    ((= n d) total))))
      ((> d limit) total)))

(define (roll chances)
  (let loop ((rest (append chances '(0 0 0 0 0))) (window '(0 0 0 0 0)) (result '()))
    (if (null? rest)
        (reverse result)
        (let ((window (append window (list (car rest)))))
          (loop (cdr rest) (cdr window) (cons (* 1/6 (apply + window)) result))))))

(define (hilbert size)
  (do ((i size (- i 1))
       (rows '() (cons (do ((j size (- j 1)) (row '() (cons (/ 1 (+ i j -1)) row))) ((= j 0) row)) rows)))
      ((= i 0) rows)))

(define (determinant rows)
  (define (eliminate row)
    (let ((factor (/ (car row) (caar rows))))
      (map (lambda (x pivot) (- x (* factor pivot))) (cdr row) (cdar rows))))
  (if (null? rows) 1 (* (caar rows) (determinant (map eliminate (cdr rows))))))

(define (repeat count thunk) (do ((i 1 (+ i 1))) ((= i count) (thunk)) (thunk)))

(define (run)
  (list (count-close-pairs 1000)
        (repeat 1000 (lambda () (list-ref (roll (roll (roll (roll (roll (roll '(1))))))) 15)))
        (repeat 3000 (lambda () (determinant (hilbert 6))))))

(include "../measure.scm")
