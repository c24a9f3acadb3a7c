;; Fixnums, which have 48 bits. What means the same in R6RS is R6RS's own binding, and a result that is
;; not a fixnum is an error.
(define-library (srfi 143)
  (export fx-width fx-greatest fx-least fxneg fxquotient fxremainder fxabs fxsquare fxsqrt
          fxbit-count fxbit-set? fxcopy-bit fxfirst-set-bit fxbit-field-rotate fxbit-field-reverse)
  (re-export (only (rnrs arithmetic fixnums)
                   fixnum? fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven?
                   fxmax fxmin fx+ fx- fx* fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor fxif
                   fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right fxlength fxbit-field))
  (import (scheme base) (srfi 151) (schwa core rnrs typed) (only (schwa primitives) %index? %mismatch)
          (rename (only (rnrs arithmetic fixnums) fxbit-set?) (fxbit-set? has-bit?)))
  (begin
    ;;> fx-width
    ;;> The number of bits in a fixnum, sign included: 48.
    (define fx-width 48)
    ;;> fx-greatest
    ;;> The greatest fixnum, 2^47 - 1.
    (define fx-greatest #x7FFFFFFFFFFF)
    ;;> fx-least
    ;;> The least fixnum, -2^47.
    (define fx-least #x-800000000000)

    ;;> (fxneg n)
    ;;> Returns the fixnum `n` with its sign changed. That of `fx-least` is no fixnum, and an error.
    (define (fxneg n) (fx- 0 n))
    ;;> (fxquotient n d)
    ;;> Returns the fixnum `n` over `d`, rounded toward zero.
    (define-fixnum (fxquotient n d) (fixnum-result fxquotient (quotient n d)))
    ;;> (fxremainder n d)
    ;;> Returns the remainder of the fixnum `n` over `d`, with the sign of `n`.
    (define-fixnum (fxremainder n d) (remainder n d))
    ;;> (fxabs n)
    ;;> Returns the fixnum `n` without its sign. That of `fx-least` is no fixnum, and an error.
    (define (fxabs n) (if (fxnegative? n) (fx- 0 n) n))
    ;;> (fxsquare n)
    ;;> Returns the fixnum `n` times itself. A result that is no fixnum is an error.
    (define (fxsquare n) (fx* n n))
    ;;> (fxsqrt n)
    ;;> Returns two fixnums: the square root of `n` rounded down, and what its square falls short of `n` by.
    (define-fixnum (fxsqrt n) (exact-integer-sqrt n))
    ;;> (fxbit-count n)
    ;;> Returns how many bits of the fixnum `n` are one, or for a negative `n` how many are zero.
    (define-fixnum (fxbit-count n) (bit-count n))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index) (unless (%index? index fx-width) (%mismatch 'who "expected a bit's index" index)))))

    ;;> (fxbit-set? index n)
    ;;> Tells whether bit `index` of the fixnum `n` is one. R6RS's procedure of this name takes `n` first.
    (define (fxbit-set? index n) (has-bit? n index))

    ;;> (fxcopy-bit index n one?)
    ;;> Returns the fixnum `n` with bit `index` set if `one?` is true, and otherwise cleared.
    (define (fxcopy-bit index n one?)
      (check-index fxcopy-bit index)
      (let ((bit (if (= index 47) fx-least (fxarithmetic-shift-left 1 index))))
        (if one? (fxior n bit) (fxand n (fxnot bit)))))

    ;;> (fxfirst-set-bit n)
    ;;> Returns the index of the lowest one bit of the fixnum `n`, or -1 if it is zero.
    (define-fixnum (fxfirst-set-bit n) (first-set-bit n))

    ;;> (fxbit-field-rotate n count start end)
    ;;> Returns the fixnum `n` with its bits from `start` up to `end` rotated `count` places toward the high
    ;;> end, or the low if that is negative.
    (define-fixnum (fxbit-field-rotate n count start end)
      (check-index fxbit-field-rotate end)
      (bit-field-rotate n count start end))

    ;;> (fxbit-field-reverse n start end)
    ;;> Returns the fixnum `n` with its bits from `start` up to `end` in the opposite order.
    (define-fixnum (fxbit-field-reverse n start end)
      (check-index fxbit-field-reverse end)
      (bit-field-reverse n start end))))
