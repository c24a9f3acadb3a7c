;; Evaluating data as code.
(define-library (scheme eval)
  (export eval environment)
  (import (schwa core eval)))
