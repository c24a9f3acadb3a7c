;; Changing strings, as in R7RS.
(define-library (rnrs mutable-strings)
  (re-export (only (scheme base) string-set! string-fill!)))
