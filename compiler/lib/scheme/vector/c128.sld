(define-library (scheme vector c128)
  (re-export (srfi 160 c128)))
