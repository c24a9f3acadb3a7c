(define-library (scheme vector f32)
  (re-export (srfi 160 f32)))
