(define-library (schwa syntax)
  (re-export (schwa keywords)))
