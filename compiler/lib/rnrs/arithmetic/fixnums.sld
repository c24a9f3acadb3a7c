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
    ;;> (fx=? n1 n2 ...)
    ;;> Tells whether the fixnums are all equal.
    (define-chain (fx=? a b) %fixnum (%fx= a b))
    ;;> (fx>? n1 n2 ...)
    ;;> Tells whether each fixnum is greater than the next.
    (define-chain (fx>? a b) %fixnum (%fx> a b))
    ;;> (fx<? n1 n2 ...)
    ;;> Tells whether each fixnum is less than the next.
    (define-chain (fx<? a b) %fixnum (%fx< a b))
    ;;> (fx>=? n1 n2 ...)
    ;;> Tells whether each fixnum is at least as great as the next.
    (define-chain (fx>=? a b) %fixnum (%fx>= a b))
    ;;> (fx<=? n1 n2 ...)
    ;;> Tells whether each fixnum is at most as great as the next.
    (define-chain (fx<=? a b) %fixnum (%fx<= a b))

    ;;> (fxzero? n)
    ;;> Tells whether the fixnum `n` is zero.
    (define-fixnum (fxzero? n) (%fx= n 0))
    ;;> (fxpositive? n)
    ;;> Tells whether the fixnum `n` is above zero.
    (define-fixnum (fxpositive? n) (%fx> n 0))
    ;;> (fxnegative? n)
    ;;> Tells whether the fixnum `n` is below zero.
    (define-fixnum (fxnegative? n) (%fx< n 0))
    ;;> (fxodd? n)
    ;;> Tells whether the fixnum `n` is odd.
    (define-fixnum (fxodd? n) (%fx= (%fxand n 1) 1))
    ;;> (fxeven? n)
    ;;> Tells whether the fixnum `n` is even.
    (define-fixnum (fxeven? n) (%fx= (%fxand n 1) 0))

    (define-syntax define-fixnum-fold
      (syntax-rules ()
        ((_ (name a b) result clause ...)
         (define-fold (name a b) (begin (%fixnum a) (%fixnum b) result)
           ((a) (%fixnum a))
           clause ...))))

    ;;> (fxmax n1 n2 ...)
    ;;> Returns the greatest of the fixnums.
    (define-fixnum-fold (fxmax a b) (if (%fx< a b) b a))
    ;;> (fxmin n1 n2 ...)
    ;;> Returns the least of the fixnums.
    (define-fixnum-fold (fxmin a b) (if (%fx< b a) b a))

    ;;> (fx- a [b])
    ;;> Returns the fixnum `a` less `b`, or the negation of a lone `a`. A result that is no fixnum is an
    ;;> error.
    (define fx-
      (case-lambda
        ((a b) (subtract a b))
        ((a) (subtract 0 a))))

    ;;> (fxdiv n d)
    ;;> Divides the fixnum `n` by `d`, and returns the quotient whose remainder is not negative.
    (define-fixnum (fxdiv n d) (fixnum-result fxdiv (integer-div n d)))
    ;;> (fxmod n d)
    ;;> Returns the remainder of the fixnum `n` over `d`, from zero up to the magnitude of `d`.
    (define-fixnum (fxmod n d) (fixnum-result fxmod (integer-mod n d)))
    ;;> (fxdiv-and-mod n d)
    ;;> Divides the fixnum `n` by `d`, and returns two values: the quotient and a remainder that is not
    ;;> negative.
    (define (fxdiv-and-mod n d) (values (fxdiv n d) (fxmod n d)))
    ;;> (fxdiv0 n d)
    ;;> Divides the fixnum `n` by `d`, and returns the quotient whose remainder is nearest to zero.
    (define-fixnum (fxdiv0 n d) (fixnum-result fxdiv0 (div0 n d)))
    ;;> (fxmod0 n d)
    ;;> Returns the remainder of the fixnum `n` over `d` that is nearest to zero, the negative one in a tie.
    (define-fixnum (fxmod0 n d) (mod0 n d))
    ;;> (fxdiv0-and-mod0 n d)
    ;;> Divides the fixnum `n` by `d`, and returns two values: the quotient and the remainder nearest to zero.
    (define (fxdiv0-and-mod0 n d) (values (fxdiv0 n d) (fxmod0 n d)))

    (define (split-carry n) (values (mod0 n #x1000000000000) (div0 n #x1000000000000)))

    ;;> (fx+/carry a b c)
    ;;> Adds three fixnums, and returns two: the low 48 bits of the sum, and how many times 2^48 is left over.
    (define-fixnum (fx+/carry a b c) (split-carry (+ a b c)))
    ;;> (fx-/carry a b c)
    ;;> Takes `b` and `c` from `a`, and returns two fixnums: the low 48 bits of the result, and how many times
    ;;> 2^48 is left over.
    (define-fixnum (fx-/carry a b c) (split-carry (- a b c)))
    ;;> (fx*/carry a b c)
    ;;> Multiplies `a` by `b` and adds `c`, and returns two fixnums: the low 48 bits of the result, and how
    ;;> many times 2^48 is left over.
    (define-fixnum (fx*/carry a b c) (split-carry (+ (* a b) c)))

    ;;> (fxnot n)
    ;;> Returns the fixnum `n` with every bit flipped.
    (define-fixnum (fxnot n) (%fxxor n -1))
    ;;> (fxand n ...)
    ;;> Returns the fixnum of the bits that are one in every `n`, or -1 with no arguments.
    (define-fixnum-fold (fxand a b) (%fxand a b) (() -1))
    ;;> (fxior n ...)
    ;;> Returns the fixnum of the bits that are one in any `n`.
    (define-fixnum-fold (fxior a b) (%fxior a b) (() 0))
    ;;> (fxxor n ...)
    ;;> Returns the fixnum of the bits that are one in an odd number of the arguments.
    (define-fixnum-fold (fxxor a b) (%fxxor a b) (() 0))
    ;;> (fxif mask a b)
    ;;> Returns the fixnum with the bits of `a` where `mask` has ones, and those of `b` elsewhere.
    (define-fixnum (fxif mask a b) (%fxxor b (%fxand mask (%fxxor a b))))
    ;;> (fxbit-count n)
    ;;> Returns how many bits of the fixnum `n` are one. For a negative `n` it is -1 less the number of zeros.
    (define-fixnum (fxbit-count n) (bitwise-bit-count n))
    ;;> (fxlength n)
    ;;> Returns how many bits the fixnum `n` needs, not counting its sign.
    (define-fixnum (fxlength n) (integer-length n))
    ;;> (fxfirst-bit-set n)
    ;;> Returns the index of the lowest one bit of the fixnum `n`, or -1 if it is zero.
    (define-fixnum (fxfirst-bit-set n) (bitwise-first-bit-set n))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index)
         (unless (%index? index 48) (%mismatch 'who "expected a bit count from 0 to 47" index)))))

    (define (check-field who start end)
      (unless (and (%index? end 48) (%index? start (%fx+ end 1)))
        (fail-as who "the start and the end must be in order, from 0 to 47" (list start end))))

    ;;> (fxbit-set? n index)
    ;;> Tells whether bit `index` of the fixnum `n` is one, where bit 0 is the lowest.
    (define-fixnum (fxbit-set? n index)
      (when (%fx< index 0) (%mismatch 'fxbit-set? "expected an index that is not negative" index))
      (%fx= (%fxand (%fxshr n (if (%fx< index 48) index 47)) 1) 1))

    ;;> (fxcopy-bit n index bit)
    ;;> Returns the fixnum `n` with bit `index` replaced by `bit`, which is 0 or 1.
    (define-fixnum (fxcopy-bit n index bit)
      (check-index fxcopy-bit index)
      (fixnum-result fxcopy-bit (bitwise-copy-bit n index bit)))

    (define (low-ones count) (%fxshr #x7FFFFFFFFFFF (%fx- 47 count)))

    ;;> (fxbit-field n start end)
    ;;> Returns the bits of the fixnum `n` from `start` up to `end`, shifted down to bit 0.
    (define-fixnum (fxbit-field n start end)
      (check-field 'fxbit-field start end)
      (%fxshr (%fxand n (low-ones end)) start))

    ;;> (fxcopy-bit-field n start end from)
    ;;> Returns the fixnum `n` with its bits from `start` up to `end` replaced by the lowest bits of `from`.
    (define-fixnum (fxcopy-bit-field n start end from)
      (check-field 'fxcopy-bit-field start end)
      (%fxior (%fxand n (%fxxor (%fxxor (low-ones end) (low-ones start)) -1))
              (%fxshl (%fxand from (low-ones (%fx- end start))) start)))

    ;;> (fxarithmetic-shift-left n amount)
    ;;> Returns the fixnum `n` shifted left by 0 to 47 bits. A result that is no fixnum is an error.
    (define-fixnum (fxarithmetic-shift-left n amount)
      (check-index fxarithmetic-shift-left amount)
      (if (%index? (%fx+ (%fxshr n (%fx- 47 amount)) 1) 2)
          (%fxshl n amount)
          (%fail 'fxarithmetic-shift-left "the result is not a fixnum" n amount)))

    ;;> (fxarithmetic-shift-right n amount)
    ;;> Returns the fixnum `n` shifted right by 0 to 47 bits, with its sign kept.
    (define-fixnum (fxarithmetic-shift-right n amount)
      (check-index fxarithmetic-shift-right amount)
      (%fxshr n amount))

    ;;> (fxarithmetic-shift n amount)
    ;;> Returns the fixnum `n` shifted left by `amount` bits, or right if that is negative. A result that is
    ;;> no fixnum is an error.
    (define-fixnum (fxarithmetic-shift n amount)
      (if (%fx< amount 0) (fxarithmetic-shift-right n (- amount)) (fxarithmetic-shift-left n amount)))

    ;;> (fxrotate-bit-field n start end count)
    ;;> Returns the fixnum `n` with its bits from `start` up to `end` rotated `count` places toward the high
    ;;> end.
    (define-fixnum (fxrotate-bit-field n start end count)
      (check-field 'fxrotate-bit-field start end)
      (bitwise-rotate-bit-field n start end count))

    ;;> (fxreverse-bit-field n start end)
    ;;> Returns the fixnum `n` with its bits from `start` up to `end` in the opposite order.
    (define-fixnum (fxreverse-bit-field n start end)
      (check-field 'fxreverse-bit-field start end)
      (bitwise-reverse-bit-field n start end))))
