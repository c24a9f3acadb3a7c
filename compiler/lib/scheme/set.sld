(define-library (scheme set)
  (re-export (srfi 113)))
