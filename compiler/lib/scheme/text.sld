(define-library (scheme text)
  (re-export (srfi 135)))
