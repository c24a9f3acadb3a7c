;; Immutable texts, with access by index in constant time, under R7RS-large's name for `(srfi 135)`.
(define-library (scheme text)
  (re-export (srfi 135)))
