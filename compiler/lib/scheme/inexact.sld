;; Transcendental functions.
(define-library (scheme inexact)
  (export exp log sin cos tan asin acos atan finite? infinite? nan?)
  (re-export (only (schwa core numbers powers) sqrt))
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers transcendental)
                general-exp general-log general-sin general-cos general-tan general-asin general-acos
                general-atan general-atan2 log2 log10))
  (begin
    ;;> (exp number)
    ;;> Returns e raised to the power `number`.
    (define (exp z) (if (flonum? z) (%flexp z) (general-exp z)))
    ;;> (sin angle)
    ;;> Returns the sine of `angle`, which is in radians.
    (define (sin z) (if (flonum? z) (%flsin z) (general-sin z)))
    ;;> (cos angle)
    ;;> Returns the cosine of `angle`, which is in radians.
    (define (cos z) (if (flonum? z) (%flcos z) (general-cos z)))
    ;;> (tan angle)
    ;;> Returns the tangent of `angle`, which is in radians.
    (define (tan z) (if (flonum? z) (%fltan z) (general-tan z)))
    ;;> (asin number)
    ;;> Returns the angle in radians whose sine is `number`.
    (define (asin z) (if (and (flonum? z) (%fl<= (%flabs z) 1.0)) (%flasin z) (general-asin z)))
    ;;> (acos number)
    ;;> Returns the angle in radians whose cosine is `number`.
    (define (acos z) (if (and (flonum? z) (%fl<= (%flabs z) 1.0)) (%flacos z) (general-acos z)))

    ;;> (atan number)
    ;;> (atan y x)
    ;;> Returns the angle in radians whose tangent is `number`, or the angle from -π to π of the point at `x`
    ;;> and `y`.
    (define atan
      (case-lambda
        ((z) (if (flonum? z) (%flatan z) (general-atan z)))
        ((y x) (if (and (flonum? y) (flonum? x)) (%flatan2 y x) (general-atan2 y x)))))

    ;;> (log number [base])
    ;;> Returns the logarithm of `number` to `base`, by default the natural one.
    (define log
      (case-lambda
        ((z) (cond ((not (flonum? z)) (general-log z))
                   ((or (%fl< z 0.0) (eq? z -0.0)) (make-rectangular (%fllog (%flnegate z)) 3.141592653589793))
                   (else (%fllog z))))
        ((z base) (log-in-base z base))))

    ;; Dividing two logarithms would make the logarithm of a thousand fall short of three.
    (define (log-in-base z base)
      (let ((positive? (and (number? z) (not (%compnum? z)) (%> z 0))))
        (cond ((and positive? (%= base 10)) (log10 z))
              ((and positive? (%= base 2)) (log2 z))
              (else (%/ (general-log z) (general-log base))))))

    (define-syntax any-part?
      (syntax-rules ()
        ((_ who z test?)
         (cond ((flonum? z) (test? z))
               ((%compnum? z) (and (flonum? (%car z)) (or (test? (%car z)) (test? (%cdr z)))))
               ((number? z) #f)
               (else (%mismatch 'who "expected a number" z))))))

    ;;> (finite? number)
    ;;> Tests whether no part of `number` is an infinity or a NaN.
    (define (finite? z) (not (any-part? finite? z (lambda (x) (not (%fl< (%flabs x) +inf.0))))))
    ;;> (infinite? number)
    ;;> Tests whether a part of `number` is `+inf.0` or `-inf.0`.
    (define (infinite? z) (any-part? infinite? z (lambda (x) (%fl= (%flabs x) +inf.0))))
    ;;> (nan? number)
    ;;> Tests whether a part of `number` is `+nan.0`, the result of a sum such as zero over zero in floating
    ;;> point.
    (define (nan? z) (any-part? nan? z (lambda (x) (not (%fl= x x)))))))
