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

    ;;> (char-alphabetic? char)
    ;;> Tests whether `char` is a letter, of any script.
    (define-by-code (char-alphabetic? char code) (lower? (%fxior code 32)) %char-alphabetic?)
    ;;> (char-upper-case? char)
    ;;> Tests whether `char` is a capital letter.
    (define-by-code (char-upper-case? char code) (upper? code) %char-upper-case?)
    ;;> (char-lower-case? char)
    ;;> Tests whether `char` is a lower-case letter.
    (define-by-code (char-lower-case? char code) (lower? code) %char-lower-case?)
    ;;> (char-numeric? char)
    ;;> Tests whether `char` is a decimal digit, of any script.
    (define-by-code (char-numeric? char code) (digit? code) (lambda (char) (fixnum? (%digit-value char))))
    ;;> (char-whitespace? char)
    ;;> Tests whether `char` is a space, a tab, a line break or another blank.
    (define-by-code (char-whitespace? char code)
      (or (%fx= code 32) (%index? (%fx- code 9) 5))
      %char-whitespace?)
    ;;> (digit-value char)
    ;;> Returns the number from 0 to 9 that the digit `char` stands for, or `#f` if it is no decimal digit.
    (define-by-code (digit-value char code) (and (digit? code) (%fx- code 48)) %digit-value)
    ;;> (char-upcase char)
    ;;> Returns the capital form of `char`, or `char` itself if it has none.
    (define-by-code (char-upcase char code) (if (lower? code) (other-case code) char) %char-upcase)
    ;;> (char-downcase char)
    ;;> Returns the lower-case form of `char`, or `char` itself if it has none.
    (define-by-code (char-downcase char code) (if (upper? code) (other-case code) char) %char-downcase)
    ;;> (char-foldcase char)
    ;;> Returns the form of `char` that comparisons use when they ignore case, usually the lower-case one.
    (define-by-code (char-foldcase char code) (if (upper? code) (other-case code) char) %char-foldcase)

    ;;> (string-upcase string [start [end]])
    ;;> Returns a copy of `string`, or of its part from `start` up to `end`, in capitals; the length may
    ;;> change.
    (define-ranged (string-upcase text) (start end (string-length text)) (%string-upcase text start end))
    ;;> (string-downcase string [start [end]])
    ;;> Returns a copy of `string`, or of its part from `start` up to `end`, in lower case.
    (define-ranged (string-downcase text) (start end (string-length text)) (%string-downcase text start end))
    ;;> (string-foldcase string)
    ;;> Returns a copy of `string` in the form that comparisons use when they ignore case.
    (define (string-foldcase text) (%string-foldcase text 0 (string-length text)))

    (define (folded char) (char->integer (char-foldcase char)))
    ;;> (char-ci=? char1 char2 ...)
    ;;> Tests whether all the characters are the same, ignoring case.
    (define-comparison (char-ci=? a b) (%fx= (folded a) (folded b)))
    ;;> (char-ci<? char1 char2 ...)
    ;;> Tests whether each character comes before the next, ignoring case.
    (define-comparison (char-ci<? a b) (%fx< (folded a) (folded b)))
    ;;> (char-ci>? char1 char2 ...)
    ;;> Tests whether each character comes after the next, ignoring case.
    (define-comparison (char-ci>? a b) (%fx> (folded a) (folded b)))
    ;;> (char-ci<=? char1 char2 ...)
    ;;> Tests whether no character comes after the next, ignoring case.
    (define-comparison (char-ci<=? a b) (%fx<= (folded a) (folded b)))
    ;;> (char-ci>=? char1 char2 ...)
    ;;> Tests whether no character comes before the next, ignoring case.
    (define-comparison (char-ci>=? a b) (%fx>= (folded a) (folded b)))

    ;;> (string-ci=? string1 string2 ...)
    ;;> Tests whether all the strings have the same text, ignoring case.
    (define-comparison (string-ci=? a b) (%fx= (%string-compare-folded a b) 0))
    ;;> (string-ci<? string1 string2 ...)
    ;;> Tests whether each string sorts before the next, ignoring case.
    (define-comparison (string-ci<? a b) (%fx< (%string-compare-folded a b) 0))
    ;;> (string-ci>? string1 string2 ...)
    ;;> Tests whether each string sorts after the next, ignoring case.
    (define-comparison (string-ci>? a b) (%fx> (%string-compare-folded a b) 0))
    ;;> (string-ci<=? string1 string2 ...)
    ;;> Tests whether no string sorts after the next, ignoring case.
    (define-comparison (string-ci<=? a b) (%fx<= (%string-compare-folded a b) 0))
    ;;> (string-ci>=? string1 string2 ...)
    ;;> Tests whether no string sorts before the next, ignoring case.
    (define-comparison (string-ci>=? a b) (%fx>= (%string-compare-folded a b) 0))))
