(define-library (scheme mapping hash)
  (re-export (srfi 146 hash)))
