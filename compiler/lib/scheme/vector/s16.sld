(define-library (scheme vector s16)
  (re-export (srfi 160 s16)))
