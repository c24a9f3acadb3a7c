(define-library (schwa core chars)
  (export integer->char char=? char<? char>? char<=? char>=?)
  (import (schwa keywords) (schwa primitives) (schwa core equality))
  (begin
    ;;> (integer->char code)
    ;;> Returns the character whose Unicode code point is `code`.
    (define (integer->char code)
      (if (or (%index? code #xD800) (and (%index? code #x110000) (%fx> code #xDFFF)))
          (%integer->char code)
          (%mismatch 'integer->char "expected a Unicode scalar value" code)))

    ;;> (char=? char1 char2 ...)
    ;;> Tests whether all the characters are the same.
    (define-comparison (char=? a b) (%fx= (char->integer a) (char->integer b)))
    ;;> (char<? char1 char2 ...)
    ;;> Tests whether each character has a lower code point than the next.
    (define-comparison (char<? a b) (%fx< (char->integer a) (char->integer b)))
    ;;> (char>? char1 char2 ...)
    ;;> Tests whether each character has a higher code point than the next.
    (define-comparison (char>? a b) (%fx> (char->integer a) (char->integer b)))
    ;;> (char<=? char1 char2 ...)
    ;;> Tests whether the characters' code points never go down.
    (define-comparison (char<=? a b) (%fx<= (char->integer a) (char->integer b)))
    ;;> (char>=? char1 char2 ...)
    ;;> Tests whether the characters' code points never go up.
    (define-comparison (char>=? a b) (%fx>= (char->integer a) (char->integer b)))))
