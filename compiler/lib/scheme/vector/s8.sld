(define-library (scheme vector s8)
  (re-export (srfi 160 s8)))
