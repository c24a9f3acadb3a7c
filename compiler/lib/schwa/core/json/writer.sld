;; Writes JSON from data or from events.
(define-library (schwa core json writer)
  (export json-null? json-write json-accumulator)
  (import (scheme base) (scheme case-lambda) (only (scheme inexact) finite?) (only (srfi 151) bitwise-and)
          (only (schwa core checks) mismatch-as) (only (schwa core json source) json-fail))
  (begin
    ;;> (json-null? object)
    ;;> Tells whether `object` is the symbol `'null`, which stands for JSON's null.
    (define (json-null? object) (eq? object 'null))

    (define (escape char)
      (case char
        ((#\") "\\\"")
        ((#\\) "\\\\")
        ((#\newline) "\\n")
        ((#\return) "\\r")
        ((#\tab) "\\t")
        ((#\backspace) "\\b")
        ((#\xC) "\\f")
        (else (string-append (if (char<? char #\x10) "\\u000" "\\u00")
                             (number->string (char->integer char) 16)))))

    (define (write-text text port)
      (write-char #\" port)
      (do ((i 0 (+ i 1))) ((= i (string-length text)))
        (let ((char (string-ref text i)))
          (if (or (char<? char #\space) (char=? char #\") (char=? char #\\))
              (write-string (escape char) port)
              (write-char char port))))
      (write-char #\" port))

    (define (write-scalar who value port)
      (cond ((string? value) (write-text value port))
            ((or (exact-integer? value) (and (real? value) (inexact? value) (finite? value)))
             (write-string (number->string value) port))
            ((boolean? value) (write-string (if value "true" "false") port))
            ((json-null? value) (write-string "null" port))
            (else (json-fail who "JSON has no form for this" value))))

    ;; `mark` is the container at the last depth that was a power of two. A cycle comes back to it.
    (define (write-value value port depth mark)
      (define (write-part part)
        (write-value part port (+ depth 1) (if (power-of-two? depth) value mark)))
      (cond ((not (or (vector? value) (list? value))) (write-scalar 'json-write value port))
            ((eq? value mark) (json-fail 'json-write "the data is circular"))
            ((vector? value)
             (write-char #\[ port)
             (do ((i 0 (+ i 1))) ((= i (vector-length value)))
               (when (> i 0) (write-char #\, port))
               (write-part (vector-ref value i)))
             (write-char #\] port))
            (else
             (write-char #\{ port)
             (do ((rest value (cdr rest))) ((null? rest))
               (unless (and (pair? (car rest)) (symbol? (caar rest)))
                 (json-fail 'json-write
                            "a member of an object must be a pair that starts with a symbol" (car rest)))
               (unless (eq? rest value) (write-char #\, port))
               (write-text (symbol->string (caar rest)) port)
               (write-char #\: port)
               (write-part (cdar rest)))
             (write-char #\} port))))

    (define (power-of-two? n) (= (bitwise-and n (- n 1)) 0))

    ;; A procedure that hands on what (write port) prints, unless that fails.
    (define (sender who target)
      (unless (or (procedure? target) (and (output-port? target) (textual-port? target)))
        (mismatch-as who "expected a textual output port or an accumulator" target))
      (lambda (write)
        (let ((port (open-output-string)))
          (write port)
          (if (procedure? target)
              (target (get-output-string port))
              (write-string (get-output-string port) target))
          (if #f #f))))

    ;;> (json-write value [target])
    ;;> Writes `value` as JSON to `target`, a port or an accumulator: vectors as arrays, and association lists
    ;;> keyed by symbols as objects. What JSON cannot hold is an error, and nothing is written.
    (define json-write
      (case-lambda
        ((value) (json-write value (current-output-port)))
        ((value target) ((sender 'json-write target) (lambda (port) (write-value value port 1 #f))))))

    ;;> (json-accumulator target)
    ;;> Returns a procedure that takes pieces such as `json-generator` gives, one at a time, and writes their
    ;;> JSON to `target`, a port or an accumulator.
    (define (json-accumulator target)
      (define send (sender 'json-accumulator target))
      ;; What is due at each level, innermost first.
      (define due '(whole))
      (define (refuse event) (json-fail 'json-accumulator "this event is out of place" event))
      (define (close event text allowed port)
        (unless (memq (car due) allowed) (refuse event))
        (write-string text port)
        (set! due (cdr due)))
      (define (add event port)
        (let* ((state (car due))
               (rest (cons (case state
                             ((first-element element) 'element)
                             ((first-key key) (if (string? event) 'value (refuse event)))
                             ((value) 'key)
                             ((whole) 'nothing)
                             (else (refuse event)))
                           (cdr due))))
          (write-string (case state ((element key) ",") ((value) ":") (else "")) port)
          (set! due (case event
                      ((array-start) (write-char #\[ port) (cons 'first-element rest))
                      ((object-start) (write-char #\{ port) (cons 'first-key rest))
                      (else (write-scalar 'json-accumulator event port) rest)))))
      (lambda (event)
        (cond ((not (eof-object? event))
               (send (lambda (port)
                       (case event
                         ((array-end) (close event "]" '(first-element element) port))
                         ((object-end) (close event "}" '(first-key key) port))
                         (else (add event port))))))
              ((pair? (cdr due)) (refuse event))
              ((procedure? target) (target event)))))))
