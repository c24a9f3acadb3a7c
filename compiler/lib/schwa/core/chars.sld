(define-library (schwa core chars)
  (export integer->char char=? char<? char>? char<=? char>=?)
  (import (schwa keywords) (schwa primitives) (schwa core equality))
  (begin
    (define (integer->char code)
      (if (or (%index? code #xD800) (and (%index? code #x110000) (%fx> code #xDFFF)))
          (%integer->char code)
          (%mismatch 'integer->char "expected a Unicode scalar value" code)))

    (define-comparison (char=? a b) (%fx= (char->integer a) (char->integer b)))
    (define-comparison (char<? a b) (%fx< (char->integer a) (char->integer b)))
    (define-comparison (char>? a b) (%fx> (char->integer a) (char->integer b)))
    (define-comparison (char<=? a b) (%fx<= (char->integer a) (char->integer b)))
    (define-comparison (char>=? a b) (%fx>= (char->integer a) (char->integer b)))))
