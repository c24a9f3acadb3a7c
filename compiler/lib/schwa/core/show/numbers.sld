;; The formatters of numbers. Rounding is of a number's exact value, with ties to even.
(define-library (schwa core show numbers)
  (export numeric numeric/comma numeric/si numeric/fitted)
  (import (scheme base) (scheme complex) (scheme inexact) (only (srfi 1) every)
          (only (srfi 13) string-index string-join string-pad) (schwa core srfi checks)
          (schwa core show state) (only (schwa core show combinators) optional each))
  (begin
    (define (check-number who n)
      (unless (number? n) (raise-mismatch who "expected a number" n)))

    (define (scaled n radix places) (round (* (exact n) (expt radix places))))

    ;; The fewest places from which a flonum can be told.
    (define (places-needed n radix)
      (do ((places 1 (+ places 1)))
          ((= (inexact (/ (scaled n radix places) (expt radix places))) n) places)))

    ;; The text of a finite number that is not negative, with a plain point.
    (define (magnitude-text n radix precision)
      (cond ((eqv? precision 0) (number->string (scaled n radix 0) radix))
            (precision
             (let-values (((whole part) (floor/ (scaled n radix precision) (expt radix precision))))
               (string-append (number->string whole radix) "."
                              (string-pad (number->string part radix) precision #\0))))
            ((or (exact? n) (= radix 10)) (number->string n radix))
            (else (magnitude-text n radix (places-needed n radix)))))

    ;; `sizes` are those of the groups from the right; the last one repeats.
    (define (grouped digits sizes separator)
      (let loop ((end (string-length digits)) (sizes sizes) (groups '()))
        (if (<= end (car sizes))
            (string-join (cons (substring digits 0 end) groups) separator)
            (loop (- end (car sizes))
                  (if (pair? (cdr sizes)) (cdr sizes) sizes)
                  (cons (substring digits (- end (car sizes)) end) groups)))))

    (define (group-sizes who rule)
      (let ((sizes (if (and (pair? rule) (list? rule)) rule (list rule))))
        (if (every (lambda (size) (and (exact-integer? size) (> size 0))) sizes)
            sizes
            (raise-mismatch who "expected a positive integer or a list of them as the comma rule" rule))))

    (define (as-string separator) (if (char? separator) (string separator) separator))

    ;; An option that is missing or #f is taken from the state.
    (define (number-text who state n options)
      (define (setting index name) (or (optional options index #f) (state-ref state name)))
      (define radix (setting 0 'radix))
      (define precision (setting 1 'precision))
      (define comma-rule (setting 3 'comma-rule))
      (define given-point (as-string (setting 5 'decimal-sep)))
      (define comma (as-string (or (setting 4 'comma-sep) (if (equal? given-point ",") "." ","))))
      (define point (or given-point (if (equal? comma ".") "," ".")))

      (define (finite-text n sign-rule align)
        (let* ((minus? (or (negative? n) (eqv? n -0.0)))
               (marks (cond ((not minus?) (if (eq? sign-rule #t) '("+" . "") '("" . "")))
                            ((pair? sign-rule) sign-rule)
                            (else '("-" . ""))))
               (text (magnitude-text (abs n) radix precision))
               (end (or (string-index text
                                      (lambda (char) (memv char (if (= radix 10) '(#\. #\/ #\e) '(#\. #\/)))))
                        (string-length text)))
               (digits (substring text 0 end))
               (whole (string-append (car marks)
                                     (if comma-rule
                                         (grouped digits (group-sizes who comma-rule) comma)
                                         digits))))
          (string-append (make-string (max 0 (- align 1 (text-width state whole))) #\space)
                         whole
                         (if (eqv? (string-index text #\.) end)
                             (string-append point (string-copy text (+ end 1)))
                             (string-copy text end))
                         (cdr marks))))

      (define (real-text n sign-rule align)
        (if (finite? n) (finite-text n sign-rule align) (number->string n)))

      (unless (and (exact-integer? radix) (<= 2 radix 36))
        (raise-mismatch who "expected a radix from 2 to 36" radix))
      (when (and precision (not (and (exact-integer? precision) (<= 0 precision 100000))))
        (raise-mismatch who "expected a precision from 0 to 100000" precision))
      (let ((real (real-text (real-part n) (setting 2 'sign-rule) (or (state-ref state 'decimal-align) 0))))
        (if (real? n) real (string-append real (real-text (imag-part n) #t 0) "i"))))

    ;;> (numeric n [radix [precision [sign-rule [comma-rule [comma-sep [decimal-sep]]]]]])
    ;;> Returns a formatter that shows the number `n` with `precision` places, and digits in groups of
    ;;> `comma-rule`. A `sign-rule` of #t adds a plus; a missing or #f option comes from the state.
    (define (numeric n . options)
      (check-number 'numeric n)
      (formatter (state) (emit state (number-text 'numeric state n options))))

    ;;> (numeric/comma n [radix [precision [sign-rule]]])
    ;;> Returns a formatter that shows the number `n` with commas between its digits, by default in threes:
    ;;> 1,234,567.
    (define (numeric/comma n . options)
      (check-number 'numeric/comma n)
      (formatter (state)
        (emit state (number-text 'numeric/comma state n
                                 (list (optional options 0 #f) (optional options 1 #f) (optional options 2 #f)
                                       (or (state-ref state 'comma-rule) 3))))))

    ;;> (numeric/fitted width n option ...)
    ;;> Returns a formatter that shows `n` as `numeric` does with those options, or a row of hashes if that
    ;;> would be wider than `width`.
    (define (numeric/fitted width n . options)
      (check-count 'numeric/fitted width)
      (check-number 'numeric/fitted n)
      (formatter (state)
        (let ((text (number-text 'numeric/fitted state n options))
              (places (or (optional options 1 #f) (state-ref state 'precision) 0))
              (point (or (optional options 5 #f) (state-ref state 'decimal-sep) #\.)))
          (run-formatter (cond ((<= (text-width state text) width) text)
                               ((< 0 places width)
                                (each (make-string (- width places 1) #\#) point (make-string places #\#)))
                               (else (make-string width #\#)))
                         state))))

    (define (si-prefix power base)
      (cond ((= power 0) "")
            ((< power 0) (string (string-ref "mµnpfazy" (- -1 power))))
            ((= base 1024) (string (string-ref "KMGTPEZY" (- power 1)) #\i))
            (else (string (string-ref "kMGTPEZY" (- power 1))))))

    ;;> (numeric/si n [base [separator]])
    ;;> Returns a formatter that scales `n` by powers of `base`, by default 1024, and shows it to one place
    ;;> with `separator` and a prefix such as Ki or M.
    (define (numeric/si n . options)
      (let ((base (optional options 0 1024)))
        (unless (rational? n) (raise-mismatch 'numeric/si "expected a finite real number" n))
        (unless (and (exact-integer? base) (> base 1))
          (raise-mismatch 'numeric/si "expected a base above 1" base))
        (let loop ((power (if (or (zero? n) (= base 1024)) 0 -8)))
          (let ((value (/ (round (/ (* (exact n) 10) (expt base power))) 10)))
            (if (and (>= (abs value) base) (< power 8))
                (loop (+ power 1))
                (each (numeric value 10 (if (integer? value) 0 1))
                      (optional options 1 "")
                      (si-prefix power base)))))))))

;; Local Variables:
;; eval: (put 'formatter 'scheme-indent-function 1)
;; End:
