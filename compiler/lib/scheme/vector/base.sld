(define-library (scheme vector base)
  (re-export (srfi 160 base)))
