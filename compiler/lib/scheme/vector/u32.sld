(define-library (scheme vector u32)
  (re-export (srfi 160 u32)))
