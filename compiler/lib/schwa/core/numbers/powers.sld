;; Powers and roots.
(define-library (schwa core numbers powers)
  (export expt sqrt exact-integer-sqrt)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers) abs exact? inexact odd? zero?)
          (only (schwa core numbers transcendental) complex-sqrt general-exp general-log)
          (only (scheme complex) real-part))
  (begin
    ;;> (expt base power)
    ;;> Returns `base` raised to `power`, exactly if `base` is exact and `power` an exact integer.
    (define (expt base power)
      (cond ((eq? power 2) (%* base base))
            ;; So that a mask or a modulus such as (expt 2 64) is a constant.
            ((%known (and (eq? base 2) (%index? power 127))) (%integer-shift 1 power))
            ((not (fixnum? power)) (general-power base power))
            ((flonum? base) (%flexpt base (%fixnum->flonum power)))
            (else (integer-power base power))))

    ;; Squares from the power's top bit down, so that the other factor stays small.
    (define (natural-power base power)
      (if (eq? power 1)
          base
          (let* ((root (natural-power base (%fxshr power 1))) (even (%* root root)))
            (if (eq? (%fxand power 1) 0) even (%* even base)))))

    ;; A lower bound on the bits that each factor of an exact base adds, times two.
    (define (growth base)
      (cond ((exact-integer? base) (%* 2 (%- (integer-length (abs base)) 1)))
            ((%ratnum? base) (%+ (growth (%car base)) (growth (%cdr base))))
            ((eq? (%car base) 0) (growth (%cdr base)))
            (else 1)))

    ;; The base is not a flonum.
    (define (integer-power base power)
      (cond ((not (number? base)) (%mismatch 'expt "expected a number" base))
            ((and (fixnum? base) (not (eq? base 2)) (%index? power 1000) (%fx> power 0))
             (natural-power base power))
            ((eq? power 0) (if (exact? base) 1 1.0))
            ((%< power 0) (%/ 1 (integer-power base (%- 0 power))))
            ((and (exact? base) (%> (%* (growth base) power) 4294967296))
             (%fail 'expt "the result is too large for memory" base power))
            ((not (fixnum? power)) (huge-power base power))
            ((eq? base 2) (%integer-shift 1 power))
            ((%ratnum? base) (%/ (natural-power (%car base) power) (natural-power (%cdr base) power)))
            (else (natural-power base power))))

    ;; An exact base that gets here is zero or a fourth root of one.
    (define (huge-power base power)
      (if (exact? base) (natural-power base (%+ 4 (modulo power 4))) (power-by-logarithm base power)))

    (define (power-by-logarithm base power)
      (cond ((not (zero? base)) (general-exp (%* power (general-log base))))
            ((zero? power) 1.0)
            ((%> (real-part power) 0) (if (and (exact? base) (exact? power)) 0 0.0))
            (else (%fail 'expt "zero has no such power" power))))

    (define (general-power base power)
      (cond ((not (and (number? base) (number? power)))
             (%mismatch 'expt "expected a number" (if (number? base) power base)))
            ((%bignum? power)
             (if (flonum? base)
                 (%flcopysign (%flexpt (%flabs base) (%real->flonum power)) (if (odd? power) base 1.0))
                 (integer-power base power)))
            ((and (%ratnum? power) (eq? (%cdr power) 2) (exact? base) (exact? (sqrt base)))
             (integer-power (sqrt base) (%car power)))
            ((or (%compnum? base) (%compnum? power) (and (eq? base 0) (exact? power)))
             (power-by-logarithm base power))
            (else (real-power base power))))

    (define (real-power base power)
      (let* ((x (%real->flonum base))
             (rounded (%real->flonum power))
             ;; A zero or an infinity tells the least of powers from none.
             (y (if (and (%ratnum? power) (%fl= rounded 0.0)) (%flcopysign 5e-324 rounded) rounded))
             (bits (%excess-exponent base)))
        (cond ((and (%< base 0) (%fl< (%flfloor y) y)) (inexact (power-by-logarithm base power)))
              ((and (not (eq? bits 0)) (%fl< (%flabs y) 2.0)) (scaled-power base bits y power))
              (else (%flexpt x y)))))

    ;; The base's factor of 2^bits is raised apart, to a whole exponent and a fraction.
    (define (scaled-power base bits y power)
      (let* ((twos (%* bits (if (flonum? power) (%flonum->exact power) power)))
             (whole (%flonum->fixnum (%flround (%real->flonum twos)))))
        (%scaled-flonum (fl* (%flexpt (%scaled-flonum base (%fx- 0 bits)) y)
                             (%flexpt 2.0 (%real->flonum (%- twos whole))))
                        whole)))

    ;; A root of the upper half, rounded up, is so close that one step of Newton's method from it
    ;; lands on the root or on the integer after.
    (define (root-or-next n)
      (cond ((fixnum? n) (%flonum->fixnum (%flsqrt (%fixnum->flonum n))))
            ((short-bignum? n) (%car (%integer-root n)))
            (else
             (let* ((bits (%fx- (%fxshr (integer-length n) 2) 2))
                    (upper (%+ (root-or-next (%integer-shift n (%fx* -2 bits))) 1))
                    (lower (quotient (%integer-shift n (%fx- 0 bits)) upper)))
               (%integer-shift (%+ (%integer-shift upper bits) lower) -1)))))

    ;; Whether the school method is the faster one for its root.
    (define (short-bignum? n) (and (%bignum? n) (%fx< (integer-length n) 100000)))

    ;;> (exact-integer-sqrt n)
    ;;> Returns two values: the largest integer whose square is at most `n`, and what is left over.
    (define (exact-integer-sqrt n)
      (unless (and (exact-integer? n) (%>= n 0))
        (%mismatch 'exact-integer-sqrt "expected an exact integer that is not negative" n))
      (if (short-bignum? n)
          (let ((both (%integer-root n))) (%values (%car both) (%cdr both)))
          (let* ((root (root-or-next n)) (rest (%- n (%* root root))))
            (if (%< rest 0)
                (%values (%- root 1) (%+ rest (%- (%* 2 root) 1)))
                (%values root rest)))))

    ;;> (sqrt number)
    ;;> Returns the square root of `number`: exact for an exact square, and imaginary for a negative number.
    (define (sqrt z)
      (cond ((not (flonum? z)) (general-sqrt z))
            ((%fl< z 0.0) (make-rectangular 0.0 (%flsqrt (%flnegate z))))
            (else (%flsqrt z))))

    (define (general-sqrt z)
      (cond ((%compnum? z) (or (and (exact? z) (exact-complex-sqrt (%car z) (%cdr z))) (inexact-complex-sqrt z)))
            ((not (number? z)) (%mismatch 'sqrt "expected a number" z))
            ((%< z 0) (make-rectangular 0 (general-sqrt (%- 0 z))))
            ((exact-root z))
            (else (let ((bits (%excess-exponent z)))
                    (%scaled-flonum (%flsqrt (%scaled-flonum z (%fx- 0 bits))) (%fxshr bits 1))))))

    ;; The exact root of an exact real that is not negative, or #f.
    (define (exact-root q)
      (if (%ratnum? q)
          (let* ((above (exact-root (%car q))) (below (and above (exact-root (%cdr q)))))
            (and below (%/ above below)))
          (let ((root (root-or-next q)))
            (and (%= (%* root root) q) root))))

    (define (exact-complex-sqrt x y)
      (let* ((size (exact-root (%+ (%* x x) (%* y y)))) (real (and size (exact-root (%/ (%+ size x) 2)))))
        (and real (make-rectangular real (%/ y (%* 2 real))))))

    ;; The report wants a root with no real part to point up, whatever the sign of a zero.
    (define (inexact-complex-sqrt z)
      (let* ((bits (%excess-exponent z))
             (x (%scaled-flonum (%car z) (%fx- 0 bits)))
             (y (%scaled-flonum (%cdr z) (%fx- 0 bits)))
             (root (complex-sqrt x (if (and (eq? (%cdr z) -0.0) (%fl< x 0.0)) 0.0 y))))
        (make-rectangular (%scaled-flonum (%car root) (%fxshr bits 1))
                          (%scaled-flonum (%cdr root) (%fxshr bits 1)))))))
