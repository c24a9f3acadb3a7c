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

    ;;> (bitwise-bit-count n)
    ;;> Returns how many bits of `n` are one. For a negative `n` it is -1 less the number of zeros.
    (define (bitwise-bit-count n) (if (negative? n) (bitwise-not (bit-count n)) (bit-count n)))
    ;;> (bitwise-length n)
    ;;> Returns how many bits the exact integer `n` needs, not counting its sign.
    (define (bitwise-length n) (integer-length n))
    ;;> (bitwise-first-bit-set n)
    ;;> Returns the index of the lowest one bit of `n`, or -1 if `n` is zero.
    (define (bitwise-first-bit-set n) (first-set-bit n))
    ;;> (bitwise-bit-set? n index)
    ;;> Tells whether bit `index` of `n` is one, where bit 0 is the lowest.
    (define (bitwise-bit-set? n index) (bit-set? index n))

    ;;> (bitwise-copy-bit n index bit)
    ;;> Returns `n` with bit `index` replaced by `bit`, which is 0 or 1.
    (define (bitwise-copy-bit n index bit)
      (unless (memv bit '(0 1)) (mismatch-as 'bitwise-copy-bit "expected 0 or 1" bit))
      (copy-bit index n (eqv? bit 1)))

    ;;> (bitwise-bit-field n start end)
    ;;> Returns the bits of `n` from `start` up to `end`, shifted down to bit 0.
    (define (bitwise-bit-field n start end) (bit-field n start end))
    ;;> (bitwise-copy-bit-field n start end from)
    ;;> Returns `n` with its bits from `start` up to `end` replaced by the lowest bits of `from`.
    (define (bitwise-copy-bit-field n start end from) (bit-field-replace n from start end))
    ;;> (bitwise-arithmetic-shift n amount)
    ;;> Returns `n` shifted left by `amount` bits, or right if `amount` is negative.
    (define (bitwise-arithmetic-shift n amount) (arithmetic-shift n amount))

    ;;> (bitwise-arithmetic-shift-left n amount)
    ;;> Returns `n` times 2 to the power `amount`, which must not be negative.
    (define (bitwise-arithmetic-shift-left n amount)
      (check-amount 'bitwise-arithmetic-shift-left amount)
      (arithmetic-shift n amount))

    ;;> (bitwise-arithmetic-shift-right n amount)
    ;;> Returns `n` without its lowest `amount` bits, which halves it that often and rounds down.
    (define (bitwise-arithmetic-shift-right n amount)
      (check-amount 'bitwise-arithmetic-shift-right amount)
      (arithmetic-shift n (- amount)))

    ;;> (bitwise-rotate-bit-field n start end count)
    ;;> Returns `n` with its bits from `start` up to `end` rotated `count` places toward the high end.
    (define (bitwise-rotate-bit-field n start end count)
      (check-amount 'bitwise-rotate-bit-field count)
      (bit-field-rotate n count start end))

    ;;> (bitwise-reverse-bit-field n start end)
    ;;> Returns `n` with its bits from `start` up to `end` in the opposite order.
    (define (bitwise-reverse-bit-field n start end) (bit-field-reverse n start end))))
