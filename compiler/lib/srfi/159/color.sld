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

    ;;> (as-black item ...)
    ;;> Returns a formatter that shows the items in black, with ANSI escapes for a terminal.
    (define (as-black . items) (styled 30 items))
    ;;> (as-red item ...)
    ;;> Returns a formatter that shows the items in red, with ANSI escapes for a terminal.
    (define (as-red . items) (styled 31 items))
    ;;> (as-green item ...)
    ;;> Returns a formatter that shows the items in green, with ANSI escapes for a terminal.
    (define (as-green . items) (styled 32 items))
    ;;> (as-yellow item ...)
    ;;> Returns a formatter that shows the items in yellow, with ANSI escapes for a terminal.
    (define (as-yellow . items) (styled 33 items))
    ;;> (as-blue item ...)
    ;;> Returns a formatter that shows the items in blue, with ANSI escapes for a terminal.
    (define (as-blue . items) (styled 34 items))
    ;;> (as-magenta item ...)
    ;;> Returns a formatter that shows the items in magenta, with ANSI escapes for a terminal.
    (define (as-magenta . items) (styled 35 items))
    ;;> (as-cyan item ...)
    ;;> Returns a formatter that shows the items in cyan, with ANSI escapes for a terminal.
    (define (as-cyan . items) (styled 36 items))
    ;;> (as-white item ...)
    ;;> Returns a formatter that shows the items in white, with ANSI escapes for a terminal.
    (define (as-white . items) (styled 37 items))
    ;;> (as-bold item ...)
    ;;> Returns a formatter that shows the items in bold, with ANSI escapes for a terminal.
    (define (as-bold . items) (styled 1 items))
    ;;> (as-underline item ...)
    ;;> Returns a formatter that shows the items underlined, with ANSI escapes for a terminal.
    (define (as-underline . items) (styled 4 items))))
