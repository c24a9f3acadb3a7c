(define-library (scheme show columnar)
  (re-export (srfi 159 columnar)))
