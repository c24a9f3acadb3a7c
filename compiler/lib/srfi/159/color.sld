;; The formatters of `(srfi 159)` that color text on a terminal.
(define-library (srfi 159 color)
  (export as-black as-red as-green as-yellow as-blue as-magenta as-cyan as-white as-bold as-underline)
  (import (scheme base) (only (srfi 1) find) (schwa core show combinators))
  (begin
    (define (escape code) (string-append "\x1B;[" (number->string code) "m"))
    (define (color? code) (>= code 30))

    ;; A color replaces another; anything else is undone by a reset and the outer codes again.
    (define (styled code items)
      (fn (terminal-codes)
        (let* ((outer (or terminal-codes '()))
               (replaced (and (color? code) (find color? outer))))
          (each (escape code)
                (with ((terminal-codes (cons code outer))) (each-in-list items))
                (joined escape (if replaced (list replaced) (cons 0 (reverse outer))))))))

    ;; Shows formatters in black.
    (define (as-black . items) (styled 30 items))
    ;; Shows formatters in red.
    (define (as-red . items) (styled 31 items))
    ;; Shows formatters in green.
    (define (as-green . items) (styled 32 items))
    ;; Shows formatters in yellow.
    (define (as-yellow . items) (styled 33 items))
    ;; Shows formatters in blue.
    (define (as-blue . items) (styled 34 items))
    ;; Shows formatters in magenta.
    (define (as-magenta . items) (styled 35 items))
    ;; Shows formatters in cyan.
    (define (as-cyan . items) (styled 36 items))
    ;; Shows formatters in white.
    (define (as-white . items) (styled 37 items))
    ;; Shows formatters in bold.
    (define (as-bold . items) (styled 1 items))
    ;; Shows formatters underlined.
    (define (as-underline . items) (styled 4 items))))
