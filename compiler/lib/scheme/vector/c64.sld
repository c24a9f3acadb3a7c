(define-library (scheme vector c64)
  (re-export (srfi 160 c64)))
