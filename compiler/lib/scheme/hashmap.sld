(define-library (scheme hashmap)
  (re-export (srfi 146 hash)))
