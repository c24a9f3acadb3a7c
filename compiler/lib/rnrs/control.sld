;; Control forms, which are R7RS's.
(define-library (rnrs control)
  (re-export (only (schwa keywords) when unless do case-lambda)))
