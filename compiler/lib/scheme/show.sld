;; Formatting by combinators, with `show`, under R7RS-large's name for `(srfi 159)`.
(define-library (scheme show)
  (re-export (srfi 159)))
