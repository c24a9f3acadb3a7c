;; Reading data.
(define-library (scheme read)
  (export read)
  (import (schwa core reader)))
