(define-library (scheme bytevector) (re-export (rnrs bytevectors)))
