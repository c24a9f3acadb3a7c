;; Regular expressions, written as lists.
(define-library (srfi 115)
  (export regexp regexp? valid-sre? rx regexp->sre char-set->sre
          regexp-matches regexp-matches? regexp-search regexp-fold regexp-extract regexp-split
          regexp-partition regexp-replace regexp-replace-all
          regexp-match? regexp-match-count regexp-match-submatch regexp-match-submatch-start
          regexp-match-submatch-end regexp-match->list)
  (import (scheme base) (scheme case-lambda) (only (srfi 1) fold list-tabulate)
          (only (srfi 13) string-concatenate-reverse) (schwa core srfi checks)
          (only (schwa core srfi char-sets) bounds-of)
          (only (schwa core regex parser) pattern-groups pattern-names) (schwa core regex matcher))
  (begin
    ;;> (regexp sre)
    ;;> Compiles `sre`, a regular expression written as a list such as `(+ alpha)`, and returns the regexp. A
    ;;> regexp is returned as it is.
    (define (regexp re) (if (regexp? re) re (compile-sre 'regexp re)))

    ;;> (rx sre ...)
    ;;> Compiles the regular expressions, in sequence, into a regexp. They are quasiquoted, so a comma inserts
    ;;> a value.
    (define-syntax rx
      (syntax-rules ()
        ((_ sre ...) (as-regexp 'rx `(: sre ...)))))

    ;;> (valid-sre? object)
    ;;> Tells whether `regexp` would accept `object`.
    (define (valid-sre? object)
      (guard (condition ((error-object? condition) #f))
        (regexp? (regexp object))))

    ;;> (regexp->sre re)
    ;;> Returns a copy of the list notation from which the regexp `re` was made.
    (define (regexp->sre re) (copy-sre (regexp-source (as-regexp 'regexp->sre re))))

    ;;> (char-set->sre set)
    ;;> Returns a regular expression that matches one character of the char-set `set`, written as plain
    ;;> ranges.
    (define (char-set->sre set)
      (let ((bounds (bounds-of 'char-set->sre set)))
        (list '/ (list->string
                  (list-tabulate (vector-length bounds)
                                 (lambda (i) (integer->char (- (vector-ref bounds i) (remainder i 2)))))))))

    ;;> (regexp-match? object)
    ;;> Tells whether `object` is a match, as `regexp-search` and `regexp-matches` return.
    (define-record-type regexp-match
      (make-match text slots %regexp)
      regexp-match?
      (text match-text)
      (slots match-slots)
      (%regexp match-regexp))

    (define (match-start match) (vector-ref (match-slots match) 0))
    (define (match-end match) (vector-ref (match-slots match) 1))

    ;; Defines a procedure of a regexp or SRE, a string and more, and then a range whose end may be #f.
    (define-syntax define-matcher
      (syntax-rules ()
        ((_ (name re text more ...) (start end) body ...)
         (define name
           (case-lambda
             ((re text more ...) (name re text more ... 0 #f))
             ((re text more ... start) (name re text more ... start #f))
             ((re text more ... start end)
              (let ((re (as-regexp 'name re)) (end (checked-end 'name text start end)))
                body ...)))))))

    (define (checked-end who text start end)
      (check-string who text)
      (let ((end (or end (string-length text))))
        (check-range who start end (string-length text))
        end))

    ;;> (regexp-matches re text [start [end]])
    ;;> Returns a match if `re` matches the whole of `text` from `start` up to `end`, and otherwise #f.
    (define-matcher (regexp-matches re text) (start end)
      (let ((slots (whole-slots re text start end)))
        (and slots (make-match text slots re))))

    ;;> (regexp-matches? re text [start [end]])
    ;;> Tells whether `re` matches the whole of `text` from `start` up to `end`, without recording submatches.
    (define-matcher (regexp-matches? re text) (start end) (matches-whole? re text start end))

    (define (search re text from start end)
      (let ((slots (search-slots re text from start end)))
        (and slots (make-match text slots re))))

    ;;> (regexp-search re text [start [end]])
    ;;> Returns the leftmost match of `re` in `text` between `start` and `end`, or #f.
    (define-matcher (regexp-search re text) (start end) (search re text start start end))

    ;; The match after `previous`, which may be #f. An empty match cannot touch the one before.
    (define (next-match re text previous start end)
      (let* ((from (if previous (match-end previous) start))
             (match (search re text from start end)))
        (if (and previous match (= (match-end match) from))
            (and (< from end) (search re text (+ from 1) start end))
            match)))

    (define (fold-matches re text start end combine seed finish)
      (let loop ((previous #f) (from start) (seed seed))
        (let ((match (next-match re text previous start end)))
          (if match
              (loop match (match-end match) (combine from match text seed))
              (finish from #f text seed)))))

    ;;> (regexp-fold re combine seed text [finish [start [end]]])
    ;;> Calls `(combine from match text seed)` on each match of `re` for the next seed, where the first
    ;;> argument is the end of the match before. Returns the last seed, or what `finish` makes of it when
    ;;> called likewise with #f as the match.
    (define regexp-fold
      (case-lambda
        ((re combine seed text) (regexp-fold re combine seed text (lambda (from match text seed) seed)))
        ((re combine seed text finish) (regexp-fold re combine seed text finish 0 #f))
        ((re combine seed text finish start) (regexp-fold re combine seed text finish start #f))
        ((re combine seed text finish start end)
         (check-procedure 'regexp-fold combine)
         (check-procedure 'regexp-fold finish)
         (fold-matches (as-regexp 'regexp-fold re) text start (checked-end 'regexp-fold text start end)
                       combine seed finish))))

    ;; Cuts the text at each match that is not empty. Gives (finish rest pieces), with the pieces last first.
    (define (cut re text start end gaps? matches? finish)
      (let loop ((previous #f) (from start) (pieces '()))
        (let ((match (next-match re text previous start end)))
          (cond ((not match) (finish (substring text from end) pieces))
                ((= (match-start match) (match-end match)) (loop match from pieces))
                (else
                 (let ((pieces (if gaps? (cons (substring text from (match-start match)) pieces) pieces)))
                   (loop match (match-end match) (if matches? (cons (submatch match 0) pieces) pieces))))))))

    ;;> (regexp-extract re text [start [end]])
    ;;> Returns a list of the substrings of `text` that `re` matches, leaving out empty ones.
    (define-matcher (regexp-extract re text) (start end)
      (cut re text start end #f #t (lambda (rest pieces) (reverse pieces))))

    ;;> (regexp-split re text [start [end]])
    ;;> Cuts `text` at each non-empty match of `re`, and returns a list of the strings in between.
    (define-matcher (regexp-split re text) (start end)
      (cut re text start end #t #f (lambda (rest pieces) (reverse (cons rest pieces)))))

    ;;> (regexp-partition re text [start [end]])
    ;;> Cuts `text` into a list of strings that by turns do not and do match `re`. The first does not, so it
    ;;> may be empty.
    (define-matcher (regexp-partition re text) (start end)
      (cut re text start end #t #t
           (lambda (rest pieces)
             (reverse (if (and (string=? rest "") (pair? pieces)) pieces (cons rest pieces))))))

    ;; Adds the text before a match, and what replaces the match, to a reversed list of strings.
    (define (add-replacement who match replacement from start end pieces)
      (define text (match-text match))
      (define (add part pieces)
        (cons (cond ((string? part) part)
                    ((procedure? part) (let ((result (part match))) (check-string who result) result))
                    ((eq? part 'pre) (substring text start (match-start match)))
                    ((eq? part 'post) (substring text (match-end match) end))
                    (else (or (submatch match (group-of who match part)) "")))
              pieces))
      (fold add
            (cons (substring text from (match-start match)) pieces)
            (if (list? replacement) replacement (list replacement))))

    ;;> (regexp-replace re text replacement [start [end [count]]])
    ;;> Returns `text` with one match of `re` replaced: the first, or the one after `count` others.
    ;;> `replacement` is a string, a submatch's number or name, `'pre`, `'post`, a procedure of the match, or
    ;;> a list of those.
    (define regexp-replace
      (case-lambda
        ((re text replacement) (regexp-replace re text replacement 0 #f 0))
        ((re text replacement start) (regexp-replace re text replacement start #f 0))
        ((re text replacement start end) (regexp-replace re text replacement start end 0))
        ((re text replacement start end count)
         (check-count 'regexp-replace count)
         (let ((re (as-regexp 'regexp-replace re)) (end (checked-end 'regexp-replace text start end)))
           (let loop ((match (next-match re text #f start end)) (count count))
             (cond ((not match) (substring text start end))
                   ((> count 0) (loop (next-match re text match start end) (- count 1)))
                   (else (string-concatenate-reverse
                          (add-replacement 'regexp-replace match replacement start start end '())
                          (substring text (match-end match) end)))))))))

    ;;> (regexp-replace-all re text replacement [start [end]])
    ;;> Returns `text` with every match of `re` replaced. `replacement` is a string, a submatch's number or
    ;;> name, `'pre`, `'post`, a procedure of the match, or a list of those.
    (define-matcher (regexp-replace-all re text replacement) (start end)
      (fold-matches re text start end
                    (lambda (from match text pieces)
                      (add-replacement 'regexp-replace-all match replacement from start end pieces))
                    '()
                    (lambda (from match text pieces)
                      (string-concatenate-reverse pieces (substring text from end)))))

    (define (pattern-of who match)
      (unless (regexp-match? match) (raise-mismatch who "expected a regexp match" match))
      (regexp-pattern (match-regexp match)))

    (define (group-start match group) (vector-ref (match-slots match) (* 2 group)))
    (define (group-end match group) (vector-ref (match-slots match) (+ (* 2 group) 1)))

    (define (submatch match group)
      (and (group-start match group)
           (substring (match-text match) (group-start match group) (group-end match group))))

    ;; Of the groups that share a name, the first that matched.
    (define (group-of who match field)
      (let ((pattern (pattern-of who match)))
        (or (if (exact-integer? field)
                (and (<= 0 field (pattern-groups pattern)) field)
                (fold (lambda (entry found)
                        (if (and (eq? (car entry) field) (or (not found) (group-start match (cdr entry))))
                            (cdr entry)
                            found))
                      #f
                      (pattern-names pattern)))
            (raise-error who "there is no such submatch" field))))

    ;;> (regexp-match-count match)
    ;;> Returns how many submatches the pattern of `match` has, not counting the whole.
    (define (regexp-match-count match) (pattern-groups (pattern-of 'regexp-match-count match)))

    ;;> (regexp-match-submatch match field)
    ;;> Returns the string of the submatch with the number or name `field`, or #f if it took no part. Number 0
    ;;> is the whole match.
    (define (regexp-match-submatch match field)
      (submatch match (group-of 'regexp-match-submatch match field)))

    ;;> (regexp-match-submatch-start match field)
    ;;> Returns the index in the text at which the submatch with the number or name `field` starts, or #f if
    ;;> it took no part.
    (define (regexp-match-submatch-start match field)
      (group-start match (group-of 'regexp-match-submatch-start match field)))

    ;;> (regexp-match-submatch-end match field)
    ;;> Returns the index in the text just after the submatch with the number or name `field`, or #f if it
    ;;> took no part.
    (define (regexp-match-submatch-end match field)
      (group-end match (group-of 'regexp-match-submatch-end match field)))

    ;;> (regexp-match->list match)
    ;;> Returns a list of the whole matched string and then each submatch, with #f for one that took no part.
    (define (regexp-match->list match)
      (list-tabulate (+ (pattern-groups (pattern-of 'regexp-match->list match)) 1)
                     (lambda (group) (submatch match group))))))
