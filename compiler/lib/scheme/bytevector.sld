;; R6RS's bytevectors: integers of any width, flonums and Unicode text, in either byte order, under
;; R7RS-large's name for `(rnrs bytevectors)`.
(define-library (scheme bytevector) (re-export (rnrs bytevectors)))
