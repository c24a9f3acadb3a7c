;; Strings with cursors. A cursor is an index, and most procedures are those of `(srfi 13)`; but
;; `string-index`, `string-skip` and their `-right` forms differ, so import only one of the two libraries.
(define-library (srfi 130)
  (export string-cursor? string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
          string-cursor-forward string-cursor-back string-cursor=? string-cursor<? string-cursor>?
          string-cursor<=? string-cursor>=? string-cursor-diff string-cursor->index string-index->cursor
          string-index string-index-right string-skip string-skip-right string-contains-right
          string-for-each-cursor string-replicate string-split string-remove
          string->list/cursors string->vector/cursors string-ref/cursor substring/cursors string-copy/cursors)
  (re-export (only (srfi 13)
                   string-null? string-every string-any string-tabulate string-unfold string-unfold-right
                   reverse-list->string string-join string-take string-drop string-take-right
                   string-drop-right string-pad string-pad-right string-trim string-trim-right
                   string-trim-both string-prefix-length string-suffix-length string-prefix? string-suffix?
                   string-contains string-reverse string-concatenate string-concatenate-reverse string-fold
                   string-fold-right string-count string-replace string-filter))
  (import (scheme base) (scheme case-lambda) (schwa core srfi checks) (prefix (srfi 13) indexed:))
  (begin
    ;;> (string-cursor? object)
    ;;> Tells whether `object` could be a place in a string. Cursors are indexes here, so any exact integer
    ;;> from 0 up is one.
    (define (string-cursor? object) (and (exact-integer? object) (>= object 0)))

    (define (checked who s cursor)
      (check-string who s)
      (check-count who cursor)
      (when (> cursor (string-length s)) (raise-error who "the cursor is outside the string" cursor))
      cursor)

    (define (moved who s cursor count direction)
      (check-count who count)
      (let ((result (+ (checked who s cursor) (* direction count))))
        (unless (<= 0 result (string-length s)) (raise-error who "this moves out of the string from" cursor))
        result))

    ;;> (string-cursor-start s)
    ;;> Returns the cursor of the first character of the string `s`, which is 0.
    (define (string-cursor-start s) (checked 'string-cursor-start s 0))
    ;;> (string-cursor-end s)
    ;;> Returns the cursor just past the last character of the string `s`.
    (define (string-cursor-end s) (string-length s))
    ;;> (string-cursor-next s cursor)
    ;;> Returns the cursor one character after `cursor`, which must not be at the end of `s`.
    (define (string-cursor-next s cursor) (moved 'string-cursor-next s cursor 1 1))
    ;;> (string-cursor-prev s cursor)
    ;;> Returns the cursor one character before `cursor`, which must not be at the start of `s`.
    (define (string-cursor-prev s cursor) (moved 'string-cursor-prev s cursor 1 -1))
    ;;> (string-cursor-forward s cursor count)
    ;;> Returns the cursor `count` characters after `cursor`. Passing the end of `s` is an error.
    (define (string-cursor-forward s cursor count) (moved 'string-cursor-forward s cursor count 1))
    ;;> (string-cursor-back s cursor count)
    ;;> Returns the cursor `count` characters before `cursor`. Passing the start of `s` is an error.
    (define (string-cursor-back s cursor count) (moved 'string-cursor-back s cursor count -1))
    ;;> (string-cursor=? a b)
    ;;> Tells whether the cursors `a` and `b` are at the same place in a string.
    (define (string-cursor=? a b) (= a b))
    ;;> (string-cursor<? a b)
    ;;> Tells whether the cursor `a` comes before `b` in a string.
    (define (string-cursor<? a b) (< a b))
    ;;> (string-cursor>? a b)
    ;;> Tells whether the cursor `a` comes after `b` in a string.
    (define (string-cursor>? a b) (> a b))
    ;;> (string-cursor<=? a b)
    ;;> Tells whether the cursor `a` is at or before `b` in a string.
    (define (string-cursor<=? a b) (<= a b))
    ;;> (string-cursor>=? a b)
    ;;> Tells whether the cursor `a` is at or after `b` in a string.
    (define (string-cursor>=? a b) (>= a b))
    ;;> (string-cursor-diff s start end)
    ;;> Returns how many characters of `s` lie between the cursors `start` and `end`.
    (define (string-cursor-diff s start end)
      (- (checked 'string-cursor-diff s end) (checked 'string-cursor-diff s start)))
    ;;> (string-cursor->index s cursor)
    ;;> Returns the index in `s` of `cursor`, which here is the same number.
    (define (string-cursor->index s cursor) (checked 'string-cursor->index s cursor))
    ;;> (string-index->cursor s index)
    ;;> Returns the cursor in `s` for `index`, which here is the same number.
    (define (string-index->cursor s index) (checked 'string-index->cursor s index))

    ;;> (string-ref/cursor s cursor)
    ;;> Returns the character of the string `s` at `cursor`.
    (define (string-ref/cursor s cursor) (string-ref s cursor))
    ;;> (string->list/cursors s [start [end]])
    ;;> Returns a list of the characters of `s` between the cursors `start` and `end`.
    (define-ranged (string->list/cursors s) (start end (string-length s)) (string->list s start end))
    ;;> (string->vector/cursors s [start [end]])
    ;;> Returns a vector of the characters of `s` between the cursors `start` and `end`.
    (define-ranged (string->vector/cursors s) (start end (string-length s)) (string->vector s start end))
    ;;> (substring/cursors s start end)
    ;;> Returns the part of the string `s` between the cursors `start` and `end`.
    (define (substring/cursors s start end) (substring s start end))
    ;;> (string-copy/cursors s [start [end]])
    ;;> Returns a new string of the characters of `s` between the cursors `start` and `end`, by default all of
    ;;> them.
    (define-ranged (string-copy/cursors s) (start end (string-length s)) (substring s start end))

    (define (after index start) (if index (+ index 1) start))

    ;;> (string-index s wanted? [start [end]])
    ;;> Returns the cursor of the first character of `s` that passes `wanted?`. If none does it returns `end`,
    ;;> where SRFI 13's gives #f.
    (define-ranged (string-index s wanted?) (start end (string-length s))
      (or (indexed:string-index s wanted? start end) end))
    ;;> (string-skip s skipped? [start [end]])
    ;;> Returns the cursor of the first character of `s` that fails `skipped?`. If none does it returns `end`,
    ;;> where SRFI 13's gives #f.
    (define-ranged (string-skip s skipped?) (start end (string-length s))
      (or (indexed:string-skip s skipped? start end) end))
    ;;> (string-index-right s wanted? [start [end]])
    ;;> Returns the cursor just after the last character of `s` that passes `wanted?`, or `start` if none
    ;;> does.
    (define-ranged (string-index-right s wanted?) (start end (string-length s))
      (after (indexed:string-index-right s wanted? start end) start))
    ;;> (string-skip-right s skipped? [start [end]])
    ;;> Returns the cursor just after the last character of `s` that fails `skipped?`, or `start` if none
    ;;> does.
    (define-ranged (string-skip-right s skipped?) (start end (string-length s))
      (after (indexed:string-skip-right s skipped? start end) start))

    ;;> (string-contains-right text pattern [start [end [from [to]]]])
    ;;> Returns the cursor at which the last occurrence of `pattern` in `text` begins, or #f. The ranges are
    ;;> in `text` and then in `pattern`.
    (define-doubly-ranged (string-contains-right text pattern) (start end from to)
      (let ((distance (indexed:string-contains (indexed:string-reverse text start end)
                                               (indexed:string-reverse pattern from to))))
        (and distance (- end distance (- to from)))))

    ;;> (string-for-each-cursor visit s [start [end]])
    ;;> Calls `visit` on the cursor of each character of `s` from `start` up to `end`.
    (define-ranged (string-for-each-cursor visit s) (start end (string-length s))
      (indexed:string-for-each-index visit s start end))

    ;;> (string-replicate s from to [start [end]])
    ;;> Imagines `s` repeated without end in both directions, and returns the characters from index `from` up
    ;;> to `to`.
    (define-ranged (string-replicate s from to) (start end (string-length s))
      (indexed:xsubstring s from to start end))

    ;;> (string-remove unwanted? s [start [end]])
    ;;> Returns a string of the characters of `s` that fail `unwanted?`.
    (define-ranged (string-remove unwanted? s) (start end (string-length s))
      (indexed:string-delete unwanted? s start end))

    ;;> (string-split s delimiter [grammar [limit [start [end]]]])
    ;;> Cuts `s` at each occurrence of the string `delimiter`, at most `limit` times, and returns a list of
    ;;> the pieces. A `grammar` of `'prefix` or `'suffix` drops an empty first or last piece.
    (define string-split
      (case-lambda
        ((s delimiter) (string-split s delimiter 'infix #f))
        ((s delimiter grammar) (string-split s delimiter grammar #f))
        ((s delimiter grammar limit) (string-split s delimiter grammar limit 0))
        ((s delimiter grammar limit start) (string-split s delimiter grammar limit start (string-length s)))
        ((s delimiter grammar limit start end)
         (check-range 'string-split start end (string-length s))
         (check-string 'string-split delimiter)
         (when limit (check-count 'string-split limit))
         (unless (memq grammar '(infix strict-infix prefix suffix))
           (raise-mismatch 'string-split "expected infix, strict-infix, prefix or suffix" grammar))
         (cond ((< start end) (split s delimiter grammar (or limit (- end start)) start end))
               ((eq? grammar 'strict-infix) (raise-error 'string-split "strict-infix cannot split nothing"))
               (else '())))))

    (define (split s delimiter grammar limit start end)
      (define (next-cut from)
        (if (string=? delimiter "")
            (and (< (+ from 1) end) (+ from 1))
            (indexed:string-contains s delimiter from end)))
      (define (without-empty pieces wanted-grammar)
        (if (and (eq? grammar wanted-grammar) (string=? (car pieces) "")) (cdr pieces) pieces))
      (let loop ((from start) (limit limit) (pieces '()))
        (let ((cut (and (> limit 0) (next-cut from))))
          (if cut
              (loop (+ cut (string-length delimiter)) (- limit 1) (cons (substring s from cut) pieces))
              (without-empty (reverse (without-empty (cons (substring s from end) pieces) 'suffix))
                             'prefix)))))))
