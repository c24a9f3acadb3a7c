;; The command line, the environment and exiting.
(define-library (scheme process-context)
  (export command-line emergency-exit exit get-environment-variable get-environment-variables)
  (import (schwa core process)))
