;; Immutable texts, with access by index in constant time.
(define-library (srfi 135)
  (export text? textual? make-text text reverse-list->text string->text vector->text list->text
          textual->text textual->string textual->vector textual->list textual-copy text-tabulate
          text-unfold text-unfold-right text-length textual-length textual-null? text-ref textual-ref
          subtext subtextual textual-take textual-drop-right textual-drop textual-take-right textual-pad
          textual-pad-right textual-trim textual-trim-right textual-trim-both textual-replace
          textual-upcase textual-downcase textual-foldcase textual-titlecase textual-append
          textual-concatenate textual-concatenate-reverse textual-join textual-fold textual-fold-right
          textual-map textual-for-each textual-map-index textual-for-each-index textual-filter
          textual-remove textual-reverse textual-replicate)
  (re-export (schwa core containers text-encodings) (schwa core containers text-searches))
  (import (scheme base) (scheme case-lambda) (scheme char) (srfi 13)
          (only (srfi 14) char-set-contains? char-set:title-case)
          (only (schwa primitives) %index?)
          (schwa core containers checks)
          (schwa core containers texts))
  (begin
    ;;> (make-text count char)
    ;;> Returns an immutable text of `count` copies of `char`.
    (define (make-text count char) (own-text (make-string count char)))
    ;;> (text char ...)
    ;;> Returns a text of the characters. A text is like a string that cannot be changed.
    (define (text . chars) (own-text (list->string chars)))
    ;;> (reverse-list->text chars)
    ;;> Returns a text of the characters in the list `chars`, last first.
    (define (reverse-list->text chars) (own-text (reverse-list->string chars)))

    ;;> (string->text string [start [end]])
    ;;> Returns a text of the characters of `string` from `start` up to `end`. Later changes to `string` do
    ;;> not affect it.
    (define-ranged (string->text string) (start end (string-length string)) (part-of string start end))

    ;;> (vector->text chars [start [end]])
    ;;> Returns a text of the characters in the vector `chars` from `start` up to `end`.
    (define-ranged (vector->text chars) (start end (vector-length chars))
      (own-text (vector->string chars start end)))

    ;;> (list->text chars [start [end]])
    ;;> Returns a text of the characters in the list `chars` from `start` up to `end`.
    (define-ranged (list->text chars) (start end (length chars))
      (vector->text (list->vector chars) start end))

    ;;> (textual->text textual)
    ;;> Returns `textual` if it is a text, and a text of its characters if it is a string.
    (define (textual->text textual) (subtextual textual 0 (length-of textual)))
    ;;> (textual->string textual [start [end]])
    ;;> Returns a new mutable string of the text or string `textual` from `start` up to `end`.
    (define-textual (textual->string textual) (textual storage start end) (string-copy storage start end))
    ;;> (textual->vector textual [start [end]])
    ;;> Returns a vector of the characters of the text or string `textual` from `start` up to `end`.
    (define-textual (textual->vector textual) (textual storage start end) (string->vector storage start end))
    ;;> (textual->list textual [start [end]])
    ;;> Returns a list of the characters of the text or string `textual` from `start` up to `end`.
    (define-textual (textual->list textual) (textual storage start end) (string->list storage start end))

    ;;> (textual-copy textual [start [end]])
    ;;> Returns a text of `textual` from `start` up to `end` that shares no storage, and so keeps no larger
    ;;> text alive.
    (define-textual (textual-copy textual) (textual storage start end) (part-of storage start end))

    ;; A text of a list of characters, texts and strings.
    (define (collect pieces)
      (let ((port (open-output-string)))
        (for-each (lambda (piece)
                    (if (char? piece) (write-char piece port) (write-string (piece->string piece) port)))
                  pieces)
        (own-text (get-output-string port))))

    ;; The procedure may change a string that it has given.
    (define (settled piece) (if (string? piece) (string-copy piece) piece))

    ;; The pieces wait in a list, not in the port, since the procedure may return more than once.
    (define (collect-range procedure start end)
      (expect-procedure procedure)
      (do ((index start (+ index 1)) (pieces '() (cons (settled (procedure index)) pieces)))
          ((= index end) (collect (reverse pieces)))))

    (define (for-range procedure start end)
      (do ((index start (+ index 1))) ((= index end)) (procedure index)))

    ;;> (text-tabulate procedure count)
    ;;> Joins into a text the characters, strings or texts that `procedure` returns for each index from 0 up
    ;;> to `count`.
    (define (text-tabulate procedure count)
      (expect-list-count count)
      (collect-range procedure 0 count))

    ;; `arrange` gets the pieces from the final one back to the base.
    (define-syntax define-unfolder
      (syntax-rules ()
        ((_ name arrange)
         (define name
           (case-lambda
             ((stop? mapper successor seed) (name stop? mapper successor seed ""))
             ((stop? mapper successor seed base) (name stop? mapper successor seed base (lambda (seed) "")))
             ((stop? mapper successor seed base final)
              (collect (arrange (unfolded stop? mapper successor seed base final)))))))))

    (define (unfolded stop? mapper successor seed base final)
      (expect-procedures stop? mapper successor final)
      (let loop ((seed seed) (pieces (list (settled base))))
        (if (stop? seed)
            (cons (final seed) pieces)
            (let ((piece (settled (mapper seed)))) (loop (successor seed) (cons piece pieces))))))

    ;;> (text-unfold stop? mapper successor seed [base [final]])
    ;;> Steps `seed` with `successor` until `stop?` is true of it. Returns a text of `base`, `mapper` of each
    ;;> seed before that, and `final` of the last.
    (define-unfolder text-unfold reverse)
    ;;> (text-unfold-right stop? mapper successor seed [base [final]])
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and builds a text leftward from `base` with
    ;;> `mapper` of each seed before that, and `final` of the last.
    (define-unfolder text-unfold-right values)

    (define (as-text object)
      (expect (text? object) "expected a text" object)
      object)

    ;;> (text-length text)
    ;;> Returns how many characters `text` has. It must be a text, not a string.
    (define (text-length text) (length-of (as-text text)))
    ;;> (textual-length textual)
    ;;> Returns how many characters the text or string `textual` has.
    (define (textual-length textual) (length-of textual))
    ;;> (textual-null? textual)
    ;;> Tells whether the text or string `textual` has no characters.
    (define (textual-null? textual) (= (length-of textual) 0))
    ;;> (text-ref text index)
    ;;> Returns the character at `index` of `text`, in constant time. It must be a text, not a string.
    (define (text-ref text index) (textual-ref (as-text text) index))

    ;;> (textual-ref textual index)
    ;;> Returns the character at `index` of the text or string `textual`, in constant time.
    (define (textual-ref textual index)
      (unless (%index? index (length-of textual)) (refuse "the index is out of range" index))
      (string-ref (storage-of textual) (+ (offset-of textual) index)))

    ;;> (subtext text start end)
    ;;> Returns the part of the text `text` from `start` up to `end`, sharing its storage if that part is
    ;;> large.
    (define (subtext text start end) (subtextual (as-text text) start end))

    ;;> (subtextual textual start end)
    ;;> Returns a text of the part of the text or string `textual` from `start` up to `end`.
    (define (subtextual textual start end)
      (expect-range start end (length-of textual))
      (part-of textual (+ (offset-of textual) start) (+ (offset-of textual) end)))

    (define (all-but textual count)
      (expect-count count)
      (when (> count (length-of textual)) (refuse "there are too few characters for this count" count))
      (- (length-of textual) count))

    ;;> (textual-take textual count)
    ;;> Returns a text of the first `count` characters of the text or string `textual`.
    (define (textual-take textual count) (all-but textual count) (subtextual textual 0 count))
    ;;> (textual-drop-right textual count)
    ;;> Returns a text of all but the last `count` characters of the text or string `textual`.
    (define (textual-drop-right textual count) (subtextual textual 0 (all-but textual count)))
    ;;> (textual-drop textual count)
    ;;> Returns a text of all but the first `count` characters of the text or string `textual`.
    (define (textual-drop textual count) (textual-take-right textual (all-but textual count)))

    ;;> (textual-take-right textual count)
    ;;> Returns a text of the last `count` characters of the text or string `textual`.
    (define (textual-take-right textual count)
      (subtextual textual (all-but textual count) (length-of textual)))

    ;; Defines a procedure with one optional argument before an optional range.
    (define-syntax define-with-option
      (syntax-rules ()
        ((_ (name textual argument ...) (option default) (storage start end) body ...)
         (define name
           (case-lambda
             ((textual argument ...) (name textual argument ... default))
             ((textual argument ... option) (name textual argument ... option 0))
             ((textual argument ... option from) (name textual argument ... option from (length-of textual)))
             ((textual argument ... option from to)
              (define-textual (in-range) (textual storage start end) body ...)
              (in-range from to)))))))

    ;;> (textual-pad textual count [fill [start [end]]])
    ;;> Returns `textual` as a text of just `count` characters, cut on the left or padded there with `fill`,
    ;;> by default spaces.
    (define-with-option (textual-pad textual count) (fill #\space) (storage start end)
      (own-text (string-pad storage count fill start end)))

    ;;> (textual-pad-right textual count [fill [start [end]]])
    ;;> Returns `textual` as a text of just `count` characters, cut on the right or padded there with `fill`,
    ;;> by default spaces.
    (define-with-option (textual-pad-right textual count) (fill #\space) (storage start end)
      (own-text (string-pad-right storage count fill start end)))

    (define (trimmed-start storage drop? start end) (or (string-skip storage drop? start end) end))

    (define (trimmed-end storage drop? start end)
      (let ((last (string-skip-right storage drop? start end))) (if last (+ last 1) start)))

    ;;> (textual-trim textual [drop? [start [end]]])
    ;;> Returns a text of `textual` without the leading characters that pass `drop?`, by default whitespace.
    (define-with-option (textual-trim textual) (drop? char-whitespace?) (storage start end)
      (part-of textual (trimmed-start storage drop? start end) end))

    ;;> (textual-trim-right textual [drop? [start [end]]])
    ;;> Returns a text of `textual` without the trailing characters that pass `drop?`, by default whitespace.
    (define-with-option (textual-trim-right textual) (drop? char-whitespace?) (storage start end)
      (part-of textual start (trimmed-end storage drop? start end)))

    ;;> (textual-trim-both textual [drop? [start [end]]])
    ;;> Returns a text of `textual` without the characters at either end that pass `drop?`, by default
    ;;> whitespace.
    (define-with-option (textual-trim-both textual) (drop? char-whitespace?) (storage start end)
      (let ((start (trimmed-start storage drop? start end)))
        (part-of textual start (trimmed-end storage drop? start end))))

    ;;> (textual-replace textual insert from to [start [end]])
    ;;> Returns a text of `textual` in which `insert`, or its part from `start` up to `end`, replaces the
    ;;> characters from `from` up to `to`.
    (define-textual (textual-replace textual insert from to) (insert storage start end)
      (own-text (string-replace (as-string textual) storage from to start end)))

    ;;> (textual-upcase textual)
    ;;> Returns a text of the text or string `textual` in upper case, which may be longer.
    (define (textual-upcase textual) (own-text (string-upcase (as-string textual))))
    ;;> (textual-downcase textual)
    ;;> Returns a text of the text or string `textual` in lower case.
    (define (textual-downcase textual) (own-text (string-downcase (as-string textual))))
    ;;> (textual-foldcase textual)
    ;;> Returns a text of `textual` with its case folded, so that texts that differ only in case become equal.
    (define (textual-foldcase textual) (own-text (string-foldcase (as-string textual))))

    ;;> (textual-titlecase textual)
    ;;> Returns a text of `textual` in which each word starts with a capital and goes on in lower case.
    (define (textual-titlecase textual)
      (let ((string (as-string textual)))
        (define (pieces-from start)
          (let* ((word (or (string-index string cased? start) (string-length string)))
                 (end (or (string-skip string in-word? word) (string-length string))))
            (cons (substring string start word)
                  (if (< word end) (cons (titled (substring string word end)) (pieces-from end)) '()))))
        (collect (pieces-from 0))))

    (define (cased? char)
      (or (char-lower-case? char) (char-upper-case? char) (char-set-contains? char-set:title-case char)))

    (define (in-word? char)
      (or (cased? char) (memv char '(#\' #\x2019)) (<= #x300 (char->integer char) #x36F)))

    ;; Lowering the whole word finds a final sigma. A first letter such as ß has several in upper case.
    (define (titled word)
      (let* ((first (substring word 0 1)) (upper (string-upcase first)))
        (string-append (string-titlecase (if (= (string-length upper) 1) first upper))
                       (string-copy (string-downcase word) (string-length (string-downcase first))))))

    ;;> (textual-append textual ...)
    ;;> Joins the texts and strings into one text.
    (define (textual-append . textuals) (textual-concatenate textuals))
    ;;> (textual-concatenate textuals)
    ;;> Joins the texts and strings in the list `textuals` into one text.
    (define (textual-concatenate textuals) (own-text (string-concatenate (map as-string textuals))))

    ;;> (textual-concatenate-reverse textuals [final [end]])
    ;;> Joins the texts and strings in the list `textuals`, last first, and then `final` up to index `end`,
    ;;> into one text.
    (define textual-concatenate-reverse
      (case-lambda
        ((textuals) (textual-concatenate (reverse textuals)))
        ((textuals final) (textual-concatenate-reverse (cons final textuals)))
        ((textuals final end) (textual-concatenate-reverse textuals (subtextual final 0 end)))))

    ;;> (textual-join textuals [delimiter [grammar]])
    ;;> Joins the list `textuals` into one text with `delimiter`, by default a space, between each two. A
    ;;> `grammar` of `'prefix` or `'suffix` puts it before or after each.
    (define textual-join
      (case-lambda
        ((textuals) (textual-join textuals " "))
        ((textuals delimiter) (textual-join textuals delimiter 'infix))
        ((textuals delimiter grammar)
         (own-text (string-join (map as-string textuals) (as-string delimiter) grammar)))))

    ;;> (textual-fold combine seed textual [start [end]])
    ;;> Goes through `textual` from the left, calling `(combine char seed)` for each next seed, and returns
    ;;> the last.
    (define-textual (textual-fold combine seed textual) (textual storage start end)
      (string-fold combine seed storage start end))

    ;;> (textual-fold-right combine seed textual [start [end]])
    ;;> Goes through `textual` from the right, calling `(combine char seed)` for each next seed, and returns
    ;;> the last.
    (define-textual (textual-fold-right combine seed textual) (textual storage start end)
      (string-fold-right combine seed storage start end))

    ;;> (textual-map procedure textual1 textual2 ...)
    ;;> Calls `procedure` on the characters of the texts or strings, until the shortest ends, and joins the
    ;;> characters, strings or texts that it returns into a text.
    (define (textual-map procedure first . others)
      (expect-procedure procedure)
      (collect-range (lambda (index)
                       (let ((char (textual-ref first index)))
                         (if (null? others)
                             (procedure char)
                             (apply procedure char (map (lambda (other) (textual-ref other index)) others)))))
                     0
                     (apply min (length-of first) (map length-of others))))

    ;;> (textual-for-each procedure textual1 textual2 ...)
    ;;> Calls `procedure` on the characters of the texts or strings, in order, until the shortest ends.
    (define (textual-for-each procedure first . others)
      (expect-procedure procedure)
      (apply string-for-each procedure (as-string first) (map as-string others)))

    ;;> (textual-map-index procedure textual [start [end]])
    ;;> Calls `procedure` on each index of `textual`, and joins the characters, strings or texts that it
    ;;> returns into a text.
    (define-ranged (textual-map-index procedure textual) (start end (length-of textual))
      (collect-range procedure start end))

    ;;> (textual-for-each-index procedure textual [start [end]])
    ;;> Calls `procedure` on each index of `textual` from `start` up to `end`.
    (define-ranged (textual-for-each-index procedure textual) (start end (length-of textual))
      (expect-procedure procedure)
      (for-range procedure start end))

    ;;> (textual-filter keep? textual [start [end]])
    ;;> Returns a text of the characters of `textual` that pass `keep?`.
    (define-textual (textual-filter keep? textual) (textual storage start end)
      (own-text (string-filter keep? storage start end)))

    ;;> (textual-remove drop? textual [start [end]])
    ;;> Returns a text of the characters of `textual` that fail `drop?`.
    (define-textual (textual-remove drop? textual) (textual storage start end)
      (own-text (string-delete drop? storage start end)))

    ;;> (textual-reverse textual [start [end]])
    ;;> Returns a text of the characters of `textual` from `start` up to `end`, last first.
    (define-textual (textual-reverse textual) (textual storage start end)
      (own-text (string-reverse storage start end)))

    ;;> (textual-replicate textual from to [start [end]])
    ;;> Imagines `textual` repeated without end in both directions, and returns a text of the characters from
    ;;> index `from` up to `to`.
    (define-textual (textual-replicate textual from to) (textual storage start end)
      (own-text (xsubstring storage from to start end)))))
