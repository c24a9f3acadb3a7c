;; R6RS's arithmetic on fixnums, which have 48 bits. A result outside them is an implementation restriction.
(define-library (rnrs arithmetic fixnums)
  (export fx=? fx>? fx<? fx>=? fx<=? fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx- fxdiv-and-mod fxdiv fxmod fxdiv0-and-mod0 fxdiv0 fxmod0 fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxif fxbit-count fxlength fxfirst-bit-set fxbit-set? fxcopy-bit
          fxbit-field fxcopy-bit-field fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fxrotate-bit-field fxreverse-bit-field)
  (re-export (only (schwa arithmetic) fixnum? fixnum-width least-fixnum greatest-fixnum fx+ fx*))
  (import (scheme base) (scheme case-lambda) (rename (schwa primitives) (fx- subtract))
          (only (schwa core checks) fail-as)
          (schwa core rnrs typed) (schwa core rnrs division) (rnrs arithmetic bitwise))
  (begin
    ;; Whether the fixnums are all equal.
    (define-chain (fx=? a b) %fixnum (%fx= a b))
    ;; Whether the fixnums decrease.
    (define-chain (fx>? a b) %fixnum (%fx> a b))
    ;; Whether the fixnums increase.
    (define-chain (fx<? a b) %fixnum (%fx< a b))
    ;; Whether the fixnums never increase.
    (define-chain (fx>=? a b) %fixnum (%fx>= a b))
    ;; Whether the fixnums never decrease.
    (define-chain (fx<=? a b) %fixnum (%fx<= a b))

    ;; Whether the fixnum is zero.
    (define-fixnum (fxzero? n) (%fx= n 0))
    ;; Whether the fixnum is above zero.
    (define-fixnum (fxpositive? n) (%fx> n 0))
    ;; Whether the fixnum is below zero.
    (define-fixnum (fxnegative? n) (%fx< n 0))
    ;; Whether the fixnum is odd.
    (define-fixnum (fxodd? n) (%fx= (%fxand n 1) 1))
    ;; Whether the fixnum is even.
    (define-fixnum (fxeven? n) (%fx= (%fxand n 1) 0))

    (define-syntax define-fixnum-fold
      (syntax-rules ()
        ((_ (name a b) result clause ...)
         (define-fold (name a b) (begin (%fixnum a) (%fixnum b) result)
           ((a) (%fixnum a))
           clause ...))))

    ;; The largest of the fixnums.
    (define-fixnum-fold (fxmax a b) (if (%fx< a b) b a))
    ;; The smallest of the fixnums.
    (define-fixnum-fold (fxmin a b) (if (%fx< b a) b a))

    ;; The difference of two fixnums, or the negation of one.
    (define fx-
      (case-lambda
        ((a b) (subtract a b))
        ((a) (subtract 0 a))))

    ;; `div` on fixnums.
    (define-fixnum (fxdiv n d) (fixnum-result fxdiv (integer-div n d)))
    ;; `mod` on fixnums.
    (define-fixnum (fxmod n d) (fixnum-result fxmod (integer-mod n d)))
    ;; `div-and-mod` on fixnums.
    (define (fxdiv-and-mod n d) (values (fxdiv n d) (fxmod n d)))
    ;; `div0` on fixnums.
    (define-fixnum (fxdiv0 n d) (fixnum-result fxdiv0 (div0 n d)))
    ;; `mod0` on fixnums.
    (define-fixnum (fxmod0 n d) (mod0 n d))
    ;; `div0-and-mod0` on fixnums.
    (define (fxdiv0-and-mod0 n d) (values (fxdiv0 n d) (fxmod0 n d)))

    (define (split-carry n) (values (mod0 n #x1000000000000) (div0 n #x1000000000000)))

    ;; The sum of three fixnums, as its low fixnum and the carry.
    (define-fixnum (fx+/carry a b c) (split-carry (+ a b c)))
    ;; The first fixnum less the other two, as its low fixnum and the carry.
    (define-fixnum (fx-/carry a b c) (split-carry (- a b c)))
    ;; The product of two fixnums plus a third, as its low fixnum and the carry.
    (define-fixnum (fx*/carry a b c) (split-carry (+ (* a b) c)))

    ;; The fixnum with every bit flipped.
    (define-fixnum (fxnot n) (%fxxor n -1))
    ;; The bits that are in all of the fixnums.
    (define-fixnum-fold (fxand a b) (%fxand a b) (() -1))
    ;; The bits that are in any of the fixnums.
    (define-fixnum-fold (fxior a b) (%fxior a b) (() 0))
    ;; The bits that are in an odd number of the fixnums.
    (define-fixnum-fold (fxxor a b) (%fxxor a b) (() 0))
    ;; The bits of the second fixnum where the mask has ones, and elsewhere those of the third.
    (define-fixnum (fxif mask a b) (%fxxor b (%fxand mask (%fxxor a b))))
    ;; `bitwise-bit-count` on a fixnum.
    (define-fixnum (fxbit-count n) (bitwise-bit-count n))
    ;; `bitwise-length` on a fixnum.
    (define-fixnum (fxlength n) (integer-length n))
    ;; The index of the fixnum's lowest one, or -1 for zero.
    (define-fixnum (fxfirst-bit-set n) (bitwise-first-bit-set n))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index)
         (unless (%index? index 48) (%mismatch 'who "expected a bit count from 0 to 47" index)))))

    (define (check-field who start end)
      (unless (and (%index? end 48) (%index? start (%fx+ end 1)))
        (fail-as who "the start and the end must be in order, from 0 to 47" (list start end))))

    ;; Whether the bit at the index is one.
    (define-fixnum (fxbit-set? n index)
      (when (%fx< index 0) (%mismatch 'fxbit-set? "expected an index that is not negative" index))
      (%fx= (%fxand (%fxshr n (if (%fx< index 48) index 47)) 1) 1))

    ;; The fixnum with the bit at the index made 0 or 1.
    (define-fixnum (fxcopy-bit n index bit)
      (check-index fxcopy-bit index)
      (fixnum-result fxcopy-bit (bitwise-copy-bit n index bit)))

    (define (low-ones count) (%fxshr #x7FFFFFFFFFFF (%fx- 47 count)))

    ;; The bits from the start up to the end, as a fixnum.
    (define-fixnum (fxbit-field n start end)
      (check-field 'fxbit-field start end)
      (%fxshr (%fxand n (low-ones end)) start))

    ;; The fixnum with the bits from the start up to the end replaced by the low bits of another.
    (define-fixnum (fxcopy-bit-field n start end from)
      (check-field 'fxcopy-bit-field start end)
      (%fxior (%fxand n (%fxxor (%fxxor (low-ones end) (low-ones start)) -1))
              (%fxshl (%fxand from (low-ones (%fx- end start))) start)))

    ;; Shifts to the left.
    (define-fixnum (fxarithmetic-shift-left n amount)
      (check-index fxarithmetic-shift-left amount)
      (if (%index? (%fx+ (%fxshr n (%fx- 47 amount)) 1) 2)
          (%fxshl n amount)
          (%fail 'fxarithmetic-shift-left "the result is not a fixnum" n amount)))

    ;; Shifts to the right, keeping the sign.
    (define-fixnum (fxarithmetic-shift-right n amount)
      (check-index fxarithmetic-shift-right amount)
      (%fxshr n amount))

    ;; Shifts to the left, or by a negative amount to the right.
    (define-fixnum (fxarithmetic-shift n amount)
      (if (%fx< amount 0) (fxarithmetic-shift-right n (- amount)) (fxarithmetic-shift-left n amount)))

    ;; The fixnum with the bits from the start up to the end rotated toward the high end.
    (define-fixnum (fxrotate-bit-field n start end count)
      (check-field 'fxrotate-bit-field start end)
      (bitwise-rotate-bit-field n start end count))

    ;; The fixnum with the bits from the start up to the end in the opposite order.
    (define-fixnum (fxreverse-bit-field n start end)
      (check-field 'fxreverse-bit-field start end)
      (bitwise-reverse-bit-field n start end))))
