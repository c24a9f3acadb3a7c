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
    (define (string-null? s) (= (string-length s) 0))

    (define (string-tabulate char-at size)
      (check-count 'string-tabulate size)
      (let ((s (make-string size)))
        (do ((i 0 (+ i 1))) ((= i size) s)
          (string-set! s i (char-at i)))))

    (define (string-concatenate strings) (concatenate-strings 'string-concatenate strings))
    (define string-concatenate/shared string-concatenate)
    (define string-append/shared string-append)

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

    (define-ranged (substring/shared s) (start end (string-length s))
      (substring s start end))

    ;; How many characters are left besides `count`.
    (define (spare who s count)
      (check-count who count)
      (when (> count (string-length s))
        (raise-mismatch who (string-append "expected a string of at least " (number->string count) " characters") s))
      (- (string-length s) count))

    (define (string-take s count) (spare 'string-take s count) (substring s 0 count))
    (define (string-drop s count) (spare 'string-drop s count) (string-copy s count))
    (define (string-take-right s count) (string-copy s (spare 'string-take-right s count)))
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

    (define-padder string-pad #t)
    (define-padder string-pad-right #f)

    (define (update! change s start end)
      (do ((i start (+ i 1))) ((= i end))
        (string-set! s i (change (string-ref s i)))))

    (define-ranged (string-map! change s) (start end (string-length s)) (update! change s start end))
    (define-ranged (string-upcase! s) (start end (string-length s)) (update! char-upcase s start end))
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

    (define-ranged (string-titlecase! s) (start end (string-length s))
      (let loop ((i start) (in-word? #f))
        (when (< i end)
          (let ((char (string-ref s i)))
            (string-set! s i (if in-word? (char-downcase char) (char-titlecase char)))
            (loop (+ i 1) (cased? char))))))

    (define-ranged (string-titlecase s) (start end (string-length s))
      (let ((copy (string-copy s start end)))
        (string-titlecase! copy)
        copy))

    (define-ranged (string-reverse s) (start end (string-length s))
      (string-tabulate (lambda (i) (string-ref s (- end i 1))) (- end start)))

    (define-ranged (string-reverse! s) (start end (string-length s))
      (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
        (let ((char (string-ref s i)))
          (string-set! s i (string-ref s j))
          (string-set! s j char))))

    (define-ranged (string-fold combine seed s) (start end (string-length s))
      (do ((i start (+ i 1)) (result seed (combine (string-ref s i) result)))
          ((= i end) result)))

    (define-ranged (string-fold-right combine seed s) (start end (string-length s))
      (do ((i (- end 1) (- i 1)) (result seed (combine (string-ref s i) result)))
          ((< i start) result)))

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

    (define-unfolder string-unfold
      (lambda (base chars final) (list base (reverse-list->string chars) final)))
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

    (define (xsubstring s from . options) (replicate 'xsubstring s from options))

    (define (string-xcopy! target at s from . options)
      (let ((text (replicate 'string-xcopy! s from options)))
        (check-room 'string-xcopy! at (string-length text) (string-length target))
        (string-copy! target at text)))

    (define-ranged (string-replace s insert from to) (start end (string-length insert))
      (check-range 'string-replace from to (string-length s))
      (string-append (substring s 0 from) (substring insert start end) (string-copy s to)))

    (define (substring-spec-ok? s start end)
      (and (string? s) (exact-integer? start) (exact-integer? end) (<= 0 start end (string-length s))))

    ;; The SRFI lets `client` be a procedure, which has no name to report.
    (define (check-substring-spec client s start end)
      (let ((who (if (symbol? client) client 'check-substring-spec)))
        (unless (substring-spec-ok? s start end)
          (error (string-append (symbol->string who) ": expected a string and a range within it") s start end))))

    (define (string-parse-start+end client s arguments)
      (let* ((after-start (if (pair? arguments) (cdr arguments) '()))
             (start (if (pair? arguments) (car arguments) 0))
             (end (if (pair? after-start) (car after-start) (and (string? s) (string-length s)))))
        (check-substring-spec client s start end)
        (values (if (pair? after-start) (cdr after-start) '()) start end)))

    (define (string-parse-final-start+end client s arguments)
      (let-values (((rest start end) (string-parse-start+end client s arguments)))
        (unless (null? rest)
          (raise-error (if (symbol? client) client 'string-parse-final-start+end) "too many arguments" rest))
        (values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) client s arguments body ...)
         (let-values (((start end) (string-parse-final-start+end client s arguments))) body ...))
        ((_ (start end rest) client s arguments body ...)
         (let-values (((rest start end) (string-parse-start+end client s arguments))) body ...))))))
