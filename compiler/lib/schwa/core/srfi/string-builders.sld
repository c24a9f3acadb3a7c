;; SRFI 13: making, cutting, joining, mapping and folding strings.
(define-library (schwa core srfi string-builders)
  (export string-null? string-tabulate reverse-list->string string-join substring/shared
          string-take string-drop string-take-right string-drop-right string-pad string-pad-right
          string-titlecase string-titlecase! string-upcase! string-downcase!
          string-reverse string-reverse! string-concatenate string-concatenate/shared
          string-append/shared string-concatenate-reverse string-concatenate-reverse/shared
          string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each-index xsubstring string-xcopy! string-replace
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?)
  (import (scheme base)
          (only (schwa keywords) case-lambda)
          (scheme char)
          (only (srfi 14) char-set:title-case char-set-contains?)
          (only (schwa core strings) concatenate-strings reverse-list->string)
          (schwa core srfi checks))
  (begin
    ;;> (string-null? string)
    ;;> Tests whether `string` has no characters.
    (define (string-null? s) (= (string-length s) 0))

    ;;> (string-tabulate procedure length)
    ;;> Returns a string of `length` characters, each what `procedure` gives for its index.
    (define (string-tabulate char-at size)
      (check-count 'string-tabulate size)
      (let ((s (make-string size)))
        (do ((i 0 (+ i 1))) ((= i size) s)
          (string-set! s i (char-at i)))))

    ;;> (string-concatenate strings)
    ;;> Returns a new string that joins those in the list `strings` end to end.
    (define (string-concatenate strings) (concatenate-strings 'string-concatenate strings))
    (define string-concatenate/shared string-concatenate)
    (define string-append/shared string-append)

    ;;> (string-concatenate-reverse strings [final [end]])
    ;;> Joins the list `strings` from last to first, followed by the string `final` up to its index `end`.
    (define string-concatenate-reverse
      (case-lambda
        ((strings)
         (check-list 'string-concatenate-reverse strings)
         (concatenate-strings 'string-concatenate-reverse (reverse strings)))
        ((strings final) (string-concatenate-reverse (cons final strings)))
        ((strings final end)
         (check-range 'string-concatenate-reverse 0 end (string-length final))
         (string-concatenate-reverse (cons (substring final 0 end) strings)))))

    (define string-concatenate-reverse/shared string-concatenate-reverse)

    ;;> (string-join strings [delimiter [grammar]])
    ;;> Joins the list `strings` with `delimiter`, by default a space, between them; a `grammar` of `'prefix`
    ;;> or `'suffix` puts it before or after each.
    (define string-join
      (case-lambda
        ((strings) (join strings " " 'infix))
        ((strings delimiter) (join strings delimiter 'infix))
        ((strings delimiter grammar) (join strings delimiter grammar))))

    (define (join strings delimiter grammar)
      (define (prefixed strings)
        (let loop ((rest (reverse strings)) (pieces '()))
          (if (pair? rest) (loop (cdr rest) (cons delimiter (cons (car rest) pieces))) pieces)))
      (check-list 'string-join strings)
      (check-string 'string-join delimiter)
      (concatenate-strings
       'string-join
       (case grammar
         ((infix strict-infix)
          (cond ((pair? strings) (cdr (prefixed strings)))
                ((eq? grammar 'infix) '())
                (else (raise-error 'string-join "strict-infix needs at least one string"))))
         ((prefix) (prefixed strings))
         ((suffix) (cdr (prefixed (append strings '("")))))
         (else (raise-mismatch 'string-join "expected infix, strict-infix, prefix or suffix" grammar)))))

    ;;> (substring/shared string [start [end]])
    ;;> Returns the characters of `string` from `start` up to `end`, always as a new string.
    (define-ranged (substring/shared s) (start end (string-length s))
      (substring s start end))

    ;; How many characters are left besides `count`.
    (define (spare who s count)
      (check-count who count)
      (when (> count (string-length s))
        (raise-mismatch who (string-append "expected a string of at least " (number->string count) " characters") s))
      (- (string-length s) count))

    ;;> (string-take string count)
    ;;> Returns a string of the first `count` characters of `string`.
    (define (string-take s count) (spare 'string-take s count) (substring s 0 count))
    ;;> (string-drop string count)
    ;;> Returns `string` without its first `count` characters.
    (define (string-drop s count) (spare 'string-drop s count) (string-copy s count))
    ;;> (string-take-right string count)
    ;;> Returns a string of the last `count` characters of `string`.
    (define (string-take-right s count) (string-copy s (spare 'string-take-right s count)))
    ;;> (string-drop-right string count)
    ;;> Returns `string` without its last `count` characters.
    (define (string-drop-right s count) (substring s 0 (spare 'string-drop-right s count)))

    (define (pad who left? s size fill start end)
      (check-range who start end (string-length s))
      (check-count who size)
      (check-char who fill)
      (let ((padded (make-string size fill)) (kept (min size (- end start))))
        (if left?
            (string-copy! padded (- size kept) s (- end kept) end)
            (string-copy! padded 0 s start (+ start kept)))
        padded))

    (define-syntax define-padder
      (syntax-rules ()
        ((_ name left?)
         (define name
           (case-lambda
             ((s size) (pad 'name left? s size #\space 0 (string-length s)))
             ((s size fill) (pad 'name left? s size fill 0 (string-length s)))
             ((s size fill start) (pad 'name left? s size fill start (string-length s)))
             ((s size fill start end) (pad 'name left? s size fill start end)))))))

    ;;> (string-pad string length [char [start [end]]])
    ;;> Returns `string` made `length` long by adding `char`, or spaces, on the left, or by cutting characters
    ;;> off there.
    (define-padder string-pad #t)
    ;;> (string-pad-right string length [char [start [end]]])
    ;;> Returns `string` made `length` long by adding `char`, or spaces, on the right, or by cutting
    ;;> characters off there.
    (define-padder string-pad-right #f)

    (define (update! change s start end)
      (do ((i start (+ i 1))) ((= i end))
        (string-set! s i (change (string-ref s i)))))

    ;;> (string-map! procedure string [start [end]])
    ;;> Replaces each character of `string` from `start` up to `end` with what `procedure` gives for it.
    (define-ranged (string-map! change s) (start end (string-length s)) (update! change s start end))
    ;;> (string-upcase! string [start [end]])
    ;;> Changes the letters of `string` from `start` up to `end` into capitals, one for one.
    (define-ranged (string-upcase! s) (start end (string-length s)) (update! char-upcase s start end))
    ;;> (string-downcase! string [start [end]])
    ;;> Changes the letters of `string` from `start` up to `end` into lower case, one for one.
    (define-ranged (string-downcase! s) (start end (string-length s)) (update! char-downcase s start end))

    (define (cased? char)
      (or (char-lower-case? char) (char-upper-case? char) (char-set-contains? char-set:title-case char)))

    ;; Title case is upper case, except for the Latin digraphs, which have a form of their own, and
    ;; Georgian, which has no capitals at the start of a word.
    (define (char-titlecase char)
      (let ((code (char->integer char)))
        (cond ((<= #x1C4 code #x1CC) (integer->char (+ #x1C5 (* 3 (quotient (- code #x1C4) 3)))))
              ((<= #x1F1 code #x1F3) #\x1F2)
              ((<= #x10D0 code #x10FF) char)
              (else (char-upcase char)))))

    ;;> (string-titlecase! string [start [end]])
    ;;> Changes `string` from `start` up to `end` so that only the first of each run of letters is a capital.
    (define-ranged (string-titlecase! s) (start end (string-length s))
      (let loop ((i start) (in-word? #f))
        (when (< i end)
          (let ((char (string-ref s i)))
            (string-set! s i (if in-word? (char-downcase char) (char-titlecase char)))
            (loop (+ i 1) (cased? char))))))

    ;;> (string-titlecase string [start [end]])
    ;;> Returns a copy of `string` from `start` up to `end` in which only the first of each run of letters is
    ;;> a capital.
    (define-ranged (string-titlecase s) (start end (string-length s))
      (let ((copy (string-copy s start end)))
        (string-titlecase! copy)
        copy))

    ;;> (string-reverse string [start [end]])
    ;;> Returns a new string of the characters of `string` from `start` up to `end`, last first.
    (define-ranged (string-reverse s) (start end (string-length s))
      (string-tabulate (lambda (i) (string-ref s (- end i 1))) (- end start)))

    ;;> (string-reverse! string [start [end]])
    ;;> Turns round the characters of `string` from `start` up to `end`, in place.
    (define-ranged (string-reverse! s) (start end (string-length s))
      (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
        (let ((char (string-ref s i)))
          (string-set! s i (string-ref s j))
          (string-set! s j char))))

    ;;> (string-fold combine initial string [start [end]])
    ;;> Calls `(combine char result)` on each character of `string` from the left, starting from `initial`,
    ;;> and returns the last result.
    (define-ranged (string-fold combine seed s) (start end (string-length s))
      (do ((i start (+ i 1)) (result seed (combine (string-ref s i) result)))
          ((= i end) result)))

    ;;> (string-fold-right combine initial string [start [end]])
    ;;> Calls `(combine char result)` on each character of `string` from the right, starting from `initial`,
    ;;> and returns the last result.
    (define-ranged (string-fold-right combine seed s) (start end (string-length s))
      (do ((i (- end 1) (- i 1)) (result seed (combine (string-ref s i) result)))
          ((< i start) result)))

    ;;> (string-for-each-index procedure string [start [end]])
    ;;> Calls `procedure` on each index of `string` from `start` up to `end`.
    (define-ranged (string-for-each-index visit s) (start end (string-length s))
      (do ((i start (+ i 1))) ((= i end))
        (visit i)))

    ;; `assemble` puts together the base, the characters from last to first, and the final string.
    (define-syntax define-unfolder
      (syntax-rules ()
        ((_ name assemble)
         (define name
           (case-lambda
             ((stop? char-of next seed) (name stop? char-of next seed ""))
             ((stop? char-of next seed base) (name stop? char-of next seed base (lambda (seed) "")))
             ((stop? char-of next seed base make-final)
              (let loop ((seed seed) (chars '()))
                (if (stop? seed)
                    (concatenate-strings 'name (assemble base chars (make-final seed)))
                    (let ((char (char-of seed)))
                      (check-char 'name char)
                      (loop (next seed) (cons char chars)))))))))))

    ;;> (string-unfold stop? char-of next seed [base [make-final]])
    ;;> Builds a string after `base` of `(char-of seed)`, moving on to `(next seed)` until `stop?` is true;
    ;;> `make-final` of the last seed ends it.
    (define-unfolder string-unfold
      (lambda (base chars final) (list base (reverse-list->string chars) final)))
    ;;> (string-unfold-right stop? char-of next seed [base [make-final]])
    ;;> Builds a string leftwards from `base` of `(char-of seed)`, moving on to `(next seed)` until `stop?` is
    ;;> true; `make-final` of the last seed opens it.
    (define-unfolder string-unfold-right
      (lambda (base chars final) (list final (list->string chars) base)))

    (define (replicate who s from options)
      (unless (exact-integer? from) (raise-mismatch who "expected an exact integer" from))
      (let*-values (((start end) (string-parse-final-start+end who s (if (pair? options) (cdr options) '())))
                    ((period) (- end start))
                    ((to) (if (pair? options) (car options) (+ from period))))
        (unless (and (exact-integer? to) (<= from to))
          (raise-mismatch who "expected an end that is not before the start" from to))
        (when (and (= period 0) (< from to))
          (raise-error who "cannot replicate an empty string"))
        (string-tabulate (lambda (i) (string-ref s (+ start (modulo (+ from i) period)))) (- to from))))

    ;;> (xsubstring string from [to [start [end]]])
    ;;> Returns the characters at `from` up to `to` of `string` repeated endlessly both ways; without `to`,
    ;;> that rotates it.
    (define (xsubstring s from . options) (replicate 'xsubstring s from options))

    ;;> (string-xcopy! target at string from [to [start [end]]])
    ;;> Copies what `xsubstring` gives for `string`, `from` and `to` into `target`, beginning at the index
    ;;> `at`.
    (define (string-xcopy! target at s from . options)
      (let ((text (replicate 'string-xcopy! s from options)))
        (check-room 'string-xcopy! at (string-length text) (string-length target))
        (string-copy! target at text)))

    ;;> (string-replace string insert from to [start [end]])
    ;;> Returns a copy of `string` with the part at `from` up to `to` replaced by `insert`, or by its part
    ;;> from `start` up to `end`.
    (define-ranged (string-replace s insert from to) (start end (string-length insert))
      (check-range 'string-replace from to (string-length s))
      (string-append (substring s 0 from) (substring insert start end) (string-copy s to)))

    ;;> (substring-spec-ok? string start end)
    ;;> Tests whether `string` is a string, and `start` and `end` mark a range within it.
    (define (substring-spec-ok? s start end)
      (and (string? s) (exact-integer? start) (exact-integer? end) (<= 0 start end (string-length s))))

    ;;> (check-substring-spec who string start end)
    ;;> Raises an error in the name of `who` unless `start` and `end` mark a range within `string`.
    ;; The SRFI lets `client` be a procedure, which has no name to report.
    (define (check-substring-spec client s start end)
      (let ((who (if (symbol? client) client 'check-substring-spec)))
        (unless (substring-spec-ok? s start end)
          (error (string-append (symbol->string who) ": expected a string and a range within it") s start end))))

    ;;> (string-parse-start+end who string arguments)
    ;;> Takes an optional start and end for `string` off the list `arguments`, and returns the rest, the start
    ;;> and the end.
    (define (string-parse-start+end client s arguments)
      (let* ((after-start (if (pair? arguments) (cdr arguments) '()))
             (start (if (pair? arguments) (car arguments) 0))
             (end (if (pair? after-start) (car after-start) (and (string? s) (string-length s)))))
        (check-substring-spec client s start end)
        (values (if (pair? after-start) (cdr after-start) '()) start end)))

    ;;> (string-parse-final-start+end who string arguments)
    ;;> Returns the start and end for `string` that the list `arguments` gives or leaves to default; more
    ;;> arguments are an error.
    (define (string-parse-final-start+end client s arguments)
      (let-values (((rest start end) (string-parse-start+end client s arguments)))
        (unless (null? rest)
          (raise-error (if (symbol? client) client 'string-parse-final-start+end) "too many arguments" rest))
        (values start end)))

    ;;> (let-string-start+end (start end [rest]) who string arguments body ...)
    ;;> Runs `body` with `start` and `end` bound to the optional range for `string` in the list `arguments`,
    ;;> and `rest` to what follows.
    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) client s arguments body ...)
         (let-values (((start end) (string-parse-final-start+end client s arguments))) body ...))
        ((_ (start end rest) client s arguments body ...)
         (let-values (((rest start end) (string-parse-start+end client s arguments))) body ...))))))
