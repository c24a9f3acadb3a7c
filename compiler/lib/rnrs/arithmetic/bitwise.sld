;; R6RS's operations on the bits of exact integers, in terms of SRFI 151's.
(define-library (rnrs arithmetic bitwise)
  (export bitwise-bit-count bitwise-bit-set? bitwise-copy-bit bitwise-copy-bit-field
          bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right bitwise-rotate-bit-field
          bitwise-length bitwise-first-bit-set bitwise-bit-field bitwise-arithmetic-shift
          bitwise-reverse-bit-field)
  (re-export (only (srfi 151) bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if))
  (import (scheme base) (srfi 151) (only (schwa core checks) mismatch-as))
  (begin
    (define (check-amount who amount)
      (unless (and (exact-integer? amount) (>= amount 0))
        (mismatch-as who "expected an exact non-negative integer" amount)))

    ;; The number of ones, or for a negative integer the complement of the number of zeros.
    (define (bitwise-bit-count n) (if (negative? n) (bitwise-not (bit-count n)) (bit-count n)))
    ;; The number of bits that the integer needs, apart from its sign.
    (define (bitwise-length n) (integer-length n))
    ;; The index of the lowest one, or -1 for zero.
    (define (bitwise-first-bit-set n) (first-set-bit n))
    ;; Whether the bit at the index is one.
    (define (bitwise-bit-set? n index) (bit-set? index n))

    ;; The integer with the bit at the index made 0 or 1.
    (define (bitwise-copy-bit n index bit)
      (unless (memv bit '(0 1)) (mismatch-as 'bitwise-copy-bit "expected 0 or 1" bit))
      (copy-bit index n (eqv? bit 1)))

    ;; The bits from the start up to the end, as an integer.
    (define (bitwise-bit-field n start end) (bit-field n start end))
    ;; The integer with the bits from the start up to the end replaced by the low bits of another.
    (define (bitwise-copy-bit-field n start end from) (bit-field-replace n from start end))
    ;; Shifts to the left, or by a negative amount to the right.
    (define (bitwise-arithmetic-shift n amount) (arithmetic-shift n amount))

    ;; Shifts to the left.
    (define (bitwise-arithmetic-shift-left n amount)
      (check-amount 'bitwise-arithmetic-shift-left amount)
      (arithmetic-shift n amount))

    ;; Shifts to the right, keeping the sign.
    (define (bitwise-arithmetic-shift-right n amount)
      (check-amount 'bitwise-arithmetic-shift-right amount)
      (arithmetic-shift n (- amount)))

    ;; The integer with the bits from the start up to the end rotated toward the high end.
    (define (bitwise-rotate-bit-field n start end count)
      (check-amount 'bitwise-rotate-bit-field count)
      (bit-field-rotate n count start end))

    ;; The integer with the bits from the start up to the end in the opposite order.
    (define (bitwise-reverse-bit-field n start end) (bit-field-reverse n start end))))
