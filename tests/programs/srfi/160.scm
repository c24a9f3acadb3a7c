;; SRFIs 4 and 160: numeric vectors.
(import (scheme base) (scheme read) (scheme write) (only (srfi 69) make-hash-table hash-table-set! hash-table-ref)
        (only (srfi 128) <? comparator-hash) (srfi 4) (scheme vector base) (scheme vector s16) (srfi 160 f64)
        (check))

(define (written x) (let ((port (open-output-string))) (write x port) (get-output-string port)))
(define (reread text) (read (open-input-string text)))

;; Each type at its limits.
(define extremes
  (list (u8vector 0 255) (s8vector -128 127) (u16vector 0 65535) (s16vector -32768 32767)
        (u32vector 0 4294967295) (s32vector -2147483648 2147483647) (u64vector 0 18446744073709551615)
        (s64vector -9223372036854775808 9223372036854775807) (f32vector 0.1 -inf.0) (f64vector 1/2 -0.0)
        (c64vector 1.5-2.0i) (c128vector 3)))
(define text
  (string-append "(#u8(0 255) #s8(-128 127) #u16(0 65535) #s16(-32768 32767) #u32(0 4294967295) "
                 "#s32(-2147483648 2147483647) #u64(0 18446744073709551615) "
                 "#s64(-9223372036854775808 9223372036854775807) #f32(0.10000000149011612 -inf.0) "
                 "#f64(0.5 -0.0) #c64(1.5-2.0i) #c128(3.0+0.0i))"))
(check (written extremes) text)
(check (reread text) extremes)
(check (list #s8(-128 127) #u64(0 18446744073709551615) #F32(0.1 -inf.0) '#c64(1.5-2.0i))
       (map (lambda (i) (list-ref extremes i)) '(1 6 8 10)))
(check (list (s8vector-ref (cadr extremes) 0) (u64vector-ref (list-ref extremes 6) 1)
             (s64vector->list (list-ref extremes 7)) (c64vector-ref (list-ref extremes 10) 0))
       '(-128 18446744073709551615 (-9223372036854775808 9223372036854775807) 1.5-2.0i))
(check (map s8vector? extremes) '(#f #t #f #f #f #f #f #f #f #f #f #f))
(check (list (bytevector? (car extremes)) (bytevector? (cadr extremes)) (vector? (cadr extremes))) '(#t #f #f))
(check (list (equal? (s8vector 1) (u8vector 1)) (equal? (u16vector 1) (s16vector 1)) (equal? #u16(1) #u16(2)))
       '(#f #f #f))
(check (map s32? '(-2147483649 -2147483648 2147483647 2147483648 1.0)) '(#f #t #t #f #f))
(check (map u64? '(-1 0 18446744073709551615 18446744073709551616)) '(#f #t #t #f))
(check (let ((table (make-hash-table equal?)))
         (hash-table-set! table (f64vector 1 2) 'found)
         (hash-table-ref table (f64vector 1 2)))
       'found)

(for-each (lambda (misuse) (check-error (misuse)))
          (list (lambda () (s8vector 128))
                (lambda () (make-u16vector 1 -1))
                (lambda () (s64vector 9223372036854775808))
                (lambda () (f64vector 'a))
                (lambda () (f64vector-ref (f32vector 1 2) 0))
                (lambda () (f64vector-ref (f64vector 1) 1))
                (lambda () (u8vector-set! #u8(1) 0 2))
                (lambda () (s16vector-copy! (make-s16vector 2) 1 #s16(1 2)))
                (lambda () (reread "#s8(200)"))))

;; A NaN has either sign, by the processor and the operation that made it.
(define (nans) (let ((nan (/ (reread "0.0") 0.0))) (list nan (- nan) +nan.0)))
(define (all-one-key? make)
  (let ((table (make-hash-table equal?)))
    (hash-table-set! table (make 1.0 +nan.0) #t)
    (map (lambda (nan) (hash-table-ref table (make 1.0 nan) (lambda () #f))) (nans))))
(check (map all-one-key? (list f32vector f64vector c64vector c128vector)) (make-list 4 '(#t #t #t)))
(check (list (equal? #f64(+nan.0 0.0) #f64(+nan.0 -0.0)) (equal? #c64(+nan.0+1.0i) #c64(+nan.0+2.0i))
             (equal? #u32(#x7FC00000) #u32(#xFFC00000)) (equal? #f32(+nan.0) #f32(+nan.0 +nan.0)))
       '(#f #f #f #f))

(check (guard (error (#t (error-object-irritants error))) (make-f64vector (expt 2 46))) (list (expt 2 46)))

;; Words go from a vector to a vector without becoming objects.
(define (scramble! v)
  (do ((i 1 (+ i 1))) ((= i (u64vector-length v)) v)
    (u64vector-set! v i (modulo (+ (* (u64vector-ref v (- i 1)) 6364136223846793005) 1) (expt 2 64)))))
(check (scramble! (make-u64vector 3 1)) #u64(1 6364136223846793006 13885033948157127959))

(define v (s16vector 1 2 3 4 5))
(check (list (s16vector-copy v 3) (s16vector-reverse-copy v 0 2) (s16vector-take-right v 1) (s16vector-drop-right v 4))
       '(#s16(4 5) #s16(2 1) #s16(5) #s16(1)))
(check (list (s16vector-append) (s16vector-append-subvectors v 0 1 v 3 5) (s16vector-segment v 3))
       '(#s16() #s16(1 4 5) (#s16(1 2 3) #s16(4 5))))
(check (let ((w (s16vector-copy v))) (s16vector-reverse-copy! w 1 w 0 3) (s16vector-fill! w 9 4) w) #s16(1 3 2 1 9))
(check (s16vector-unfold-right (lambda (i x) (values (+ i x) (* x 10))) 3 1) #s16(100 11 3))
(check (list (s16vector-fold + 0 v) (s16vector-fold-right list 0 v #s16(7 8) v)) '(15 ((0 2 8 2) 1 7 1)))
(check (list (s16vector-map * v #s16(2 3)) (s16vector-cumulate + 0 v)) '(#s16(2 6) #s16(1 3 6 10 15)))
(check (list (s16vector-index even? v) (s16vector-skip-right odd? v) (s16vector-any negative? v) (s16vector-every - v))
       '(1 3 #f -5))
(check (list (s16vector-drop-while odd? v) (s16vector-take-while-right odd? v) (s16vector-remove odd? v))
       '(#s16(2 3 4 5) #s16(5) #s16(2 4)))
(check (call-with-values (lambda () (s16vector-partition even? v)) list) '(#s16(2 4 1 3 5) 2))
(check (let* ((next (make-s16vector-generator #s16(7))) (first (next))) (list first (eof-object? (next)))) '(7 #t))
(check (list (f64vector= #f64(0.0) #f64(-0.0)) (<? f64vector-comparator #f64(2.0) #f64(1.0 0.0))) '(#t #t))
(check (comparator-hash f64vector-comparator #f64(0.0)) (comparator-hash f64vector-comparator #f64(-0.0)))
(check (f64vector->vector (vector->f64vector #(1 2 3) 1)) #(2.0 3.0))

(check-report)
