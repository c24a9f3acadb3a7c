;; Character sets over all of Unicode 17, under R7RS-large's name for `(srfi 14)`.
(define-library (scheme charset)
  (re-export (srfi 14)))
