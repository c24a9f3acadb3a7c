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
    ;; Whether the object is an exact non-negative integer.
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

    ;; The cursor of the first character.
    (define (string-cursor-start s) (checked 'string-cursor-start s 0))
    ;; The cursor past the last character.
    (define (string-cursor-end s) (string-length s))
    ;; The cursor one character on.
    (define (string-cursor-next s cursor) (moved 'string-cursor-next s cursor 1 1))
    ;; The cursor one character back.
    (define (string-cursor-prev s cursor) (moved 'string-cursor-prev s cursor 1 -1))
    ;; The cursor `count` characters on.
    (define (string-cursor-forward s cursor count) (moved 'string-cursor-forward s cursor count 1))
    ;; The cursor `count` characters back.
    (define (string-cursor-back s cursor count) (moved 'string-cursor-back s cursor count -1))
    ;; Whether two cursors are at one place.
    (define (string-cursor=? a b) (= a b))
    ;; Whether the first cursor is before the second.
    (define (string-cursor<? a b) (< a b))
    ;; Whether the first cursor is after the second.
    (define (string-cursor>? a b) (> a b))
    ;; Whether the first cursor is not after the second.
    (define (string-cursor<=? a b) (<= a b))
    ;; Whether the first cursor is not before the second.
    (define (string-cursor>=? a b) (>= a b))
    ;; How many characters lie between two cursors.
    (define (string-cursor-diff s start end)
      (- (checked 'string-cursor-diff s end) (checked 'string-cursor-diff s start)))
    ;; The index of a cursor.
    (define (string-cursor->index s cursor) (checked 'string-cursor->index s cursor))
    ;; The cursor of an index.
    (define (string-index->cursor s index) (checked 'string-index->cursor s index))

    ;; The character at a cursor.
    (define (string-ref/cursor s cursor) (string-ref s cursor))
    ;; The characters between two cursors, as a list.
    (define-ranged (string->list/cursors s) (start end (string-length s)) (string->list s start end))
    ;; The characters between two cursors, as a vector.
    (define-ranged (string->vector/cursors s) (start end (string-length s)) (string->vector s start end))
    ;; The string between two cursors.
    (define (substring/cursors s start end) (substring s start end))
    ;; A new string of the characters between two cursors.
    (define-ranged (string-copy/cursors s) (start end (string-length s)) (substring s start end))

    (define (after index start) (if index (+ index 1) start))

    ;; The cursor of the first character that satisfies the predicate, or the end.
    (define-ranged (string-index s wanted?) (start end (string-length s))
      (or (indexed:string-index s wanted? start end) end))
    ;; The cursor of the first character that does not satisfy the predicate, or the end.
    (define-ranged (string-skip s skipped?) (start end (string-length s))
      (or (indexed:string-skip s skipped? start end) end))
    ;; The cursor after the last character that satisfies the predicate, or the start.
    (define-ranged (string-index-right s wanted?) (start end (string-length s))
      (after (indexed:string-index-right s wanted? start end) start))
    ;; The cursor after the last character that does not satisfy the predicate, or the start.
    (define-ranged (string-skip-right s skipped?) (start end (string-length s))
      (after (indexed:string-skip-right s skipped? start end) start))

    ;; The cursor of the last place where the pattern occurs, or #f.
    (define-doubly-ranged (string-contains-right text pattern) (start end from to)
      (let ((distance (indexed:string-contains (indexed:string-reverse text start end)
                                               (indexed:string-reverse pattern from to))))
        (and distance (- end distance (- to from)))))

    ;; Calls a procedure on the cursor of each character.
    (define-ranged (string-for-each-cursor visit s) (start end (string-length s))
      (indexed:string-for-each-index visit s start end))

    ;; The characters from `from` to `to` of the string repeated without end in both directions.
    (define-ranged (string-replicate s from to) (start end (string-length s))
      (indexed:xsubstring s from to start end))

    ;; The characters that do not satisfy the predicate.
    (define-ranged (string-remove unwanted? s) (start end (string-length s))
      (indexed:string-delete unwanted? s start end))

    ;; The strings between occurrences of a delimiter, after at most `limit` splits.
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
