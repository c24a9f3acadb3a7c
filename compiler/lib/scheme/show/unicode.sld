(define-library (scheme show unicode)
  (re-export (srfi 159 unicode)))
