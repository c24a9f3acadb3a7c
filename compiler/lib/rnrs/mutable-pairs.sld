;; Changing pairs, as in R7RS.
(define-library (rnrs mutable-pairs)
  (re-export (only (scheme base) set-car! set-cdr!)))
