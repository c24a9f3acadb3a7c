(define-library (schwa core strings)
  (export make-string string substring string-copy string-append string-copy! string-fill!
          string->list list->string string-map string-for-each
          string=? string<? string>? string<=? string>=?
          reverse-list->string concatenate-strings)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core equality)
          (schwa core lists) (schwa core sequences))
  (begin
    ;;> (make-string length [char])
    ;;> Returns a new string of `length` characters, each `char` or else a space.
    (define make-string
      (case-lambda
        ((length) (make-string length #\space))
        ((length fill) (check-count 'make-string length) (%make-string length fill))))

    ;;> (string char ...)
    ;;> Returns a new string of the characters.
    (define string
      (case-lambda
        ((char) (%make-string 1 char))
        (chars (chars->string 'string chars))))

    ;;> (list->string chars)
    ;;> Returns a new string of the characters in the list `chars`.
    (define (list->string chars) (chars->string 'list->string chars))
    ;;> (reverse-list->string chars)
    ;;> Returns a new string of the characters in the list `chars`, last first.
    (define (reverse-list->string chars) (list->string (reverse chars)))

    (define (chars->string who chars)
      (walk-list (next pair chars)
        (begin (check-char who (%car pair)) (next))
        (%list->string chars)
        (mismatch-as who "expected a list" chars)))

    ;;> (string->list string [start [end]])
    ;;> Returns a list of the characters of `string` from `start` up to `end`.
    (define-ranged (string->list text) (start end (string-length text))
      (range->list %string-ref text start end))

    ;;> (substring string [start [end]])
    ;;> Returns a new string of the characters of `string` from the index `start` up to, but not including,
    ;;> `end`.
    (define-ranged (substring text) (start end (string-length text)) (%substring text start end))
    ;;> (string-copy string [start [end]])
    ;;> Returns a new string, which may be changed, of the characters of `string` from `start` up to `end`.
    (define-ranged (string-copy text) (start end (string-length text)) (%substring text start end))

    ;;> (string-append string ...)
    ;;> Returns a new string that joins the arguments end to end.
    (define string-append
      (case-lambda
        ((a b) (%string-append a b))
        (strings (concatenate-strings 'string-append strings))))

    (define (concatenate-strings who strings)
      (walk-list (next pair strings)
        (begin (check-string who (%car pair)) (next))
        (%string-concatenate strings)
        (mismatch-as who "expected a list" strings)))

    ;;> (string-copy! target at source [start [end]])
    ;;> Copies the characters of `source` from `start` up to `end` into the string `target`, beginning at the
    ;;> index `at`.
    (define-ranged (string-copy! target at source) (start end (string-length source))
      (check-mutable-string 'string-copy! target)
      (check-room 'string-copy! at (%fx- end start) (%length target))
      (%string-copy! target at source start end))

    ;;> (string-fill! string char [start [end]])
    ;;> Stores `char` at every index of `string` from `start` up to `end`.
    (define-ranged (string-fill! text fill) (start end (string-length text))
      (check-mutable-string 'string-fill! text)
      (%string-fill! text fill start end))

    ;;> (string=? string1 string2 ...)
    ;;> Tests whether all the strings have the same characters.
    (define-comparison (string=? a b)
      (and (%fx= (string-length a) (string-length b)) (%fx= (%string-compare a b) 0)))
    ;;> (string<? string1 string2 ...)
    ;;> Tests whether each string sorts before the next, by code points, so that capitals come before small
    ;;> letters.
    (define-comparison (string<? a b) (%fx< (%string-compare a b) 0))
    ;;> (string>? string1 string2 ...)
    ;;> Tests whether each string sorts after the next, by code points.
    (define-comparison (string>? a b) (%fx> (%string-compare a b) 0))
    ;;> (string<=? string1 string2 ...)
    ;;> Tests whether no string sorts after the next, by code points.
    (define-comparison (string<=? a b) (%fx<= (%string-compare a b) 0))
    ;;> (string>=? string1 string2 ...)
    ;;> Tests whether no string sorts before the next, by code points.
    (define-comparison (string>=? a b) (%fx>= (%string-compare a b) 0))

    ;;> (string-for-each procedure string1 string2 ...)
    ;;> (string-for-each procedure string start [end])
    ;;> Calls `procedure` for its effects on the strings' characters at each index in order, or on those of
    ;;> `string` from `start` up to `end`.
    ;; After the string come further strings, as in R7RS, or a range, as in SRFI 13.
    (define string-for-each
      (case-lambda
        ((f text)
         (check-string 'string-for-each text)
         (do ((end (%length text)) (index 0 (%fx+ index 1)))
             ((%fx>= index end))
           (f (%string-ref text index))))
        ((f text . more)
         (fold-chars 'string-for-each f (lambda (value nothing) nothing) (if #f #f) text more))))

    ;;> (string-map procedure string1 string2 ...)
    ;;> (string-map procedure string start [end])
    ;;> Returns a string of the characters that `procedure` gives for the strings' characters at each index,
    ;;> or for those of `string` from `start` up to `end`.
    (define string-map
      (case-lambda
        ((f text)
         (check-string 'string-map text)
         (let loop ((end (%length text)) (index 0) (chars '()))
           (if (%fx< index end)
               (loop end (%fx+ index 1) (cons (f (%string-ref text index)) chars))
               (chars->string 'string-map (reverse chars)))))
        ((f text . more)
         (chars->string 'string-map (reverse (fold-chars 'string-map f cons '() text more))))))

    (define (fold-chars who f combine initial text more)
      (define (fold strings start end)
        (do ((index start (%fx+ index 1))
             (result initial (combine (%apply f (elements-at strings index)) result)))
            ((%fx= index end) result)))
      (check-string who text)
      (if (and (fixnum? (%car more)) (%fx<= (length more) 2))
          (let ((end (if (pair? (%cdr more)) (cadr more) (%length text))))
            (check-range who (%car more) end (%length text))
            (fold (list text) (%car more) end))
          (let ((strings (cons text more)))
            (fold strings 0 (shortest-length who check-string strings)))))))

;; Local Variables:
;; eval: (put 'walk-list 'scheme-indent-function 1)
;; End:
