(define-library (scheme show)
  (re-export (srfi 159)))
