;; How `format` writes numbers.
(define-library (schwa core srfi format-numbers)
  (export pad-left fixed exponential grouped)
  (import (scheme base) (scheme complex) (scheme inexact) (schwa core srfi checks))
  (begin
    (define (pad-left text width fill)
      (string-append (make-string (max 0 (- width (string-length text))) fill) text))

    (define most-digits 10000)

    (define (fixed object digits)
      (cond ((string? object) object)
            ((not (number? object)) (raise-mismatch 'format "expected a number or a string" object))
            ((not digits) (number->string object))
            ((> digits most-digits) (raise-error 'format "too many digits after the point" digits))
            ((real? object) (fixed-real object digits))
            (else
             (let ((imaginary (fixed-real (imag-part object) digits)))
               (string-append (fixed-real (real-part object) digits)
                              (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                              imaginary
                              "i")))))

    ;; Rounds the exact value, so that no digit comes from a floating-point error.
    (define (fixed-real x digits)
      (cond ((not (finite? x)) (number->string x))
            ((and (inexact? x) (>= (abs x) 1e21))
             (let* ((exponent (- (string-length (number->string (abs (exact x)))) 1))
                    (mantissa (/ (exact x) (power-of-ten exponent)))
                    (carry (if (>= (abs (scaled mantissa digits)) (power-of-ten (+ digits 1))) 1 0)))
               (string-append (fixed-real (/ mantissa (power-of-ten carry)) digits)
                              "e"
                              (number->string (+ exponent carry)))))
            (else
             (let* ((text (pad-left (number->string (abs (scaled x digits))) (+ digits 1) #\0))
                    (point (- (string-length text) digits)))
               (string-append (if (or (negative? x) (eqv? x -0.0)) "-" "")
                              (substring text 0 point)
                              "."
                              (string-copy text point))))))

    ;; `expt` would link the transcendental functions into every program that formats.
    (define (power-of-ten n)
      (do ((n n (- n 1)) (power 1 (* power 10))) ((= n 0) power)))

    (define (scaled x digits) (round (* (exact x) (power-of-ten digits))))

    ;; One digit before the point, and `digits` after it or else as many as it takes.
    (define (exponential x digits)
      (define (text-of exponent)
        (let ((mantissa (* (exact x) (/ (power-of-ten (max 0 (- exponent))) (power-of-ten (max 0 exponent))))))
          (fixed (if digits mantissa (inexact mantissa)) digits)))
      (define (is-too-long? text) (char<=? #\0 (string-ref text (if (negative? x) 2 1)) #\9))
      (if (finite? x)
          (let* ((least (if (zero? x) 0 (decimal-exponent (abs (exact x)))))
                 (exponent (if (is-too-long? (text-of least)) (+ least 1) least)))
            (string-append (text-of exponent) (if (< exponent 0) "E" "E+") (number->string exponent)))
          (number->string x)))

    (define (decimal-exponent x)
      (define (size integer) (string-length (number->string integer)))
      (if (>= x 1) (- (size (floor x)) 1) (- (size (- (ceiling (/ x)) 1)))))

    ;; An integer's digits with a mark between each group of `size`.
    (define (grouped text mark size)
      (let ((start (if (char=? (string-ref text 0) #\-) 1 0)))
        (let gather ((end (string-length text)) (groups '()))
          (if (<= (- end start) size)
              (apply string-append (substring text 0 end) groups)
              (gather (- end size) (cons (string mark) (cons (substring text (- end size) end) groups)))))))))
