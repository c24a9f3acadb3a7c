;; Intermediate format strings, with the common directives of MIT Scheme, Guile and Chez Scheme.
;; The text is built whole first, so a bad directive or argument prints nothing.
(define-library (srfi 48)
  (export format)
  (import (scheme base)
          (scheme write)
          (only (srfi 38) write/ss)
          (only (schwa primitives) %last-byte)
          (schwa core srfi checks)
          (schwa core srfi format-numbers)
          (schwa core srfi format-templates)
          (schwa core srfi pretty))
  (begin
    ;;> (format [destination] template argument ...)
    ;;> Returns `template` with each `~a` displayed and each `~s` written from the arguments, and `~%` as a
    ;;> newline; a `destination` of `#t` or a port prints it instead.
    ;; Fills in a format string, and returns the text or writes it to a port or, for #t, the current one.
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
        (fill-in port template arguments 0)
        (get-output-string port)))

    ;; Only arguments that contain themselves nest ~? deeper than this.
    (define nesting-limit 10000)
    (define widest 1000000)

    ;; A list of arguments that is being used up.
    (define-record-type supply
      (make-supply template all left depth)
      supply?
      (template supply-template)
      (all supply-all)
      (left supply-left set-supply-left!)
      (depth supply-depth))

    (define (refuse supply message . irritants)
      (apply raise-error 'format message (supply-template supply) irritants))

    (define (inner-supply supply arguments)
      (check-list 'format arguments)
      (make-supply (supply-template supply) arguments arguments (supply-depth supply)))

    (define (next! supply)
      (let ((left (supply-left supply)))
        (when (null? left) (refuse supply "too few arguments for the format string"))
        (set-supply-left! supply (cdr left))
        (car left)))

    (define (used supply) (- (length (supply-all supply)) (length (supply-left supply))))

    (define (go-to! supply index)
      (unless (<= 0 index (length (supply-all supply))) (refuse supply "there is no such argument" index))
      (set-supply-left! supply (list-tail (supply-all supply) index)))

    (define (fill-in port template arguments depth)
      (let ((parts (parse-template template))
            (supply (make-supply template arguments arguments depth)))
        (check-list 'format arguments)
        (when (> depth nesting-limit) (refuse supply "~? is nested too deeply"))
        (run port parts supply)
        (when (pair? (supply-left supply))
          (refuse supply "too many arguments for the format string" (supply-left supply)))))

    ;; Gives #f if a `~^` has ended it.
    (define (run port parts supply)
      (cond ((null? parts) #t)
            ((string? (car parts)) (write-string (car parts) port) (run port (cdr parts) supply))
            (else (and (obey port (car parts) supply) (run port (cdr parts) supply)))))

    (define (checked acceptable? message object)
      (if (acceptable? object) object (raise-mismatch 'format message object)))

    (define (parameter parameters index default acceptable? message)
      (let ((given (and (< index (length parameters)) (list-ref parameters index))))
        (if given (checked acceptable? message given) default)))

    (define (count-at parameters index default)
      (parameter parameters index default
                 (lambda (count) (and (exact-integer? count) (<= 0 count widest)))
                 "expected a count of up to a million as a parameter"))

    (define (char-at parameters index default)
      (parameter parameters index default char? "expected a character as a parameter"))

    (define (obey port directive supply)
      (let ((parameters (map (lambda (given)
                               (case given
                                 ((next) (next! supply))
                                 ((count) (length (supply-left supply)))
                                 (else given)))
                             (directive-parameters directive))))
        (case (directive-letter directive)
          ((#\^) (pair? (supply-left supply)))
          ((#\[) (run port (chosen-clause directive parameters supply) supply))
          ((#\() (change-case port directive supply))
          (else (put-directive port directive parameters supply) #t))))

    (define (put-directive port directive parameters supply)
      (define colon? (directive-colon? directive))
      (define at? (directive-at? directive))
      (define (put text) (write-string text port))
      (define (repeat char) (put (make-string (count-at parameters 0 1) char)))
      (define (object writer)
        (if (null? parameters)
            (writer (next! supply) port)
            (put (padded (written writer (next! supply)) parameters at?))))
      (define (number radix parameters) (put (in-radix (next! supply) radix parameters colon? at?)))
      (define (real text width fill) (put (pad-left (signed text at?) width fill)))
      (case (directive-letter directive)
        ((#\a) (object display))
        ((#\s) (object write))
        ((#\w) (object write/ss))
        ((#\y) (object write-pretty))
        ((#\d) (number 10 parameters))
        ((#\x) (number 16 parameters))
        ((#\o) (number 8 parameters))
        ((#\b) (number 2 parameters))
        ((#\r) (number (or (count-at parameters 0 #f) (refuse supply "~r needs a radix, as in ~16r"))
                       (cdr parameters)))
        ((#\f) (real (fixed (next! supply) (count-at parameters 1 #f))
                     (count-at parameters 0 0)
                     (char-at parameters 4 #\space)))
        ((#\e) (real (exponential (checked real? "expected a real number" (next! supply))
                                  (count-at parameters 1 #f))
                     (count-at parameters 0 0)
                     (char-at parameters 5 #\space)))
        ((#\$) (real (fixed (next! supply) (count-at parameters 0 2))
                     (count-at parameters 2 0)
                     (char-at parameters 3 #\space)))
        ((#\c) ((if at? write display) (checked char? "expected a character" (next! supply)) port))
        ((#\p) (when colon? (go-to! supply (- (used supply) 1)))
         (put (if (eqv? (next! supply) 1) (if at? "y" "") (if at? "ies" "s"))))
        ((#\? #\k) (let* ((template (next! supply)) (arguments (next! supply)))
                     (fill-in port template arguments (+ (supply-depth supply) 1))))
        ((#\*) (go-to! supply (if at?
                                  (count-at parameters 0 0)
                                  ((if colon? - +) (used supply) (count-at parameters 0 1)))))
        ((#\{) (iterate port directive (count-at parameters 0 #f) supply))
        ((#\t) (put (if (null? parameters) "\t" (tabulation port (count-at parameters 0 1) at?))))
        ((#\~) (repeat #\~))
        ((#\% #\n) (repeat #\newline))
        ((#\_) (repeat #\space))
        ((#\|) (repeat #\xc))
        ((#\&) (unless (eqv? (%last-byte port) 10) (newline port)))
        ((#\newline) (when at? (newline port)))
        ((#\h) (put help))))

    (define (written writer object)
      (let ((port (open-output-string)))
        (writer object port)
        (get-output-string port)))

    (define (padded text parameters on-left?)
      (let ((padding (make-string (max (count-at parameters 2 0)
                                       (- (count-at parameters 0 0) (string-length text)))
                                  (char-at parameters 3 #\space))))
        (if on-left? (string-append padding text) (string-append text padding))))

    (define (signed text always?)
      (if (and always? (> (string-length text) 0) (not (memv (string-ref text 0) '(#\+ #\-))))
          (string-append "+" text)
          text))

    (define (in-radix number radix parameters groups? sign?)
      (let* ((digits (number->string (checked number? "expected a number" number) radix))
             (text (if (and groups? (exact-integer? number))
                       (grouped digits (char-at parameters 2 #\,) (max 1 (count-at parameters 3 3)))
                       digits)))
        (pad-left (signed text sign?) (count-at parameters 0 0) (char-at parameters 1 #\space))))

    ;; The spaces up to a column, or just so many. There is at least one.
    (define (tabulation port count relative?)
      (let ((text (get-output-string port)))
        (let back ((start (string-length text)))
          (if (and (> start 0) (not (char=? (string-ref text (- start 1)) #\newline)))
              (back (- start 1))
              (make-string (if relative? count (max 1 (- count (- (string-length text) start)))) #\space)))))

    (define (iterate port directive limit supply)
      (let ((items (if (directive-at? directive) supply (inner-supply supply (next! supply))))
            (body (car (directive-clauses directive))))
        (let turn ((count 0))
          (let ((before (supply-left items)))
            (when (and (pair? before) (not (eqv? count limit)))
              (run port body (if (directive-colon? directive) (inner-supply supply (next! items)) items))
              (unless (or limit (is-after? (supply-left items) before))
                (refuse supply "the body of ~{ uses no argument"))
              (turn (+ count 1)))))))

    (define (is-after? tail list)
      (and (pair? list) (or (eq? tail (cdr list)) (is-after? tail (cdr list)))))

    (define (chosen-clause directive parameters supply)
      (define clauses (directive-clauses directive))
      (define (clause index)
        (cond ((< -1 index (length clauses)) (list-ref clauses index))
              ((directive-has-default? directive) (car (reverse clauses)))
              (else '())))
      (cond ((directive-colon? directive) (clause (if (next! supply) 1 0)))
            ((directive-at? directive)
             (cond ((next! supply) (go-to! supply (- (used supply) 1)) (clause 0))
                   (else '())))
            (else (clause (or (count-at parameters 0 #f)
                              (checked exact-integer? "expected an exact integer" (next! supply)))))))

    ;; Only ASCII letters change, since the case tables would be linked into every program that formats.
    (define (change-case port directive supply)
      (let* ((inner (open-output-string))
             (goes-on? (run inner (car (directive-clauses directive)) supply))
             (colon? (directive-colon? directive))
             (at? (directive-at? directive))
             (in-word? #f)
             (has-begun? #f))
        (string-for-each
         (lambda (char)
           (let* ((code (char->integer char))
                  (lower (if (<= 65 code 90) (+ code 32) code))
                  (letter? (<= 97 lower 122))
                  (upper? (if colon? (or at? (not in-word?)) (and at? (not has-begun?)))))
             (write-char (integer->char (if (and letter? upper?) (- lower 32) lower)) port)
             (set! in-word? (or letter? (<= 48 code 57) (> code 127)))
             (set! has-begun? (or has-begun? in-word?))))
         (get-output-string inner))
        goes-on?))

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
