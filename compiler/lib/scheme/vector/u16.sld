(define-library (scheme vector u16)
  (re-export (srfi 160 u16)))
