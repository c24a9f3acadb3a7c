;; Integers of about a machine word, which optimized code keeps out of the heap. Each loop is checked
;; against the same steps through procedures that the compiler cannot see into.
(import (scheme base) (srfi 151) (check))

(define hiding-place (vector #f))
(define (opaque x) (vector-fill! hiding-place x) (vector-ref hiding-place 0))

(define edges
  (let ((powers (map (lambda (bits) (expt 2 bits)) '(0 32 47 63 64))))
    (append powers (map - powers) (map (lambda (n) (- n 1)) powers) (map (lambda (n) (- -1 n)) powers))))

(define-syntax check-step
  (syntax-rules ()
    ((_ (x k) (operator ...) step)
     (let ((fast (lambda (seed k) (do ((i 0 (+ i 1)) (x seed step)) ((= i 3) x))))
           (slow (let ((operator (opaque operator)) ...)
                   (lambda (seed k) (do ((i 0 (+ i 1)) (x seed step)) ((= i 3) x))))))
       (define (results run) (map (lambda (seed) (map (lambda (k) (run seed k)) edges)) edges))
       (check (equal? (results fast) (results slow)) #t)))))

(check-step (x k) (* bitwise-and bitwise-xor) (bitwise-and (* (bitwise-xor x k) 1099511628211) #xFFFFFFFFFFFFFFFF))
(check-step (x k) (* + modulo) (modulo (+ (* x x) k) (expt 2 64)))
(check-step (x k) (* - remainder) (remainder (- (* x 6364136223846793005) k) (expt 2 48)))
(check-step (x k) (* bitwise-and) (bitwise-and (* x x x) k))
(check-step (x k) (- bitwise-ior) (bitwise-ior (- x k) (- x 1)))
(check-step (x k) (* arithmetic-shift bitwise-xor) (bitwise-xor k (arithmetic-shift (* x 4294967291) -64)))
(check-step (x k) (arithmetic-shift bitwise-xor) (bitwise-xor x (arithmetic-shift x (- (modulo k 131) 65))))
(check-step (x k) (< quotient bitwise-xor) (if (< x k) (bitwise-xor x k) (quotient x 10)))
(check-step (x k) (* + bitwise-and) (bitwise-and (+ (* x k) (opaque k)) #xFFFFFFFFFFFFFFFF))
(check-step (x k) (bit-count integer-length bitwise-xor) (bitwise-xor k (bit-count x) (integer-length x)))
(check-step (x k) (* inexact bitwise-xor) (exact (* 2.0 (inexact (bitwise-xor x k)))))
(check-step (x k) (/ bitwise-ior) (exact (floor (/ (bitwise-ior x k) 3.0))))

(define (fnv-1a text)
  (do ((i 0 (+ i 1))
       (hash 14695981039346656037
             (modulo (* (bitwise-xor hash (char->integer (string-ref text i))) 1099511628211) (expt 2 64))))
      ((= i (string-length text)) hash)))
(check (map fnv-1a '("" "a" "foobar")) '(#xCBF29CE484222325 #xAF63DC4C8601EC8C #x85944171F73967E8))

(define (masked-product a b) (bitwise-and (* a b) #xFFFFFFFF))
(check (masked-product (opaque 1/2) (opaque 8589934594)) 1)
(check-error (masked-product (opaque 2.0) (opaque 3)))

(define (divisions n d) (list (quotient n d) (remainder n d) (modulo n d)))
(check (map divisions (opaque '(7 -7 -8 -140737488355328)) (opaque '(-2 -2 -2 -1)))
       '((-3 1 -1) (3 -1 -1) (4 0 0) (140737488355328 0 0)))
(check (map (lambda (a b) (* a b)) (opaque '(5000000000 70368744177664 70368744177664)) (opaque '(-3 2 -2)))
       '(-15000000000 140737488355328 -140737488355328))

(define (has-root? n)
  (let-values (((root rest) (exact-integer-sqrt n)))
    (and (= n (+ (* root root) rest)) (<= 0 rest (* 2 root)))))
(check (do ((bits 24 (+ bits 1))
            (holds? #t (let ((square (square (- (expt 2 bits) (modulo bits 3)))))
                         (and holds? (has-root? square) (has-root? (- square 1)) (has-root? (* square 3))))))
           ((= bits 200) holds?))
       #t)

(check-report)
