;; Intermediate format strings. The text is built whole first, so a bad directive or argument
;; prints nothing.
(define-library (srfi 48)
  (export format)
  (import (scheme base)
          (scheme complex)
          (scheme inexact)
          (scheme write)
          (only (srfi 38) write/ss)
          (schwa core srfi checks)
          (schwa core srfi pretty))
  (begin
    (define (format target . arguments)
      (cond ((string? target) (formatted target arguments))
            ((not (or (boolean? target) (output-port? target)))
             (raise-mismatch 'format "expected a format string, an output port or a boolean" target))
            ((null? arguments) (raise-mismatch 'format "expected a format string after the destination"))
            (else
             (let ((text (formatted (car arguments) (cdr arguments))))
               (cond ((not target) text)
                     ((boolean? target) (write-string text))
                     (else (write-string text target)))))))

    (define (formatted template arguments)
      (let ((port (open-output-string)))
        (expand-template port template arguments #f 0)
        (get-output-string port)))

    ;; Only arguments that contain themselves nest ~? deeper than this.
    (define nesting-limit 10000)

    ;; `fresh?` is whether the last thing written is known to be a newline. Returns the same.
    (define (expand-template port template arguments fresh? depth)
      (define (refuse message . irritants) (apply raise-error 'format message template irritants))
      (define (char-at i)
        (if (< i (string-length template))
            (string-ref template i)
            (refuse "the format string ends inside a directive")))
      (define (first-of arguments)
        (if (pair? arguments) (car arguments) (refuse "too few arguments for the format string")))
      (define (put text fresh?)
        (write-string text port)
        (let ((size (string-length text)))
          (if (= size 0) fresh? (char=? (string-ref text (- size 1)) #\newline))))
      ;; The number at `i`, or #f, and the index after it.
      (define (number-at i)
        (let loop ((end i) (value #f))
          (let ((digit (- (char->integer (char-at end)) (char->integer #\0))))
            (if (<= 0 digit 9) (loop (+ end 1) (+ (* (or value 0) 10) digit)) (values value end)))))
      (define (fixed-directive i arguments fresh?)
        (let*-values (((width end) (number-at i))
                      ((comma?) (char=? (char-at end) #\,))
                      ((digits end) (if comma? (number-at (+ end 1)) (values #f end))))
          (unless (and (memv (char-at end) '(#\f #\F)) (or (not comma?) (and width digits)))
            (refuse "unknown directive" (substring template (- i 1) (+ end 1))))
          (let ((text (fixed (first-of arguments) (or width 0) digits)))
            (scan (+ end 1) (cdr arguments) (put text fresh?)))))
      (define (directive i arguments fresh?)
        (define (emit text) (scan (+ i 1) arguments (put text fresh?)))
        (define (consume text) (scan (+ i 1) (cdr arguments) (put text fresh?)))
        (define (print writer)
          (writer (first-of arguments) port)
          (scan (+ i 1) (cdr arguments) #f))
        (define (in-radix radix)
          (consume (number->string (checked number? "expected a number" (first-of arguments)) radix)))
        (case (char-at i)
          ((#\a #\A)
           (let ((object (first-of arguments)))
             (cond ((string? object) (consume object))
                   ((char? object) (consume (string object)))
                   (else (print display)))))
          ((#\s #\S) (print write))
          ((#\w #\W) (print write/ss))
          ((#\y #\Y) (print write-pretty))
          ((#\d #\D) (in-radix 10))
          ((#\x #\X) (in-radix 16))
          ((#\o #\O) (in-radix 8))
          ((#\b #\B) (in-radix 2))
          ((#\c #\C) (consume (string (checked char? "expected a character" (first-of arguments)))))
          ((#\? #\k #\K)
           (let* ((inner (first-of arguments)) (inner-arguments (first-of (cdr arguments))))
             (scan (+ i 1) (cddr arguments) (expand-template port inner inner-arguments fresh? (+ depth 1)))))
          ((#\~) (emit "~"))
          ((#\t #\T) (emit "\t"))
          ((#\%) (emit "\n"))
          ((#\&) (emit (if fresh? "" "\n")))
          ((#\_) (emit " "))
          ((#\h #\H) (emit help))
          (else (fixed-directive i arguments fresh?))))
      (define (scan i arguments fresh?)
        (if (= i (string-length template))
            (if (null? arguments) fresh? (refuse "too many arguments for the format string" arguments))
            (let ((char (string-ref template i)))
              (if (char=? char #\~)
                  (directive (+ i 1) arguments fresh?)
                  (begin (write-char char port) (scan (+ i 1) arguments (char=? char #\newline)))))))
      (checked string? "expected a format string" template)
      (check-list 'format arguments)
      (when (> depth nesting-limit) (refuse "~? is nested too deeply"))
      (scan 0 arguments fresh?))

    (define (checked acceptable? message object)
      (if (acceptable? object) object (raise-mismatch 'format message object)))

    (define (pad-left text width fill)
      (string-append (make-string (max 0 (- width (string-length text))) fill) text))

    (define most-digits 10000)

    (define (fixed object width digits)
      (pad-left (cond ((string? object) object)
                      ((not (number? object)) (raise-mismatch 'format "expected a number or a string" object))
                      ((not digits) (number->string object))
                      ((> digits most-digits) (raise-error 'format "too many digits after the point" digits))
                      ((real? object) (fixed-real object digits))
                      (else
                       (let ((imaginary (fixed-real (imag-part object) digits)))
                         (string-append (fixed-real (real-part object) digits)
                                        (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                                        imaginary
                                        "i"))))
                width
                #\space))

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

    (define help
      "(format [port] format-string argument ...), where port is #t, #f or an output port
Directives may be in either case. Text is Unicode.
~a     an argument, as display prints it
~s     an argument, as write prints it
~w     an argument, with labels for shared structure
~y     an argument, pretty-printed
~d     a number in decimal
~x     a number in hexadecimal
~o     a number in octal
~b     a number in binary
~w,dF  a number or string at least w wide, with d digits after the point
~c     a character
~?     another format string, with the list of its arguments
~k     the same as ~?
~~     a tilde
~t     a tab
~_     a space
~%     a newline
~&     a newline, unless one was just written
~h     this text
")))
