;; MIT Scheme's procedures for strings, symbols and output.
(define-library (schwa core mit text)
  (export fresh-line write-line write-to-string pp (rename flush-output-port flush-output)
          string-head string-tail string-search-forward string-search-backward string-search-all substring?
          char-ascii? char->digit digit->char symbol-append symbol<?
          (rename gensym generate-uninterned-symbol) (rename gensym make-synthetic-identifier)
          string->uninterned-symbol)
  (import (scheme base) (scheme case-lambda) (scheme write) (only (srfi 13) string-contains)
          (only (schwa extensions) gensym) (schwa core srfi pretty)
          (only (schwa primitives) %last-byte %uninterned-symbol)
          (only (schwa core checks) check-string mismatch-as))
  (begin
    (define-syntax define-printer
      (syntax-rules ()
        ((_ (name parameter ... port) body ...)
         (define name
           (case-lambda
             ((parameter ...) (name parameter ... (current-output-port)))
             ((parameter ... port) body ...))))))

    ;; Starts a line, unless the port is at the start of one or has just been flushed.
    (define-printer (fresh-line port)
      (write-string "" port)
      (unless (memv (%last-byte port) '(-1 10)) (newline port)))

    ;; Writes an object as `write` does, and then a newline.
    (define-printer (write-line object port)
      (write object port)
      (newline port))

    ;; Writes an object over several lines if it is long, and then a newline.
    (define-printer (pp object port)
      (write-pretty object port)
      (newline port))

    ;; What `write` would print.
    (define (write-to-string object)
      (let ((port (open-output-string)))
        (write object port)
        (get-output-string port)))

    ;; The characters before an index.
    (define (string-head text end) (substring text 0 end))
    ;; The characters from an index on.
    (define (string-tail text start) (string-copy text start))

    ;; The index at which the pattern first starts, from `start` on, or #f.
    (define string-search-forward
      (case-lambda
        ((pattern text) (string-contains text pattern))
        ((pattern text start) (string-contains text pattern start))))

    ;; The indexes at which the pattern starts.
    (define (string-search-all pattern text)
      (let search ((start 0))
        (let ((found (and (<= start (string-length text)) (string-contains text pattern start))))
          (if found (cons found (search (+ found 1))) '()))))

    ;; The index at which the pattern last ends, up to `end`, or #f.
    (define (string-search-backward pattern text end)
      (let ((starts (reverse (string-search-all pattern (substring text 0 end)))))
        (and (pair? starts) (+ (car starts) (string-length pattern)))))

    ;; Whether the pattern occurs in the text.
    (define (substring? pattern text) (and (string-contains text pattern) #t))

    ;; Whether a character's code is below 128.
    (define (char-ascii? char) (< (char->integer char) 128))

    (define digits "0123456789abcdefghijklmnopqrstuvwxyz")

    (define (check-radix who radix)
      (unless (and (exact-integer? radix) (<= 2 radix 36))
        (mismatch-as who "expected a radix from 2 to 36" radix)))

    ;; The value of a digit, or #f.
    (define char->digit
      (case-lambda
        ((char) (char->digit char 10))
        ((char radix)
         (check-radix 'char->digit radix)
         (let* ((code (char->integer char))
                (value (cond ((char<=? #\0 char #\9) (- code 48))
                             ((char<=? #\A char #\Z) (- code 55))
                             ((char<=? #\a char #\z) (- code 87))
                             (else radix))))
           (and (< value radix) value)))))

    ;; The digit of a value, or #f.
    (define digit->char
      (case-lambda
        ((value) (digit->char value 10))
        ((value radix)
         (check-radix 'digit->char radix)
         (and (< -1 value radix) (string-ref digits value)))))

    ;; The symbol whose name is those of the arguments, joined.
    (define (symbol-append . symbols) (string->symbol (apply string-append (map symbol->string symbols))))

    ;; Whether the symbols' names are in increasing order.
    (define (symbol<? first second . others)
      (apply string<? (symbol->string first) (symbol->string second) (map symbol->string others)))

    ;; A symbol of this name that is `eq?` to no other.
    (define (string->uninterned-symbol name)
      (check-string 'string->uninterned-symbol name)
      (%uninterned-symbol (string-copy name)))))
