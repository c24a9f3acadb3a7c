;; Inexact numbers written in a radix other than ten.
(define-library (schwa core numbers positional)
  (export inexact->string)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers) rational? round)
          (only (schwa core strings) string-append substring))
  (begin
    ;; With as few digits after the point as read back as the same flonum.
    (define (magnitude->string x radix)
      (let try ((scale radix))
        (let ((scaled (round (%* (%flonum->exact x) scale))))
          (if (%fl= (%real->flonum (%/ scaled scale)) x)
              ;; Adding the scale keeps the fraction's leading zeros.
              (let ((fraction (%number->string (%+ scale (remainder scaled scale)) radix)))
                (string-append (%number->string (quotient scaled scale) radix)
                               "."
                               (substring fraction 1 (string-length fraction))))
              (try (%* scale radix))))))

    (define (flonum->string x radix plus)
      (if (rational? x)
          (string-append (if (%fl< (%flcopysign 1.0 x) 0.0) "-" plus) (magnitude->string (%flabs x) radix))
          (%number->string x 10)))

    (define (inexact->string z radix)
      (if (flonum? z)
          (flonum->string z radix "")
          (string-append (flonum->string (%car z) radix "") (flonum->string (%cdr z) radix "+") "i")))))
