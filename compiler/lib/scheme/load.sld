;; Loading source files.
(define-library (scheme load)
  (export load)
  (import (schwa core eval)))
