;; Timing and tracing.
(define-library (schwa debug)
  (export time trace untrace)
  (import (schwa keywords)))
