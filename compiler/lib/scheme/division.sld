(define-library (scheme division)
  (re-export (srfi 141)))
