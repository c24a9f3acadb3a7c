(define-library (scheme vector s64)
  (re-export (srfi 160 s64)))
