(define-library (scheme vector f64)
  (re-export (srfi 160 f64)))
