(define-library (scheme mapping)
  (re-export (srfi 146)))
