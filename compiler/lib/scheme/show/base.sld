(define-library (scheme show base)
  (re-export (srfi 159 base)))
