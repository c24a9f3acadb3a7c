(define-library (scheme ephemeron)
  (re-export (srfi 124)))
