;; Character classes and case. ASCII is decided here and the rest by the runtime's tables.
(define-library (schwa core unicode)
  (export char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case? digit-value
          char-upcase char-downcase char-foldcase string-upcase string-downcase string-foldcase
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)
  (import (schwa keywords) (schwa primitives) (schwa core equality) (schwa core sequences))
  (begin
    (define-syntax define-by-code
      (syntax-rules ()
        ((_ (name char code) ascii other)
         (define (name char)
           (let ((code (char->integer char)))
             (if (%fx< code 128) ascii (other char)))))))

    (define (upper? code) (%index? (%fx- code 65) 26))
    (define (lower? code) (%index? (%fx- code 97) 26))
    (define (digit? code) (%index? (%fx- code 48) 10))
    (define (other-case code) (%integer->char (%fxxor code 32)))

    (define-by-code (char-alphabetic? char code) (lower? (%fxior code 32)) %char-alphabetic?)
    (define-by-code (char-upper-case? char code) (upper? code) %char-upper-case?)
    (define-by-code (char-lower-case? char code) (lower? code) %char-lower-case?)
    (define-by-code (char-numeric? char code) (digit? code) (lambda (char) (fixnum? (%digit-value char))))
    (define-by-code (char-whitespace? char code)
      (or (%fx= code 32) (%index? (%fx- code 9) 5))
      %char-whitespace?)
    (define-by-code (digit-value char code) (and (digit? code) (%fx- code 48)) %digit-value)
    (define-by-code (char-upcase char code) (if (lower? code) (other-case code) char) %char-upcase)
    (define-by-code (char-downcase char code) (if (upper? code) (other-case code) char) %char-downcase)
    (define-by-code (char-foldcase char code) (if (upper? code) (other-case code) char) %char-foldcase)

    (define-ranged (string-upcase text) (start end (string-length text)) (%string-upcase text start end))
    (define-ranged (string-downcase text) (start end (string-length text)) (%string-downcase text start end))
    (define (string-foldcase text) (%string-foldcase text 0 (string-length text)))

    (define (folded char) (char->integer (char-foldcase char)))
    (define-comparison (char-ci=? a b) (%fx= (folded a) (folded b)))
    (define-comparison (char-ci<? a b) (%fx< (folded a) (folded b)))
    (define-comparison (char-ci>? a b) (%fx> (folded a) (folded b)))
    (define-comparison (char-ci<=? a b) (%fx<= (folded a) (folded b)))
    (define-comparison (char-ci>=? a b) (%fx>= (folded a) (folded b)))

    (define-comparison (string-ci=? a b) (%fx= (%string-compare-folded a b) 0))
    (define-comparison (string-ci<? a b) (%fx< (%string-compare-folded a b) 0))
    (define-comparison (string-ci>? a b) (%fx> (%string-compare-folded a b) 0))
    (define-comparison (string-ci<=? a b) (%fx<= (%string-compare-folded a b) 0))
    (define-comparison (string-ci>=? a b) (%fx>= (%string-compare-folded a b) 0))))
