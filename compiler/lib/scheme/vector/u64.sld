(define-library (scheme vector u64)
  (re-export (srfi 160 u64)))
