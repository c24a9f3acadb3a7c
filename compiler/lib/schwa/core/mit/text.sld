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

    ;;> (fresh-line [port])
    ;;> Starts a new line on `port`, unless it is at the start of one or has just been flushed.
    (define-printer (fresh-line port)
      (write-string "" port)
      (unless (memv (%last-byte port) '(-1 10)) (newline port)))

    ;;> (write-line object [port])
    ;;> Prints `object` as `write` does, and then a newline.
    (define-printer (write-line object port)
      (write object port)
      (newline port))

    ;;> (pp object [port])
    ;;> Prints `object` as `write` does, indented over several lines if it is long, and then a newline.
    (define-printer (pp object port)
      (write-pretty object port)
      (newline port))

    ;;> (write-to-string object)
    ;;> Returns what `write` would print for `object`, as a string.
    (define (write-to-string object)
      (let ((port (open-output-string)))
        (write object port)
        (get-output-string port)))

    ;;> (string-head string end)
    ;;> Returns a new string of the characters of `string` before the index `end`.
    (define (string-head text end) (substring text 0 end))
    ;;> (string-tail string start)
    ;;> Returns a new string of the characters of `string` from the index `start` on.
    (define (string-tail text start) (string-copy text start))

    ;;> (string-search-forward pattern string [start])
    ;;> Returns the index at which `pattern` first begins in `string`, from `start` on, or `#f`.
    (define string-search-forward
      (case-lambda
        ((pattern text) (string-contains text pattern))
        ((pattern text start) (string-contains text pattern start))))

    ;;> (string-search-all pattern string)
    ;;> Returns a list of every index at which `pattern` begins in `string`.
    (define (string-search-all pattern text)
      (let search ((start 0))
        (let ((found (and (<= start (string-length text)) (string-contains text pattern start))))
          (if found (cons found (search (+ found 1))) '()))))

    ;;> (string-search-backward pattern string end)
    ;;> Returns the index just after the last `pattern` in `string` before `end`, or `#f`.
    (define (string-search-backward pattern text end)
      (let ((starts (reverse (string-search-all pattern (substring text 0 end)))))
        (and (pair? starts) (+ (car starts) (string-length pattern)))))

    ;;> (substring? pattern string)
    ;;> Tests whether the string `pattern` occurs in `string`.
    (define (substring? pattern text) (and (string-contains text pattern) #t))

    ;;> (char-ascii? char)
    ;;> Tests whether the code of `char` is below 128.
    (define (char-ascii? char) (< (char->integer char) 128))

    (define digits "0123456789abcdefghijklmnopqrstuvwxyz")

    (define (check-radix who radix)
      (unless (and (exact-integer? radix) (<= 2 radix 36))
        (mismatch-as who "expected a radix from 2 to 36" radix)))

    ;;> (char->digit char [radix])
    ;;> Returns the value of `char` as a digit in `radix`, by default 10, or `#f` if it is none.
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

    ;;> (digit->char value [radix])
    ;;> Returns the digit that stands for `value` in `radix`, by default 10, or `#f` if there is none.
    (define digit->char
      (case-lambda
        ((value) (digit->char value 10))
        ((value radix)
         (check-radix 'digit->char radix)
         (and (< -1 value radix) (string-ref digits value)))))

    ;;> (symbol-append symbol ...)
    ;;> Returns the symbol whose name joins those of the arguments.
    (define (symbol-append . symbols) (string->symbol (apply string-append (map symbol->string symbols))))

    ;;> (symbol<? symbol1 symbol2 symbol3 ...)
    ;;> Tests whether the name of each symbol sorts before that of the next.
    (define (symbol<? first second . others)
      (apply string<? (symbol->string first) (symbol->string second) (map symbol->string others)))

    ;;> (string->uninterned-symbol name)
    ;;> Returns a new symbol that is called `name` but is `eq?` to no other.
    (define (string->uninterned-symbol name)
      (check-string 'string->uninterned-symbol name)
      (%uninterned-symbol (string-copy name)))))
