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
    ;; The number of bits in a fixnum.
    (define fx-width 48)
    ;; The largest fixnum.
    (define fx-greatest #x7FFFFFFFFFFF)
    ;; The smallest fixnum.
    (define fx-least #x-800000000000)

    ;; The negation of a fixnum.
    (define (fxneg n) (fx- 0 n))
    ;; `quotient` on fixnums.
    (define-fixnum (fxquotient n d) (fixnum-result fxquotient (quotient n d)))
    ;; `remainder` on fixnums.
    (define-fixnum (fxremainder n d) (remainder n d))
    ;; The magnitude of a fixnum.
    (define (fxabs n) (if (fxnegative? n) (fx- 0 n) n))
    ;; The square of a fixnum.
    (define (fxsquare n) (fx* n n))
    ;; `exact-integer-sqrt` on a fixnum.
    (define-fixnum (fxsqrt n) (exact-integer-sqrt n))
    ;; The number of ones, or for a negative fixnum of zeros.
    (define-fixnum (fxbit-count n) (bit-count n))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index) (unless (%index? index fx-width) (%mismatch 'who "expected a bit's index" index)))))

    ;; Whether the bit at the index is one.
    (define (fxbit-set? index n) (has-bit? n index))

    ;; The fixnum with the bit at the index made one if the last argument is true, and otherwise zero.
    (define (fxcopy-bit index n one?)
      (check-index fxcopy-bit index)
      (let ((bit (if (= index 47) fx-least (fxarithmetic-shift-left 1 index))))
        (if one? (fxior n bit) (fxand n (fxnot bit)))))

    ;; The index of the fixnum's lowest one, or -1 for zero.
    (define-fixnum (fxfirst-set-bit n) (first-set-bit n))

    ;; The fixnum with the bits from the start up to the end rotated by a count.
    (define-fixnum (fxbit-field-rotate n count start end)
      (check-index fxbit-field-rotate end)
      (bit-field-rotate n count start end))

    ;; The fixnum with the bits from the start up to the end in the opposite order.
    (define-fixnum (fxbit-field-reverse n start end)
      (check-index fxbit-field-reverse end)
      (bit-field-reverse n start end))))
