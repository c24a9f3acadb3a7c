;; Hash tables with comparators, under R7RS-large's name for `(srfi 125)`.
(define-library (scheme hash-table)
  (re-export (srfi 125)))
