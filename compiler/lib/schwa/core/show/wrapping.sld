;; The formatters that break text into lines.
(define-library (schwa core show wrapping)
  (export wrapped wrapped/list wrapped/char justified)
  (import (scheme base) (only (srfi 1) fold take drop) (only (srfi 13) string-index string-skip string-join)
          (schwa core srfi checks) (schwa core show state) (schwa core show combinators))
  (begin
    (define (words-of items state)
      (let ((text (captured (each-in-list items) state #f))
            (separator? (state-ref state 'word-separator?)))
        (let loop ((from 0))
          (let ((start (string-skip text separator? from)))
            (if start
                (let ((end (or (string-index text separator? start) (string-length text))))
                  (cons (substring text start end) (loop end)))
                '())))))

    ;; Lists of words, so chosen that the cubes of the room left on all lines but the last have the least
    ;; sum. For each word, from the last back, it finds the best line that starts there.
    (define (lines-of words state)
      (let* ((widths (list->vector (map (lambda (word) (text-width state word)) words)))
             (count (vector-length widths))
             (costs (make-vector (+ count 1) 0))
             (ends (make-vector count #f)))
        (do ((start (- count 1) (- start 1))) ((< start 0))
          (let try ((end (+ start 1)) (room (- (state-ref state 'width) (vector-ref widths start))))
            (let ((cost (+ (if (= end count) 0 (expt (max room 0) 3)) (vector-ref costs end))))
              (when (or (= end (+ start 1)) (<= cost (vector-ref costs start)))
                (vector-set! costs start cost)
                (vector-set! ends start end))
              (when (and (< end count) (> room (vector-ref widths end)))
                (try (+ end 1) (- room 1 (vector-ref widths end)))))))
        (let loop ((words words) (start 0))
          (if (null? words)
              '()
              (let ((size (- (vector-ref ends start) start)))
                (cons (take words size) (loop (drop words size) (+ start size))))))))

    (define (show-lines words full-line state)
      (run-formatter (each (joined/last full-line string-join (lines-of words state) nl) nl) state))

    ;;> (wrapped item ...)
    ;;> Returns a formatter that breaks the words of the items into even lines within the state's width, by
    ;;> default 78.
    (define (wrapped . items) (formatter (state) (show-lines (words-of items state) string-join state)))

    ;;> (wrapped/list words)
    ;;> Returns a formatter that sets the list of strings `words` in even lines within the state's width.
    (define (wrapped/list words)
      (check-list 'wrapped/list words)
      (for-each (lambda (word) (check-string 'wrapped/list word)) words)
      (formatter (state) (show-lines words string-join state)))

    (define (stretched words state)
      (let loop ((words words)
                 (room (fold (lambda (word room) (- room (text-width state word)))
                             (state-ref state 'width) words)))
        (if (null? (cdr words))
            (car words)
            (let ((gap (ceiling (/ room (length (cdr words))))))
              (each (car words) (make-string gap #\space) (loop (cdr words) (- room gap)))))))

    ;;> (justified item ...)
    ;;> Returns a formatter that breaks the words of the items into lines, and widens the spaces so that all
    ;;> but the last fill the state's width.
    (define (justified . items)
      (formatter (state) (show-lines (words-of items state) (lambda (words) (stretched words state)) state)))

    ;;> (wrapped/char item ...)
    ;;> Returns a formatter that shows the items with a line break wherever the state's width is reached, even
    ;;> inside a word.
    (define (wrapped/char . items)
      (fn (output)
        (define (put char)
          (fn (col width string-width)
            (let ((full? (and (> col 0) (> (+ col (string-width (string char))) width))))
              (output (if (and full? (not (char=? char #\newline))) (string #\newline char) (string char))))))
        (with ((output (lambda (text) (joined put (string->list text))))) (each-in-list items))))))
