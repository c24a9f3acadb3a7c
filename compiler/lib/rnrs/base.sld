;; R6RS's base library. Whatever means the same in R7RS is R7RS's own binding.
(define-library (rnrs base)
  (export assert / log number->string real-valued? rational-valued? integer-valued?)
  (re-export (only (scheme base)
                   * + - ... < <= = => > >= _ abs and append apply begin boolean=? boolean? caar cadr
                   call-with-current-continuation call-with-values call/cc car case cdar cddr cdr ceiling
                   char->integer char<=? char<? char=? char>=? char>? char? complex? cond cons define
                   define-syntax denominator dynamic-wind else eq? equal? eqv? even? exact
                   exact-integer-sqrt exact? expt floor for-each gcd if inexact inexact? integer->char
                   integer? lambda lcm length let let* let*-values let-values letrec letrec* list
                   list->string list->vector list-ref list-tail list? make-string make-vector map max min
                   negative? not null? number? numerator odd? or pair? positive? procedure? quote
                   rational? rationalize real? reverse round set! string string->list string->number
                   string->symbol string-append string-copy string-for-each string-length string-ref
                   string<=? string<? string=? string>=? string>? string? substring symbol->string symbol=?
                   symbol? syntax-rules truncate unquote unquote-splicing values vector vector->list
                   vector-fill! vector-for-each vector-length vector-map vector-ref vector-set! vector? zero?)
             (rename (only (schwa keywords)
                           splicing-let-syntax splicing-letrec-syntax r6rs-quasiquote identifier-syntax)
                     (splicing-let-syntax let-syntax)
                     (splicing-letrec-syntax letrec-syntax)
                     (r6rs-quasiquote quasiquote))
             (scheme cxr)
             (except (scheme inexact) log)
             (scheme complex)
             (only (schwa core rnrs division) div mod div-and-mod div0 mod0 div0-and-mod0)
             (only (schwa core conditions) error assertion-violation))
  (import (only (schwa keywords) case-lambda)
          (only (schwa primitives) %/ %fail %mismatch)
          (only (schwa core rnrs typed) define-fold)
          (rename (only (scheme inexact) log) (log plain-log))
          (rename (only (scheme base) number->string exact-integer?) (number->string plain-number->string)))
  (begin
    ;;> (assert test)
    ;;> Returns the value of `test` if it is true, and otherwise raises an `&assertion` that shows the
    ;;> expression.
    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (assertion-violation #f "assertion failed" 'test)))))

    ;;> (/ z1 z2 ...)
    ;;> Returns `z1` divided by the other numbers, or the reciprocal of a lone `z1`. An inexact number over an
    ;;> exact zero gives an infinity or a NaN, not an error.
    (define-fold (/ a b) (if (eq? b 0) (divide-by-zero a) (%/ a b)) ((a) (%/ 1 a)))

    (define (divide-by-zero a) (%/ a (if (and (number? a) (inexact? a)) 0.0 0)))

    ;;> (log z [base])
    ;;> Returns the logarithm of `z` in `base`, which is e unless given. An exact zero is an error.
    (define log
      (case-lambda
        ((z) (plain-log (nonzero z)))
        ((z base) (plain-log (nonzero z) (nonzero base)))))

    (define (nonzero z) (if (eq? z 0) (%fail 'log "an exact zero has no logarithm") z))

    (define (real-valued-and? test? x)
      (and (number? x) (zero? (imag-part x)) (test? (real-part x))))

    ;;> (real-valued? object)
    ;;> Tells whether `object` is a number whose imaginary part is zero, even an inexact zero.
    (define (real-valued? x) (real-valued-and? real? x))
    ;;> (rational-valued? object)
    ;;> Tells whether `object` is a finite number whose imaginary part is zero, even an inexact zero.
    (define (rational-valued? x) (real-valued-and? rational? x))
    ;;> (integer-valued? object)
    ;;> Tells whether `object` is a number that is `=` to an integer, as 3.0+0.0i is.
    (define (integer-valued? x) (real-valued-and? integer? x))

    ;;> (number->string z [radix [precision]])
    ;;> Returns the digits of `z` in `radix`, 10 by default. With `precision`, `z` must be inexact, and its
    ;;> decimal parts end in a mantissa width of at least that many bits.
    (define number->string
      (case-lambda
        ((z) (plain-number->string z))
        ((z radix) (plain-number->string z radix))
        ((z radix precision)
         (cond ((not (and (number? z) (inexact? z)))
                (%mismatch 'number->string "expected an inexact number" z))
               ((not (and (exact-integer? precision) (positive? precision)))
                (%mismatch 'number->string "expected a positive exact integer as the precision" precision))
               ((not (eqv? radix 10)) (plain-number->string z radix))
               ((real? z) (with-width z precision))
               (else
                (let ((imaginary (with-width (imag-part z) precision)))
                  (string-append (with-width (real-part z) precision)
                                 (case (string-ref imaginary 0) ((#\+ #\-) "") (else "+"))
                                 imaginary
                                 "i")))))))

    (define (with-width x precision)
      (if (finite? x)
          (string-append (plain-number->string x) "|" (plain-number->string (max precision (bits-needed x))))
          (plain-number->string x)))

    (define (bits-needed x)
      (let count ((n (abs (numerator (exact x)))) (bits 0))
        (cond ((zero? n) bits)
              ((and (even? n) (zero? bits)) (count (div n 2) 0))
              (else (count (div n 2) (+ bits 1))))))))
