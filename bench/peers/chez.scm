;; Takes the place of a program's import under Chez Scheme: the parts of R7RS and the SRFIs that the
;; benchmarks and the generated programs use, on Chez's own primitives.
(import (rename (except (chezscheme) error make-hash-table hash-table?)
                (define-record-type define-r6rs-record-type)
                (sort sort-list)))

(define-syntax define-record-type
  (lambda (form)
    (define (r6rs-field field)
      (syntax-case field ()
        ((name get) #'(immutable name get))
        ((name get set) #'(mutable name get set))))
    (syntax-case form ()
      ((_ type (make argument ...) is? field ...)
       #`(define-r6rs-record-type (type make is?)
           (nongenerative)
           (sealed #t)
           (fields #,@(map r6rs-field #'(field ...))))))))

(define (error message . irritants) (apply assertion-violation #f message irritants))
(define (error-object? x) (condition? x))
(define (square x) (* x x))
(define (exact-integer? x) (or (fixnum? x) (bignum? x)))
(define (floor-quotient n d) (quotient (- n (modulo n d)) d))
(define (write-string text port) (put-string port text))
(define (jiffies-per-second) 1000000000)

(define (current-jiffy)
  (let ((now (current-time 'time-monotonic)))
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

(define (make-hash-table same?)
  (cond ((eq? same? eq?) (make-eq-hashtable))
        ((eq? same? eqv?) (make-eqv-hashtable))
        (else (make-hashtable string-hash same?))))

(define (hash-table-set! table key value) (hashtable-set! table key value))
(define (hash-table-ref/default table key default) (hashtable-ref table key default))
(define (sort items less?) (if (vector? items) (vector-sort less? items) (sort-list less? items)))

(define (arithmetic-shift i count) (ash i count))

(define (vector-copy! to at from)
  (do ((i 0 (fx+ i 1))) ((fx= i (vector-length from))) (vector-set! to (fx+ at i) (vector-ref from i))))
