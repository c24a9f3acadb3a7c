;; require-extension.
(define-library (srfi 55)
  (export require-extension)
  (import (only (schwa keywords) require-extension)))
