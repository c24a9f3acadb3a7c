;; The transcendental functions on everything but the flonums that have real results.
;; The inverse sines follow Kahan's "Branch Cuts for Complex Elementary Functions".
(define-library (schwa core numbers transcendental)
  (export general-exp general-log general-sin general-cos general-tan general-asin general-acos
          general-atan general-atan2 complex-sqrt)
  (import (schwa syntax) (schwa primitives)
          (only (schwa core numbers) abs denominator numerator)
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

    (define-general (general-asin asin z x y) (0 0) (not (%> (abs z) 1)) %flasin
      (let* ((y (side-of-cut z x y))
             (less (complex-sqrt (fl- 1.0 x) (%flnegate y)))
             (more (complex-sqrt (fl+ 1.0 x) y)))
        (make-rectangular (%flatan2 x (fl- (fl* (%car less) (%car more)) (fl* (%cdr less) (%cdr more))))
                          (%flasinh (cross less more)))))

    (define-general (general-acos acos z x y) (1 0) (not (%> (abs z) 1)) %flacos
      (let* ((y (side-of-cut z x y))
             (less (complex-sqrt (fl- 1.0 x) (%flnegate y)))
             (more (complex-sqrt (fl+ 1.0 x) y)))
        (make-rectangular (fl* 2.0 (%flatan2 (%car less) (%car more))) (%flasinh (cross more less)))))

    (define-general (general-atan atan z x y) (0 0) #t %flatan
      (let ((x (if (eq? (%car z) 0) (%flcopysign 0.0 y) x)) (gap (fl- 1.0 (%flabs y))))
        (make-rectangular
         (fl* 0.5 (%flatan2 (fl* 2.0 x) (fl- (fl* (fl- 1.0 y) (fl+ 1.0 y)) (fl* x x))))
         (%flcopysign (fl* 0.25 (%fllog1p (fl/ (fl* 4.0 (%flabs y)) (fl+ (fl* x x) (fl* gap gap))))) y))))

    (define (general-atan2 y x)
      (cond ((not (and (eq? y 0) (not (flonum? x)) (%>= x 0))) (%flatan2 (%real->flonum y) (%real->flonum x)))
            ((eq? x 0) (%fail 'atan "the origin has no angle"))
            (else 0)))

    ;; An exact number may lie outside the flonums' range although its logarithm does not.
    (define (real-log x)
      (let ((excess (if (flonum? x) 0 (%fx- (integer-length (numerator x)) (integer-length (denominator x))))))
        (if (%< (abs excess) 1000)
            (%fllog (%real->flonum x))
            (let ((scale (%integer-shift 1 (abs excess))))
              (fl+ (%fllog (%real->flonum (if (%fx< excess 0) (%* x scale) (%/ x scale))))
                   (fl* (%fixnum->flonum excess) 0.6931471805599453))))))

    (define (general-log z)
      (cond ((%compnum? z)
             (let ((x (%real->flonum (%car z))) (y (%real->flonum (%cdr z))))
               (make-rectangular (%fllog (%flhypot x y)) (%flatan2 y x))))
            ((not (number? z)) (%mismatch 'log "expected a number" z))
            ((eq? z 1) 0)
            ((%< z 0) (make-rectangular (real-log (abs z)) 3.141592653589793))
            (else (real-log z))))

    ;; The principal root of x + yi, on the side of the cut that the sign of y names.
    (define (complex-sqrt x y)
      (let* ((half (fl* 0.5 x))
             (larger (%flsqrt (fl+ (%flabs half) (%flhypot half (fl* 0.5 y)))))
             (smaller (if (%fl= larger 0.0) 0.0 (fl/ (%flabs y) (fl* 2.0 larger)))))
        (cond ((%fl= (%flabs y) +inf.0) (make-rectangular +inf.0 y))
              ((%fl< x 0.0) (make-rectangular smaller (%flcopysign larger y)))
              (else (make-rectangular larger (%flcopysign smaller y))))))))
