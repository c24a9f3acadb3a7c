;; The formatters of `(srfi 159)` that color text on a terminal, under R7RS-large's name for
;; `(srfi 159 color)`.
(define-library (scheme show color)
  (re-export (srfi 159 color)))
