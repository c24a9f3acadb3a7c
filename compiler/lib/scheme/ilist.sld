(define-library (scheme ilist)
  (re-export (srfi 116)))
