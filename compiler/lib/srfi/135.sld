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
    ;; A text of `count` copies of the character.
    (define (make-text count char) (own-text (make-string count char)))
    ;; A text of the characters.
    (define (text . chars) (own-text (list->string chars)))
    ;; A text of the characters of a list, last first.
    (define (reverse-list->text chars) (own-text (reverse-list->string chars)))

    ;; A text of the string's characters.
    (define-ranged (string->text string) (start end (string-length string)) (part-of string start end))

    ;; A text of the vector's characters.
    (define-ranged (vector->text chars) (start end (vector-length chars))
      (own-text (vector->string chars start end)))

    ;; A text of the list's characters.
    (define-ranged (list->text chars) (start end (length chars))
      (vector->text (list->vector chars) start end))

    ;; The text itself, or a text of the string's characters.
    (define (textual->text textual) (subtextual textual 0 (length-of textual)))
    ;; A new string of the characters.
    (define-textual (textual->string textual) (textual storage start end) (string-copy storage start end))
    ;; A vector of the characters.
    (define-textual (textual->vector textual) (textual storage start end) (string->vector storage start end))
    ;; A list of the characters.
    (define-textual (textual->list textual) (textual storage start end) (string->list storage start end))

    ;; A text of the characters that shares no storage.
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

    ;; A text of the procedure's results on the integers from 0 below `count`.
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

    ;; A text of the base, `mapper` of each seed until one satisfies `stop?`, and `final` of that one.
    (define-unfolder text-unfold reverse)
    ;; Like `text-unfold`, with the pieces from right to left.
    (define-unfolder text-unfold-right values)

    (define (as-text object)
      (expect (text? object) "expected a text" object)
      object)

    ;; The number of characters in a text.
    (define (text-length text) (length-of (as-text text)))
    ;; The number of characters in a text or string.
    (define (textual-length textual) (length-of textual))
    ;; Whether the text or string is empty.
    (define (textual-null? textual) (= (length-of textual) 0))
    ;; A text's character at the index.
    (define (text-ref text index) (textual-ref (as-text text) index))

    ;; The character of a text or string at the index.
    (define (textual-ref textual index)
      (unless (%index? index (length-of textual)) (refuse "the index is out of range" index))
      (string-ref (storage-of textual) (+ (offset-of textual) index)))

    ;; A text of a range of a text.
    (define (subtext text start end) (subtextual (as-text text) start end))

    ;; A text of a range of a text or string.
    (define (subtextual textual start end)
      (expect-range start end (length-of textual))
      (part-of textual (+ (offset-of textual) start) (+ (offset-of textual) end)))

    (define (all-but textual count)
      (expect-count count)
      (when (> count (length-of textual)) (refuse "there are too few characters for this count" count))
      (- (length-of textual) count))

    ;; A text of the first `count` characters.
    (define (textual-take textual count) (all-but textual count) (subtextual textual 0 count))
    ;; A text of all but the last `count` characters.
    (define (textual-drop-right textual count) (subtextual textual 0 (all-but textual count)))
    ;; A text of all but the first `count` characters.
    (define (textual-drop textual count) (textual-take-right textual (all-but textual count)))

    ;; A text of the last `count` characters.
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

    ;; A text of `count` characters, padded or cut on the left.
    (define-with-option (textual-pad textual count) (fill #\space) (storage start end)
      (own-text (string-pad storage count fill start end)))

    ;; A text of `count` characters, padded or cut on the right.
    (define-with-option (textual-pad-right textual count) (fill #\space) (storage start end)
      (own-text (string-pad-right storage count fill start end)))

    (define (trimmed-start storage drop? start end) (or (string-skip storage drop? start end) end))

    (define (trimmed-end storage drop? start end)
      (let ((last (string-skip-right storage drop? start end))) (if last (+ last 1) start)))

    ;; A text without the leading characters that satisfy the predicate, by default whitespace.
    (define-with-option (textual-trim textual) (drop? char-whitespace?) (storage start end)
      (part-of textual (trimmed-start storage drop? start end) end))

    ;; A text without the trailing characters that satisfy the predicate, by default whitespace.
    (define-with-option (textual-trim-right textual) (drop? char-whitespace?) (storage start end)
      (part-of textual start (trimmed-end storage drop? start end)))

    ;; A text that is trimmed at both ends.
    (define-with-option (textual-trim-both textual) (drop? char-whitespace?) (storage start end)
      (let ((start (trimmed-start storage drop? start end)))
        (part-of textual start (trimmed-end storage drop? start end))))

    ;; A text with a range of the second argument in place of the first one's characters `from` up to `to`.
    (define-textual (textual-replace textual insert from to) (insert storage start end)
      (own-text (string-replace (as-string textual) storage from to start end)))

    ;; A text in upper case.
    (define (textual-upcase textual) (own-text (string-upcase (as-string textual))))
    ;; A text in lower case.
    (define (textual-downcase textual) (own-text (string-downcase (as-string textual))))
    ;; A text with its case folded.
    (define (textual-foldcase textual) (own-text (string-foldcase (as-string textual))))

    ;; A text with each word in title case.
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

    ;; A text of the characters of each argument in turn.
    (define (textual-append . textuals) (textual-concatenate textuals))
    ;; A text of the characters of each element of the list in turn.
    (define (textual-concatenate textuals) (own-text (string-concatenate (map as-string textuals))))

    ;; Like `textual-concatenate`, last element first, and then a final piece up to `end`.
    (define textual-concatenate-reverse
      (case-lambda
        ((textuals) (textual-concatenate (reverse textuals)))
        ((textuals final) (textual-concatenate-reverse (cons final textuals)))
        ((textuals final end) (textual-concatenate-reverse textuals (subtextual final 0 end)))))

    ;; A text of the list's elements with a delimiter, by default a space between each two.
    (define textual-join
      (case-lambda
        ((textuals) (textual-join textuals " "))
        ((textuals delimiter) (textual-join textuals delimiter 'infix))
        ((textuals delimiter grammar)
         (own-text (string-join (map as-string textuals) (as-string delimiter) grammar)))))

    ;; Folds (combine character result) from the left.
    (define-textual (textual-fold combine seed textual) (textual storage start end)
      (string-fold combine seed storage start end))

    ;; Folds (combine character result) from the right.
    (define-textual (textual-fold-right combine seed textual) (textual storage start end)
      (string-fold-right combine seed storage start end))

    ;; A text of the procedure's results on the characters of the arguments.
    (define (textual-map procedure first . others)
      (expect-procedure procedure)
      (collect-range (lambda (index)
                       (let ((char (textual-ref first index)))
                         (if (null? others)
                             (procedure char)
                             (apply procedure char (map (lambda (other) (textual-ref other index)) others)))))
                     0
                     (apply min (length-of first) (map length-of others))))

    ;; Calls the procedure on the characters of the arguments.
    (define (textual-for-each procedure first . others)
      (expect-procedure procedure)
      (apply string-for-each procedure (as-string first) (map as-string others)))

    ;; A text of the procedure's results on the indices.
    (define-ranged (textual-map-index procedure textual) (start end (length-of textual))
      (collect-range procedure start end))

    ;; Calls the procedure on each index.
    (define-ranged (textual-for-each-index procedure textual) (start end (length-of textual))
      (expect-procedure procedure)
      (for-range procedure start end))

    ;; A text of the characters that satisfy the predicate.
    (define-textual (textual-filter keep? textual) (textual storage start end)
      (own-text (string-filter keep? storage start end)))

    ;; A text of the characters that do not satisfy the predicate.
    (define-textual (textual-remove drop? textual) (textual storage start end)
      (own-text (string-delete drop? storage start end)))

    ;; A text of the characters in reverse order.
    (define-textual (textual-reverse textual) (textual storage start end)
      (own-text (string-reverse storage start end)))

    ;; The characters `from` up to `to` of the range, repeated without end in both directions.
    (define-textual (textual-replicate textual from to) (textual storage start end)
      (own-text (xsubstring storage from to start end)))))
