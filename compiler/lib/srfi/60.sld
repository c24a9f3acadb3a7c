;; SRFI 60: integers as bits. Most of it is SRFI 151 under other names.
(define-library (srfi 60)
  (export bitwise-and (rename bitwise-and logand) bitwise-ior (rename bitwise-ior logior)
          bitwise-xor (rename bitwise-xor logxor) bitwise-not (rename bitwise-not lognot)
          bitwise-if (rename bitwise-if bitwise-merge)
          (rename any-bit-set? logtest) (rename any-bit-set? any-bits-set?)
          bit-count (rename bit-count logcount) integer-length
          first-set-bit (rename first-set-bit log2-binary-factors)
          bit-set? (rename bit-set? logbit?) copy-bit bit-field (rename bit-field-replace copy-bit-field)
          arithmetic-shift (rename arithmetic-shift ash)
          (rename bit-field-rotate rotate-bit-field) (rename bit-field-reverse reverse-bit-field)
          integer->list list->integer booleans->integer)
  (import (scheme base) (scheme case-lambda) (srfi 151))
  (begin
    ;;> (integer->list n [count])
    ;;> Returns the bits of `n`, or its low `count` bits, as a list of booleans with the highest first.
    (define integer->list
      (case-lambda
        ((k) (reverse (bits->list k)))
        ((k count) (reverse (bits->list k count)))))

    ;;> (list->integer booleans)
    ;;> Returns the integer whose bits are the list `booleans`, highest first.
    (define (list->integer booleans) (list->bits (reverse booleans)))
    ;;> (booleans->integer boolean ...)
    ;;> Returns the integer whose bits are the arguments, highest first.
    (define (booleans->integer . booleans) (list->integer booleans))))
