;; Bottom Scheme: John Cowan's tiny subset of R7RS. It has no assignment, macros, mutable pairs or
;; characters, and its only exact numbers are integers. The comparisons are an addition.
(define-library (bottom)
  (export / exp log sin cos tan asin acos atan sqrt expt make-rectangular exact
          list->string read-char write-char make-type (rename eqv? eq?))
  (re-export (only (scheme base)
                   quote lambda if cond else and or let letrec begin define eqv?
                   number? real? exact? inexact? + - * = < > <= >= inexact not boolean?
                   pair? cons car cdr null? symbol? symbol->string string->symbol
                   string? string-length string=? string<? string>? substring
                   vector? make-vector vector-length vector-ref vector-set!
                   bytevector? make-bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!
                   procedure? apply error eof-object eof-object?)
             (only (scheme complex) real-part imag-part)
             (only (scheme write) display)
             (only (schwa arithmetic) fx+ fx- fx* fl+ fl- fl* fl/ cx+ cx- cx* cx/))
  (import (except (scheme base) / expt exact list->string read-char write-char)
          (prefix (only (scheme base) / expt exact list->string read-char write-char) r7rs:)
          (prefix (scheme inexact) r7rs:)
          (prefix (only (scheme complex) make-rectangular) r7rs:)
          (prefix (srfi 137) srfi:)
          (only (schwa primitives) %bignum?)
          (only (schwa core srfi checks) check-list raise-mismatch))
  (begin
    ;;> (/ a b)
    ;;> Divides `a` by `b`, and always gives an inexact number.
    ;; A bignum may be too large for a double although the quotient is not.
    (define (/ a b)
      (if (or (%bignum? a) (%bignum? b))
          (inexact (r7rs:/ a (if (eqv? b 0) 0.0 b)))
          (r7rs:/ (inexact a) (inexact b))))

    ;;> (make-rectangular real imaginary)
    ;;> Returns the inexact complex number with the parts `real` and `imaginary`.
    (define (make-rectangular real imaginary)
      (r7rs:make-rectangular (inexact real) (inexact imaginary)))

    ;;> (exact number)
    ;;> Returns the exact integer nearest to `number`, which must have no imaginary part.
    ;; The nearest integer, since there are no exact fractions.
    (define (exact z)
      (unless (zero? (imag-part z)) (raise-mismatch 'exact "expected a number with no imaginary part" z))
      (r7rs:exact (round (real-part z))))

    (define (as-complex z) (make-rectangular (real-part z) (imag-part z)))

    ;;> (exp number)
    ;;> Returns e raised to the power `number`, as an inexact complex number.
    ;;> (log number)
    ;;> Returns the natural logarithm of `number`, as an inexact complex number.
    ;;> (sqrt number)
    ;;> Returns the square root of `number`, as an inexact complex number.
    ;;> (sin angle)
    ;;> Returns the sine of `angle`, in radians, as an inexact complex number.
    ;;> (cos angle)
    ;;> Returns the cosine of `angle`, in radians, as an inexact complex number.
    ;;> (tan angle)
    ;;> Returns the tangent of `angle`, in radians, as an inexact complex number.
    ;;> (asin number)
    ;;> Returns the angle whose sine is `number`, as an inexact complex number.
    ;;> (acos number)
    ;;> Returns the angle whose cosine is `number`, as an inexact complex number.
    ;;> (atan number)
    ;;> Returns the angle whose tangent is `number`, as an inexact complex number.
    (define-syntax define-complex
      (syntax-rules ()
        ((_ (name operation) ...) (begin (define (name z) (as-complex (operation (inexact z)))) ...))))

    (define-complex
      (exp r7rs:exp) (log r7rs:log) (sqrt r7rs:sqrt) (sin r7rs:sin) (cos r7rs:cos) (tan r7rs:tan)
      (asin r7rs:asin) (acos r7rs:acos) (atan r7rs:atan))

    ;;> (expt base power)
    ;;> Returns `base` raised to `power`, as an inexact complex number.
    (define (expt base power) (as-complex (r7rs:expt (inexact base) power)))

    (define (string->char who s)
      (if (and (string? s) (= (string-length s) 1))
          (string-ref s 0)
          (raise-mismatch who "expected a string of one character" s)))

    ;;> (list->string strings)
    ;;> Joins the list `strings`, each of one character, into a string.
    (define (list->string strings)
      (check-list 'list->string strings)
      (r7rs:list->string (map (lambda (s) (string->char 'list->string s)) strings)))

    ;;> (read-char)
    ;;> Takes the next character of the input as a string of length one, or returns the end-of-file object.
    (define (read-char)
      (let ((char (r7rs:read-char)))
        (if (char? char) (string char) char)))

    ;;> (write-char string)
    ;;> Writes `string`, which must have one character, to the output.
    (define (write-char s) (r7rs:write-char (string->char 'write-char s)))

    (define (listing make)
      (lambda (payload)
        (let-values (((type-payload construct instance? instance-payload make-subtype) (make payload)))
          (list type-payload construct instance? instance-payload (listing make-subtype)))))

    ;;> (make-type payload)
    ;;> Makes a new type, and returns a list of procedures that give `payload`, make an instance, recognize
    ;;> one, give its contents and make a subtype.
    (define (make-type payload) ((listing srfi:make-type) payload))))
