(define-library (scheme show color)
  (re-export (srfi 159 color)))
