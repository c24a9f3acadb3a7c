;; Lists, under R7RS-large's name for `(srfi 1)`.
(define-library (scheme list)
  (re-export (srfi 1)))
