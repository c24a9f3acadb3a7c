;; The transcendental functions on everything but the flonums that have real results.
;; The inverse sines follow Kahan's "Branch Cuts for Complex Elementary Functions".
(define-library (schwa core numbers transcendental)
  (export general-exp general-log general-sin general-cos general-tan general-asin general-acos
          general-atan general-atan2 direction complex-sqrt log2 log10)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers) abs real?)
          (only (scheme complex) real-part imag-part))
  (begin
    ;; `exact-result` is the value at `exact-argument`. A real goes to `on-flonum` if that has a real
    ;; result there; anything else is taken apart into the flonums x and y.
    (define-syntax define-general
      (syntax-rules ()
        ((_ (name who z x y) (exact-argument exact-result) real-result? on-flonum on-parts)
         (define (name z)
           (cond ((not (number? z)) (%mismatch 'who "expected a number" z))
                 ((eq? z exact-argument) exact-result)
                 ((and (not (%compnum? z)) real-result?) (on-flonum (%real->flonum z)))
                 (else (let ((x (%real->flonum (real-part z))) (y (%real->flonum (imag-part z))))
                         on-parts)))))))

    (define-general (general-exp exp z x y) (0 1) #t %flexp
      (let ((size (%flexp x)))
        (make-rectangular (fl* size (%flcos y)) (if (%fl= y 0.0) y (fl* size (%flsin y))))))

    (define-general (general-sin sin z x y) (0 0) #t %flsin
      (make-rectangular (fl* (%flsin x) (%flcosh y)) (fl* (%flcos x) (%flsinh y))))

    (define-general (general-cos cos z x y) (0 1) #t %flcos
      (make-rectangular (fl* (%flcos x) (%flcosh y)) (%flnegate (fl* (%flsin x) (%flsinh y)))))

    (define-general (general-tan tan z x y) (0 0) #t %fltan
      (let* ((cosine (%flcos x)) (sinh (%flsinh y)) (below (fl+ (fl* cosine cosine) (fl* sinh sinh))))
        (make-rectangular (fl/ (fl* (%flsin x) cosine) below)
                          (if (%fl< 20.0 (%flabs y)) (%flcopysign 1.0 y) (fl/ (fl* sinh (%flcosh y)) below)))))

    ;; On the cuts, the report's formulas put a real on the side that this zero's sign names.
    (define (side-of-cut z x y) (if (%compnum? z) y (%flcopysign 0.0 (%flnegate x))))

    (define (cross a b) (fl- (fl* (%car a) (%cdr b)) (fl* (%cdr a) (%car b))))

    ;; So far out, the formulas below would overflow, and their limits are right to the last digit.
    (define (far? x y) (%fl< 1e300 (fl+ (%flabs x) (%flabs y))))

    (define (far-height z y) (%flcopysign (fl+ (log-magnitude z) 0.6931471805599453) y))

    (define-general (general-asin asin z x y) (0 0) (not (%> (abs z) 1)) %flasin
      (let ((y (side-of-cut z x y)))
        (if (far? x y)
            (make-rectangular (direction (real-part z) (abs (imag-part z))) (far-height z y))
            (let ((less (complex-sqrt (fl- 1.0 x) (%flnegate y))) (more (complex-sqrt (fl+ 1.0 x) y)))
              (make-rectangular (%flatan2 x (fl- (fl* (%car less) (%car more)) (fl* (%cdr less) (%cdr more))))
                                (%flasinh (cross less more)))))))

    (define-general (general-acos acos z x y) (1 0) (not (%> (abs z) 1)) %flacos
      (let ((y (side-of-cut z x y)))
        (if (far? x y)
            (make-rectangular (direction (abs (imag-part z)) (real-part z)) (far-height z (%flnegate y)))
            (let ((less (complex-sqrt (fl- 1.0 x) (%flnegate y))) (more (complex-sqrt (fl+ 1.0 x) y)))
              (make-rectangular (fl* 2.0 (%flatan2 (%car less) (%car more))) (%flasinh (cross more less)))))))

    (define-general (general-atan atan z x y) (0 0) #t %flatan
      (let ((x (if (eq? (%car z) 0) (%flcopysign 0.0 y) x)) (gap (fl- 1.0 (%flabs y))))
        (if (far? x y)
            (make-rectangular (%flcopysign 1.5707963267948966 x) (%flcopysign 0.0 y))
            (make-rectangular
             (fl* 0.5 (%flatan2 (fl* 2.0 x) (fl- (fl* (fl- 1.0 y) (fl+ 1.0 y)) (fl* x x))))
             (%flcopysign (fl* 0.25 (%fllog1p (fl/ (fl* 4.0 (%flabs y)) (fl+ (fl* x x) (fl* gap gap))))) y)))))

    ;; Fixnums and flonums are the usual arguments, and need no scaling.
    (define (immediate? z) (or (flonum? z) (fixnum? z)))
    (define (immediate->flonum x) (if (flonum? x) x (%fixnum->flonum x)))

    ;; The angle of x + yi, as a flonum. An exact zero x puts even a zero y on the imaginary axis.
    (define (direction y x)
      (if (and (immediate? y) (immediate? x) (not (eq? x 0)))
          (%flatan2 (immediate->flonum y) (immediate->flonum x))
          (scaled-direction y x)))

    (define (scaled-direction y x)
      (let* ((excess (%excess-exponent x))
             (shift (%fx- 0 (if (eq? excess 0) (%excess-exponent y) excess)))
             (rise (%scaled-flonum y shift)))
        (if (and (eq? x 0) (%fl= rise rise))
            (%flcopysign 1.5707963267948966 rise)
            (%flatan2 rise (%scaled-flonum x shift)))))

    (define (general-atan2 y x)
      (cond ((not (and (real? y) (real? x))) (%mismatch 'atan "expected a real number" (if (real? y) x y)))
            ((not (and (eq? y 0) (not (flonum? x)) (%>= x 0))) (direction y x))
            ((eq? x 0) (%fail 'atan "the origin has no angle"))
            (else 0)))

    ;; A logarithm of a number's magnitude, which is scaled into the flonums' range first. That of two
    ;; is `high` plus `low`, where `high` has so few bits that its multiples are exact.
    (define-syntax define-logarithm
      (syntax-rules ()
        ((_ name on-flonum size high low)
         (define (name z)
           (if (immediate? z)
               (on-flonum (%flabs (immediate->flonum z)))
               (let* ((bits (%excess-exponent z)) (twos (%fixnum->flonum bits)))
                 (fl+ (fl* twos high) (fl+ (fl* twos low) (on-flonum (size z (%fx- 0 bits)))))))))))

    (define (scaled-magnitude z shift)
      (if (%compnum? z)
          (%flhypot (%scaled-flonum (%car z) shift) (%scaled-flonum (%cdr z) shift))
          (%flabs (%scaled-flonum z shift))))

    (define-logarithm log-magnitude %fllog scaled-magnitude 0.693145751953125 1.4286068203094173e-6)

    ;; These two take a positive real.
    (define-logarithm log10 %fllog10 %scaled-flonum 0.301025390625 4.605038981195214e-6)
    (define-logarithm log2 %fllog2 %scaled-flonum 1.0 0.0)

    (define (general-log z)
      (cond ((%compnum? z) (make-rectangular (log-magnitude z) (direction (%cdr z) (%car z))))
            ((not (number? z)) (%mismatch 'log "expected a number" z))
            ((eq? z 1) 0)
            ((or (%< z 0) (eq? z -0.0)) (make-rectangular (log-magnitude z) 3.141592653589793))
            (else (log-magnitude z))))

    ;; The principal root of x + yi, on the side of the cut that the sign of y names.
    (define (complex-sqrt x y)
      (let* ((half (fl* 0.5 x))
             (larger (%flsqrt (fl+ (%flabs half) (%flhypot half (fl* 0.5 y)))))
             (smaller (if (%fl= larger 0.0) 0.0 (fl/ (%flabs y) (fl* 2.0 larger)))))
        (cond ((%fl= (%flabs y) +inf.0) (make-rectangular +inf.0 y))
              ((%fl< x 0.0) (make-rectangular smaller (%flcopysign larger y)))
              (else (make-rectangular larger (%flcopysign smaller y))))))))
