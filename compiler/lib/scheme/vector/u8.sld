(define-library (scheme vector u8)
  (re-export (srfi 160 u8)))
