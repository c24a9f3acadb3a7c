;; SRFI 135: comparing, searching and splitting texts.
(define-library (schwa core containers text-searches)
  (export textual=? textual<? textual>? textual<=? textual>=? textual-ci=? textual-ci<? textual-ci>?
          textual-ci<=? textual-ci>=? textual-every textual-any textual-count textual-index
          textual-index-right textual-skip textual-skip-right textual-prefix-length textual-suffix-length
          textual-prefix? textual-suffix? textual-contains textual-contains-right textual-split)
  (import (scheme base) (scheme case-lambda) (scheme char) (srfi 13)
          (schwa core containers checks)
          (schwa core containers texts))
  (begin
    (define (compare related? a b more)
      (chain-holds? related? (as-string a) (map as-string (cons b more))))

    ;;> (textual=? a b c ...)
    ;;> Tells whether the texts or strings all have the same characters.
    (define (textual=? a b . more) (compare string=? a b more))
    ;;> (textual<? a b c ...)
    ;;> Tells whether each text or string sorts before the next, by character codes.
    (define (textual<? a b . more) (compare string<? a b more))
    ;;> (textual>? a b c ...)
    ;;> Tells whether each text or string sorts after the next, by character codes.
    (define (textual>? a b . more) (compare string>? a b more))
    ;;> (textual<=? a b c ...)
    ;;> Tells whether each text or string equals the next or sorts before it, by character codes.
    (define (textual<=? a b . more) (compare string<=? a b more))
    ;;> (textual>=? a b c ...)
    ;;> Tells whether each text or string equals the next or sorts after it, by character codes.
    (define (textual>=? a b . more) (compare string>=? a b more))
    ;;> (textual-ci=? a b c ...)
    ;;> Tells whether the texts or strings are all the same but for case.
    (define (textual-ci=? a b . more) (compare string-ci=? a b more))
    ;;> (textual-ci<? a b c ...)
    ;;> Tells whether each text or string sorts before the next, ignoring case.
    (define (textual-ci<? a b . more) (compare string-ci<? a b more))
    ;;> (textual-ci>? a b c ...)
    ;;> Tells whether each text or string sorts after the next, ignoring case.
    (define (textual-ci>? a b . more) (compare string-ci>? a b more))
    ;;> (textual-ci<=? a b c ...)
    ;;> Tells whether each text or string equals the next or sorts before it, ignoring case.
    (define (textual-ci<=? a b . more) (compare string-ci<=? a b more))
    ;;> (textual-ci>=? a b c ...)
    ;;> Tells whether each text or string equals the next or sorts after it, ignoring case.
    (define (textual-ci>=? a b . more) (compare string-ci>=? a b more))

    ;;> (textual-every test textual [start [end]])
    ;;> Returns #f as soon as `test` does on a character of `textual`, and otherwise its last result, or #t if
    ;;> there were none.
    (define-textual (textual-every test textual) (textual storage start end)
      (string-every test storage start end))

    ;;> (textual-any test textual [start [end]])
    ;;> Returns the first true result of `test` on a character of `textual`, or #f.
    (define-textual (textual-any test textual) (textual storage start end)
      (string-any test storage start end))

    ;;> (textual-count textual wanted? [start [end]])
    ;;> Returns how many characters of `textual` pass `wanted?`.
    (define-textual (textual-count textual wanted?) (textual storage start end)
      (string-count storage wanted? start end))

    (define (index-in textual index) (and index (- index (offset-of textual))))

    (define-syntax define-search
      (syntax-rules ()
        ((_ name search)
         (define-textual (name textual test) (textual storage start end)
           (index-in textual (search storage test start end))))))

    ;;> (textual-index textual test [start [end]])
    ;;> Returns the index of the first character of `textual` that passes `test`, or #f.
    (define-search textual-index string-index)
    ;;> (textual-index-right textual test [start [end]])
    ;;> Returns the index of the last character of `textual` that passes `test`, or #f.
    (define-search textual-index-right string-index-right)
    ;;> (textual-skip textual test [start [end]])
    ;;> Returns the index of the first character of `textual` that fails `test`, or #f.
    (define-search textual-skip string-skip)
    ;;> (textual-skip-right textual test [start [end]])
    ;;> Returns the index of the last character of `textual` that fails `test`, or #f.
    (define-search textual-skip-right string-skip-right)

    ;; Calls a procedure of two strings and their ranges with the storage of two texts.
    (define (on-storage procedure a b ranges)
      (when (> (length ranges) 4) (refuse "there are too many arguments"))
      (let-values (((a-start a-end b-start b-end)
                    (let ((defaults (list 0 (length-of a) 0 (length-of b))))
                      (apply values (append ranges (list-tail defaults (length ranges)))))))
        (expect-range a-start a-end (length-of a))
        (expect-range b-start b-end (length-of b))
        (procedure (storage-of a) (storage-of b)
                   (+ a-start (offset-of a)) (+ a-end (offset-of a))
                   (+ b-start (offset-of b)) (+ b-end (offset-of b)))))

    ;;> (textual-prefix-length a b [a-start [a-end [b-start [b-end]]]])
    ;;> Returns how many characters the texts or strings `a` and `b` have in common at their starts.
    (define (textual-prefix-length a b . ranges) (on-storage string-prefix-length a b ranges))
    ;;> (textual-suffix-length a b [a-start [a-end [b-start [b-end]]]])
    ;;> Returns how many characters the texts or strings `a` and `b` have in common at their ends.
    (define (textual-suffix-length a b . ranges) (on-storage string-suffix-length a b ranges))
    ;;> (textual-prefix? a b [a-start [a-end [b-start [b-end]]]])
    ;;> Tells whether the text or string `b` starts with `a`.
    (define (textual-prefix? a b . ranges) (on-storage string-prefix? a b ranges))
    ;;> (textual-suffix? a b [a-start [a-end [b-start [b-end]]]])
    ;;> Tells whether the text or string `b` ends with `a`.
    (define (textual-suffix? a b . ranges) (on-storage string-suffix? a b ranges))

    ;;> (textual-contains textual pattern [start [end [from [to]]]])
    ;;> Returns the index at which `pattern` first occurs in `textual`, or #f. The ranges are in `textual` and
    ;;> then in `pattern`.
    (define (textual-contains textual pattern . ranges)
      (index-in textual (on-storage string-contains textual pattern ranges)))

    ;;> (textual-contains-right textual pattern [start [end [from [to]]]])
    ;;> Returns the index at which `pattern` last occurs in `textual`, or #f. The ranges are in `textual` and
    ;;> then in `pattern`.
    (define (textual-contains-right textual pattern . ranges)
      (index-in textual (on-storage last-occurrence textual pattern ranges)))

    ;; Knuth-Morris-Pratt, from the end.
    (define (last-occurrence string pattern start end from to)
      (let* ((reversed (string-reverse pattern from to)) (restarts (make-kmp-restart-vector reversed)))
        (let loop ((index end) (matched 0))
          (cond ((= matched (- to from)) index)
                ((= index start) #f)
                (else (let ((char (string-ref string (- index 1))))
                        (loop (- index 1) (kmp-step reversed restarts char matched char=? 0))))))))

    ;;> (textual-split textual delimiter [grammar [limit [start [end]]]])
    ;;> Cuts `textual` at each occurrence of `delimiter`, at most `limit` times, and returns a list of texts.
    ;;> A `grammar` of `'prefix` or `'suffix` drops an empty first or last one.
    (define textual-split
      (case-lambda
        ((textual delimiter) (textual-split textual delimiter 'infix))
        ((textual delimiter grammar) (textual-split textual delimiter grammar #f))
        ((textual delimiter grammar limit . range) (apply split textual delimiter grammar limit range))))

    (define-textual (split textual delimiter grammar limit) (textual storage start end)
      (expect (memq grammar '(infix strict-infix prefix suffix))
              "expected infix, strict-infix, prefix or suffix" grammar)
      (when limit (expect-count limit))
      (let ((backwards (words-backwards textual (as-string delimiter) limit start end)))
        (cond ((and (= start end) (eq? grammar 'strict-infix)) (refuse "strict-infix needs some characters"))
              ((= start end) '())
              ((eq? grammar 'prefix) (without-empty-first (reverse backwards)))
              ((eq? grammar 'suffix) (reverse (without-empty-first backwards)))
              (else (reverse backwards)))))

    (define (without-empty-first words) (if (= (length-of (car words)) 0) (cdr words) words))

    (define (words-backwards textual delimiter limit start end)
      (define (next-delimiter start)
        (if (string-null? delimiter)
            (and (< (+ start 1) end) (+ start 1))
            (string-contains (storage-of textual) delimiter start end)))
      (let loop ((start start) (splits 0) (words '()))
        (let ((found (and (not (eqv? splits limit)) (next-delimiter start))))
          (if found
              (loop (+ found (string-length delimiter))
                    (+ splits 1)
                    (cons (part-of textual start found) words))
              (cons (part-of textual start end) words)))))))
