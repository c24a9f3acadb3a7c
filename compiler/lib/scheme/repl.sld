;; The REPL's environment.
(define-library (scheme repl)
  (export interaction-environment)
  (import (schwa core eval)))
