;; Sets and bags, on hash tables, under R7RS-large's name for `(srfi 113)`.
(define-library (scheme set)
  (re-export (srfi 113)))
