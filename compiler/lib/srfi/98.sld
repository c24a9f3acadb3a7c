;; Environment variables.
(define-library (srfi 98)
  (re-export (only (scheme process-context) get-environment-variable get-environment-variables)))
