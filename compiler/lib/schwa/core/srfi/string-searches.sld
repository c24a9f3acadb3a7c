;; SRFI 13: searching for characters and substrings, and what is built on that.
(define-library (schwa core srfi string-searches)
  (export string-index string-index-right string-skip string-skip-right string-count
          string-any string-every string-trim string-trim-right string-trim-both
          string-filter string-delete string-tokenize string-contains
          make-kmp-restart-vector kmp-step string-kmp-partial-search
          substring-index)
  (import (scheme base)
          (only (schwa keywords) case-lambda)
          (only (scheme char) char-whitespace?)
          (only (srfi 14) char-set:graphic)
          (schwa core srfi checks)
          (schwa core srfi char-sets))
  (begin
    ;; A criterion is a character, a predicate or a char-set. Inlined, these tests fold away.
    (define (check-criterion who criterion)
      (unless (or (char? criterion) (procedure? criterion) (char-set? criterion))
        (raise-mismatch who "expected a character, a char-set or a predicate" criterion)))

    (define (meets criterion char)
      (cond ((char? criterion) (eq? criterion char))
            ((procedure? criterion) (criterion char))
            (else (char-set-contains? criterion char))))

    ;; The first or last index at which meeting the criterion is `wanted`.
    (define (scan-up who s criterion wanted start end)
      (check-criterion who criterion)
      (let loop ((i start))
        (and (< i end)
             (if (eq? (not (meets criterion (string-ref s i))) wanted) (loop (+ i 1)) i))))

    (define (scan-down who s criterion wanted start end)
      (check-criterion who criterion)
      (let loop ((i (- end 1)))
        (and (>= i start)
             (if (eq? (not (meets criterion (string-ref s i))) wanted) (loop (- i 1)) i))))

    ;;> (string-index string test [start [end]])
    ;;> Returns the index of the first character of `string` that matches `test`, a character, char-set or
    ;;> predicate, or `#f`.
    (define-ranged (string-index s criterion) (start end (string-length s))
      (scan-up 'string-index s criterion #t start end))
    ;;> (string-skip string test [start [end]])
    ;;> Returns the index of the first character of `string` that does not match `test`, a character, char-set
    ;;> or predicate, or `#f`.
    (define-ranged (string-skip s criterion) (start end (string-length s))
      (scan-up 'string-skip s criterion #f start end))
    ;;> (string-index-right string test [start [end]])
    ;;> Returns the index of the last character of `string` that matches `test`, a character, char-set or
    ;;> predicate, or `#f`.
    (define-ranged (string-index-right s criterion) (start end (string-length s))
      (scan-down 'string-index-right s criterion #t start end))
    ;;> (string-skip-right string test [start [end]])
    ;;> Returns the index of the last character of `string` that does not match `test`, a character, char-set
    ;;> or predicate, or `#f`.
    (define-ranged (string-skip-right s criterion) (start end (string-length s))
      (scan-down 'string-skip-right s criterion #f start end))

    ;;> (string-count string test [start [end]])
    ;;> Returns how many characters of `string` match `test`, a character, char-set or predicate.
    (define-ranged (string-count s criterion) (start end (string-length s))
      (check-criterion 'string-count criterion)
      (do ((i start (+ i 1))
           (total 0 (if (meets criterion (string-ref s i)) (+ total 1) total)))
          ((= i end) total)))

    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define-ranged (name criterion s) (start end (string-length s))
           (check-criterion 'name criterion)
           (let loop ((i start))
             (cond ((= i end) (join))
                   ((= (+ i 1) end) (meets criterion (string-ref s i)))
                   (else (join (meets criterion (string-ref s i)) (loop (+ i 1))))))))))

    ;;> (string-any test string [start [end]])
    ;;> Returns the first true result of `test`, a character, char-set or predicate, on the characters of
    ;;> `string`, or `#f`.
    (define-quantifier string-any or)
    ;;> (string-every test string [start [end]])
    ;;> Returns `#f` if a character of `string` fails `test`, a character, char-set or predicate, and
    ;;> otherwise a true value.
    (define-quantifier string-every and)

    ;; Defines a procedure of a string, an optional criterion and an optional range.
    (define-syntax define-splitter
      (syntax-rules ()
        ((_ (name s (criterion default) start end) body ...)
         (define name
           (case-lambda
             ((s) (name s default 0 (string-length s)))
             ((s criterion) (name s criterion 0 (string-length s)))
             ((s criterion start) (name s criterion start (string-length s)))
             ((s criterion start end)
              (check-range 'name start end (string-length s))
              body ...))))))

    ;;> (string-trim string [test [start [end]]])
    ;;> Returns `string` without the whitespace, or the characters that match `test`, at its front.
    (define-splitter (string-trim s (criterion char-whitespace?) start end)
      (substring s (or (scan-up 'string-trim s criterion #f start end) end) end))

    (define (trim-end who s criterion start end)
      (let ((last (scan-down who s criterion #f start end)))
        (substring s start (if last (+ last 1) start))))

    ;;> (string-trim-right string [test [start [end]]])
    ;;> Returns `string` without the whitespace, or the characters that match `test`, at its end.
    (define-splitter (string-trim-right s (criterion char-whitespace?) start end)
      (trim-end 'string-trim-right s criterion start end))

    ;;> (string-trim-both string [test [start [end]]])
    ;;> Returns `string` without the whitespace, or the characters that match `test`, at either end.
    (define-splitter (string-trim-both s (criterion char-whitespace?) start end)
      (trim-end 'string-trim-both s criterion
                (or (scan-up 'string-trim-both s criterion #f start end) end)
                end))

    ;;> (string-tokenize string [test [start [end]]])
    ;;> Returns a list of the words of `string`: its runs of visible characters, or of those that match
    ;;> `test`.
    (define-splitter (string-tokenize s (criterion char-set:graphic) start end)
      (let loop ((end end) (tokens '()))
        (let ((last (scan-down 'string-tokenize s criterion #t start end)))
          (if last
              (let* ((gap (scan-down 'string-tokenize s criterion #f start last))
                     (from (if gap (+ gap 1) start)))
                (loop from (cons (substring s from (+ last 1)) tokens)))
              tokens))))

    (define (select who s criterion wanted start end)
      (check-criterion who criterion)
      (let ((kept (make-string (- end start))))
        (let loop ((i start) (size 0))
          (if (= i end)
              (substring kept 0 size)
              (let ((char (string-ref s i)))
                (if (eq? (not (meets criterion char)) wanted)
                    (loop (+ i 1) size)
                    (begin (string-set! kept size char) (loop (+ i 1) (+ size 1)))))))))

    ;;> (string-filter test string [start [end]])
    ;;> Returns a string of the characters of `string` that match `test`, a character, char-set or predicate.
    (define-ranged (string-filter criterion s) (start end (string-length s))
      (select 'string-filter s criterion #t start end))
    ;;> (string-delete test string [start [end]])
    ;;> Returns `string` without the characters that match `test`, a character, char-set or predicate.
    (define-ranged (string-delete criterion s) (start end (string-length s))
      (select 'string-delete s criterion #f start end))

    ;; Up to this length, trying a pattern at every index beats building a restart vector.
    (define short-pattern 8)

    (define (substring-index text pattern start end from to)
      (let ((size (- to from)))
        (cond ((= size 0) start)
              ((> size (- end start)) #f)
              ((<= size short-pattern)
               (let ((lead (string-ref pattern from)) (last (- end size)))
                 (let try ((i start))
                   (cond ((> i last) #f)
                         ((eq? (string-ref text i) lead)
                          (let match ((j 1))
                            (cond ((= j size) i)
                                  ((eq? (string-ref text (+ i j)) (string-ref pattern (+ from j)))
                                   (match (+ j 1)))
                                  (else (try (+ i 1))))))
                         (else (try (+ i 1)))))))
              (else
               (let ((restarts (restart-vector pattern eq? from to)))
                 (let loop ((i start) (matched 0))
                   (cond ((= matched size) (- i size))
                         ((= i end) #f)
                         ((eq? (string-ref text i) (string-ref pattern (+ from matched)))
                          (loop (+ i 1) (+ matched 1)))
                         ((= matched 0) (loop (+ i 1) 0))
                         (else (loop i (vector-ref restarts matched))))))))))

    ;;> (string-contains string pattern [start1 [end1 [start2 [end2]]]])
    ;;> Returns the index at which `pattern` first begins in `string`, or `#f` if it does not occur.
    (define-doubly-ranged (string-contains text pattern) (start end from to)
      (substring-index text pattern start end from to))

    ;; Knuth-Morris-Pratt. Entry i is the length of the longest proper prefix of the pattern's first
    ;; i characters that is also their suffix, and entry 0 is -1.
    (define (restart-vector pattern same? from to)
      (let ((restarts (make-vector (- to from) -1)))
        (let loop ((i 1) (border 0))
          (when (< i (- to from))
            (vector-set! restarts i border)
            (loop (+ i 1) (kmp-step pattern restarts (string-ref pattern (+ from i)) border same? from))))
        restarts))

    ;;> (make-kmp-restart-vector pattern [same? [start [end]]])
    ;;> Returns the table that tells a Knuth-Morris-Pratt search for `pattern` how much is still matched after
    ;;> a mismatch.
    (define-splitter (make-kmp-restart-vector pattern (same? char=?) from to)
      (restart-vector pattern same? from to))

    ;;> (kmp-step pattern restarts char matched same? start)
    ;;> Returns how many characters of `pattern` are matched once `char` follows a match of `matched`, using
    ;;> the table `restarts`.
    (define (kmp-step pattern restarts char matched same? from)
      (let retry ((matched matched))
        (if (same? char (string-ref pattern (+ from matched)))
            (+ matched 1)
            (let ((shorter (vector-ref restarts matched)))
              (cond ((< shorter 0) 0)
                    ((< shorter matched) (retry shorter))
                    (else (raise-mismatch 'kmp-step "expected a restart vector" restarts)))))))

    ;;> (string-kmp-partial-search pattern restarts string matched [same? [pattern-start [start [end]]]])
    ;;> Goes on with a search for `pattern` through `string`, and returns the negated index after a full
    ;;> match, or else how much is matched at the end.
    (define (string-kmp-partial-search pattern restarts text matched . options)
      (let ((options (list->vector options)))
        (define (option i default) (if (< i (vector-length options)) (vector-ref options i) default))
        (when (> (vector-length options) 4)
          (raise-mismatch 'string-kmp-partial-search "expected at most 8 arguments"))
        (let ((start (option 2 0)) (end (option 3 (string-length text)))
              (same? (option 0 char=?)) (from (option 1 0)))
          (check-range 'string-kmp-partial-search start end (string-length text))
          (let loop ((i start) (matched matched))
            (cond ((= matched (vector-length restarts)) (- i))
                  ((= i end) matched)
                  (else (loop (+ i 1) (kmp-step pattern restarts (string-ref text i) matched same? from))))))))))
