;; Writes data as R6RS spells them: `#vu8(1)`, `#\nul`, `#\esc` and `a\x20;b`.
;;
;; It respells what R7RS's `write` gives, so that the printer in other programs does not grow.
(define-library (schwa core rnrs notation)
  (export write)
  (import (scheme base) (scheme case-lambda)
          (rename (only (scheme write) write) (write write-r7rs)))
  (begin
    ;;> (write datum [port])
    ;;> Writes `datum` to `port` so that `read` gives it back, with R6RS's spellings, such as `#vu8(1)` and
    ;;> `#\nul`.
    (define write
      (case-lambda
        ((datum) (write datum (current-output-port)))
        ((datum port)
         (if (or (number? datum) (string? datum) (boolean? datum))
             (write-r7rs datum port)
             (let ((scratch (open-output-string)))
               (write-r7rs datum scratch)
               (respell (get-output-string scratch) port))))))

    (define (respell text port)
      (define end (string-length text))
      (define (at? index prefix)
        (let ((after (+ index (string-length prefix))))
          (and (<= after end) (string=? (substring text index after) prefix))))
      (define (after-closing delimiter index)
        (cond ((>= index end) end)
              ((char=? (string-ref text index) delimiter) (+ index 1))
              (else (after-closing delimiter (+ index (if (char=? (string-ref text index) #\\) 2 1))))))
      ;; The text from `start` up to `index` needs no change.
      (let scan ((start 0) (index 0))
        (define (replace after spelling)
          (write-string text port start index)
          (write-string spelling port)
          (scan after after))
        (case (and (< index end) (string-ref text index))
          ((#f) (write-string text port start end))
          ((#\") (scan start (after-closing #\" (+ index 1))))
          ((#\|) (let ((after (after-closing #\| (+ index 1))))
                   (replace after (if (> (- after index) 2) (escaped text (+ index 1) (- after 1)) "||"))))
          ((#\#) (cond ((at? index "#u8(") (replace (+ index 4) "#vu8("))
                       ((at? index "#\\null") (replace (+ index 6) "#\\nul"))
                       ((at? index "#\\escape") (replace (+ index 8) "#\\esc"))
                       (else (scan start (+ index (if (at? index "#\\") 3 1))))))
          (else (scan start (+ index 1))))))

    ;; From the text between a symbol's bars, whose escapes by number R6RS shares.
    (define (escaped text start end)
      (define (by-number char) (string-append "\\x" (number->string (char->integer char) 16) ";"))
      (define (is-plain? char first?)
        (or (char<=? #\a char #\z)
            (char<=? #\A char #\Z)
            (memv char '(#\! #\$ #\% #\& #\* #\/ #\: #\< #\= #\> #\? #\^ #\_ #\~))
            (and (not first?) (or (char<=? #\0 char #\9) (memv char '(#\+ #\- #\. #\@))))))
      (let next ((index start) (pieces '()))
        (define (add count piece) (next (+ index count) (cons piece pieces)))
        (let ((char (and (< index end) (string-ref text index))))
          (cond ((not char) (apply string-append (reverse pieces)))
                ((is-plain? char (= index start)) (add 1 (string char)))
                ((not (char=? char #\\)) (add 1 (by-number char)))
                ((char=? (string-ref text (+ index 1)) #\x)
                 (let search ((after index))
                   (if (or (= after end) (char=? (string-ref text after) #\;))
                       (add (- (+ after 1) index) (substring text index (+ after 1)))
                       (search (+ after 1)))))
                (else (add 2 (by-number (unescaped (string-ref text (+ index 1))))))))))

    (define (unescaped letter)
      (case letter
        ((#\a) #\alarm) ((#\b) #\backspace) ((#\t) #\tab) ((#\n) #\newline) ((#\r) #\return) (else letter)))))
