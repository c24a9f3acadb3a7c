;; The part of `(srfi 159)` that measures text as a terminal does.
(define-library (srfi 159 unicode)
  (export as-unicode unicode-terminal-width)
  (import (scheme base) (only (srfi 13) string-index) (only (schwa core srfi char-sets) bounds-reached)
          (only (schwa core srfi unicode-layout) wide-bounds invisible-bounds)
          (only (schwa core show combinators) with each-in-list))
  (begin
    (define (char-width char)
      (define (in? bounds) (odd? (bounds-reached bounds (char->integer char))))
      (cond ((char<? char #\delete) 1)
            ((in? invisible-bounds) 0)
            ((in? wide-bounds) 2)
            (else 1)))

    ;;> (unicode-terminal-width text)
    ;;> Returns how many columns the string `text` takes on a terminal: two for a wide character, and none for
    ;;> a combining mark or an ANSI escape.
    (define (unicode-terminal-width text)
      (let ((end (string-length text)))
        (let loop ((i 0) (width 0))
          (cond ((>= i end) width)
                ((and (char=? (string-ref text i) #\escape)
                      (< (+ i 1) end)
                      (char=? (string-ref text (+ i 1)) #\[))
                 (loop (+ (or (string-index text (lambda (char) (char<=? #\@ char #\~)) (+ i 2)) end) 1) width))
                (else (loop (+ i 1) (+ width (char-width (string-ref text i)))))))))

    ;;> (as-unicode item ...)
    ;;> Returns a formatter that shows the items with text measured by `unicode-terminal-width`, so that
    ;;> padding allows for wide characters.
    (define (as-unicode . items) (with ((string-width unicode-terminal-width)) (each-in-list items)))))
