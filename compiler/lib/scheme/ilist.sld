;; Immutable lists, under R7RS-large's name for `(srfi 116)`.
(define-library (scheme ilist)
  (re-export (srfi 116)))
