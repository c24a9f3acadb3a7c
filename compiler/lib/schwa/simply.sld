;; The words, sentences and trees of Simply Scheme.
;;
;; A word is a symbol, a number or a string, and a sentence is a list of words. The prelude has these names
;; except `first`, `last`, `count` and `every`, which are SRFI 1's there.
(define-library (schwa simply)
  (export word word? sentence (rename sentence se) sentence? empty? first last butfirst (rename butfirst bf)
          butlast (rename butlast bl) item count member? appearances before? every keep accumulate repeated
          (rename displayln show) show-line align make-node datum children)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme write) (srfi 48)
          (prefix (only (srfi 1) append-map count drop-right every filter fold last) list-)
          (only (schwa everyday) displayln empty?)
          (only (schwa core checks) check-count check-procedure fail-as mismatch-as))
  (begin
    ;;> (word? object)
    ;;> Tests whether `object` is a word: a symbol, a number or a string.
    (define (word? object) (or (symbol? object) (number? object) (string? object)))

    ;;> (sentence? object)
    ;;> Tests whether `object` is a sentence: a list of words.
    (define (sentence? object) (and (list? object) (list-every word? object)))

    (define (text-of who word)
      (cond ((string? word) word)
            ((symbol? word) (symbol->string word))
            ((number? word) (number->string word))
            (else (mismatch-as who "expected a word" word))))

    (define (plain? char)
      (or (char-alphabetic? char) (char-numeric? char) (memv char (string->list "!$%&*+-./:<=>?@^_~"))))

    ;; A number or a symbol if one is written this way, and otherwise the string.
    (define (word-of text)
      (let ((number (string->number text)))
        (cond (number (if (string=? (number->string number) text) number text))
              ((or (member text '("" ".")) (not (list-every plain? (string->list text)))) text)
              ((char-numeric? (string-ref text 0)) text)
              (else (string->symbol text)))))

    ;;> (word part ...)
    ;;> Returns the word that the parts make when they are joined: `(word 'sun 'set)` is `'sunset`.
    (define (word . words) (word-of (apply string-append (map (lambda (word) (text-of 'word word)) words))))

    ;;> (sentence part ...)
    ;;> Returns a flat list of the words in the parts, each of which is a word or a sentence.
    (define (sentence . parts)
      (list-append-map (lambda (part)
                         (cond ((word? part) (list part))
                               ((sentence? part) part)
                               (else (mismatch-as 'sentence "expected a word or a sentence" part))))
                       parts))

    ;; The words of a sentence, or the letters of a word.
    (define (pieces who whole)
      (cond ((list? whole) whole)
            ((word? whole) (map (lambda (char) (word-of (string char))) (string->list (text-of who whole))))
            (else (mismatch-as who "expected a word or a sentence" whole))))

    (define (some-pieces who whole)
      (cond ((pair? whole) whole)
            ((empty? whole) (mismatch-as who "expected a word or a sentence that is not empty" whole))
            (else (pieces who whole))))

    (define (like whole pieces) (if (word? whole) (apply word pieces) pieces))

    ;;> (first whole)
    ;;> Returns the first word of the sentence `whole`, or the first letter if it is a word.
    (define (first whole) (car (some-pieces 'first whole)))
    ;;> (last whole)
    ;;> Returns the last word of the sentence `whole`, or the last letter if it is a word.
    (define (last whole) (list-last (some-pieces 'last whole)))
    ;;> (butfirst whole)
    ;;> Returns the sentence or word `whole` without its first word or letter.
    (define (butfirst whole) (like whole (cdr (some-pieces 'butfirst whole))))
    ;;> (butlast whole)
    ;;> Returns the sentence or word `whole` without its last word or letter.
    (define (butlast whole) (like whole (list-drop-right (some-pieces 'butlast whole) 1)))

    ;;> (item position whole)
    ;;> Returns the word or letter of `whole` at `position`, counting from 1.
    (define (item position whole)
      (let ((all (pieces 'item whole)))
        (unless (and (exact-integer? position) (<= 1 position (length all)))
          (fail-as 'item "there is no item at this position" position))
        (list-ref all (- position 1))))

    ;;> (count whole)
    ;;> Returns how many words the sentence `whole` has, or how many letters if it is a word.
    (define (count whole) (length (pieces 'count whole)))

    (define (same? who a b)
      (if (and (word? a) (word? b)) (string=? (text-of who a) (text-of who b)) (equal? a b)))

    (define (occurrences who piece whole)
      (list-count (lambda (other) (same? who piece other)) (pieces who whole)))

    ;;> (appearances piece whole)
    ;;> Returns how often the word or letter `piece` occurs in the sentence or word `whole`.
    (define (appearances piece whole) (occurrences 'appearances piece whole))
    ;;> (member? piece whole)
    ;;> Tests whether the word or letter `piece` occurs in the sentence or word `whole`.
    (define (member? piece whole) (> (occurrences 'member? piece whole) 0))

    ;;> (before? a b)
    ;;> Tests whether the word `a` sorts before the word `b`.
    (define (before? a b) (string<? (text-of 'before? a) (text-of 'before? b)))

    ;;> (every procedure whole)
    ;;> Returns a sentence of the results of `procedure` on each word or letter of `whole`.
    (define (every procedure whole) (apply sentence (map procedure (pieces 'every whole))))

    ;;> (keep test whole)
    ;;> Returns the sentence or word `whole` with only the words or letters that pass `test`.
    (define (keep test whole) (like whole (list-filter test (pieces 'keep whole))))

    ;;> (accumulate combine whole)
    ;;> Combines the words or letters of `whole` two at a time with `combine`, starting from the right.
    (define (accumulate combine whole)
      (check-procedure 'accumulate combine)
      (let ((backwards (reverse (pieces 'accumulate whole))))
        (if (null? backwards) (combine) (list-fold combine (car backwards) (cdr backwards)))))

    ;;> (repeated procedure times)
    ;;> Returns a procedure that applies `procedure` to its argument `times` times over.
    (define (repeated procedure times)
      (check-procedure 'repeated procedure)
      (check-count 'repeated times)
      (lambda (value)
        (do ((left times (- left 1)) (value value (procedure value))) ((= left 0) value))))

    ;;> (show-line sentence [port])
    ;;> Displays `sentence` without its parentheses, and then a newline.
    (define show-line
      (case-lambda
        ((words) (show-line words (current-output-port)))
        ((words port) (format port "~{~a~^ ~}~%" words))))

    ;;> (align object width [digits])
    ;;> Returns a string of `width` characters: a word padded on the right, or a number with `digits` decimals
    ;;> padded on the left.
    (define align
      (case-lambda
        ((object width) (align object width 0))
        ((object width digits)
         (check-count 'align width)
         (check-count 'align digits)
         (let* ((text (cond ((not (number? object)) (text-of 'align object))
                            ((= digits 0) (number->string (exact (round object))))
                            (else (format "~,vf" digits object))))
                (room (- width (string-length text))))
           (cond ((< room 0) (string-append (substring text 0 (max 0 (- width 1))) "+"))
                 ((number? object) (string-append (make-string room #\space) text))
                 (else (string-append text (make-string room #\space))))))))

    ;;> (make-node datum children)
    ;;> Returns a tree with `datum` at its root and the list of trees `children` under it.
    (define (make-node datum children) (cons datum children))
    ;;> (datum node)
    ;;> Returns the value at the root of the tree `node`.
    (define (datum node) (car node))
    ;;> (children node)
    ;;> Returns the list of the trees under the root of the tree `node`.
    (define (children node) (cdr node))))
