(define-library (scheme list-queue)
  (re-export (srfi 117)))
