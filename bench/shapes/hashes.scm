;; FNV-1a of 32 and 64 bits, a murmur mix, and the xorshift and splitmix generators.
;; Answer: (3732522437 4316772499208450341 408764961 14156330688393097220 3511041668903185295)
(import (scheme base) (scheme time) (scheme write) (srfi 60))

(define mask-32 (- (expt 2 32) 1))
(define mask-64 (- (expt 2 64) 1))

(define bytes
  (let ((bytes (make-bytevector 1000)))
    (do ((i 0 (+ i 1))) ((= i 1000) bytes) (bytevector-u8-set! bytes i (modulo (* i i) 251)))))

(define (fnv-32 seed)
  (do ((i 0 (+ i 1)) (hash seed (bitwise-and (* (bitwise-xor hash (bytevector-u8-ref bytes i)) 16777619) mask-32)))
      ((= i (bytevector-length bytes)) hash)))

(define (fnv-64 seed)
  (do ((i 0 (+ i 1))
       (hash seed (bitwise-and (* (bitwise-xor hash (bytevector-u8-ref bytes i)) 1099511628211) mask-64)))
      ((= i (bytevector-length bytes)) hash)))

(define (fold-down x count) (bitwise-xor x (arithmetic-shift x (- count))))

(define (murmur x)
  (let* ((x (bitwise-and (* (fold-down x 16) #x85EBCA6B) mask-32))
         (x (bitwise-and (* (fold-down x 13) #xC2B2AE35) mask-32)))
    (fold-down x 16)))

(define (xorshift x)
  (let* ((x (bitwise-xor x (bitwise-and (arithmetic-shift x 13) mask-64)))
         (x (fold-down x 7)))
    (bitwise-xor x (bitwise-and (arithmetic-shift x 17) mask-64))))

(define (splitmix x)
  (let* ((x (modulo (+ x #x9E3779B97F4A7C15) (expt 2 64)))
         (x (modulo (* (fold-down x 30) #xBF58476D1CE4E5B9) (expt 2 64)))
         (x (modulo (* (fold-down x 27) #x94D049BB133111EB) (expt 2 64))))
    (fold-down x 31)))

(define (iterate step seed count)
  (do ((i 0 (+ i 1)) (state seed (step state))) ((= i count) state)))

(define (run)
  (list (iterate fnv-32 2166136261 20000)
        (iterate fnv-64 14695981039346656037 300)
        (iterate murmur 1 1000000)
        (iterate xorshift 1 200000)
        (iterate splitmix 1 200000)))

(include "../measure.scm")
