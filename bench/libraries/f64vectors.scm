;; Loops over f64vectors: a product of matrices, a dot product and a smoothing filter.
;; Answer: (215918273 359824)
(import (scheme base) (scheme time) (scheme write) (srfi 4))

(define (ramp count)
  (let ((v (make-f64vector count 0.0)))
    (do ((i 0 (+ i 1))) ((= i count) v)
      (f64vector-set! v i (* 0.25 (modulo i 17))))))

(define (matrix-product a b size)
  (let ((c (make-f64vector (* size size) 0.0)))
    (do ((i 0 (+ i 1))) ((= i size) c)
      (do ((j 0 (+ j 1))) ((= j size))
        (do ((k 0 (+ k 1))
             (sum 0.0 (+ sum (* (f64vector-ref a (+ (* i size) k)) (f64vector-ref b (+ (* k size) j))))))
            ((= k size) (f64vector-set! c (+ (* i size) j) sum)))))))

(define (dot a b)
  (do ((i 0 (+ i 1)) (sum 0.0 (+ sum (* (f64vector-ref a i) (f64vector-ref b i)))))
      ((= i (f64vector-length a)) sum)))

(define (smooth! from to)
  (do ((i 1 (+ i 1))) ((= i (- (f64vector-length from) 1)))
    (f64vector-set! to i (* 0.5 (+ (f64vector-ref from (- i 1)) (f64vector-ref from (+ i 1)))))))

(define (run)
  (let ((a (ramp 90000)) (b (ramp 90000)))
    (let ((product (matrix-product a b 300)))
      (do ((round 0 (+ round 1))) ((= round 200))
        (smooth! a b)
        (smooth! b a))
      (map (lambda (x) (exact (round x))) (list (dot product (ramp 90000)) (dot a b))))))

(include "../measure.scm")
