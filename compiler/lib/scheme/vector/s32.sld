(define-library (scheme vector s32)
  (re-export (srfi 160 s32)))
