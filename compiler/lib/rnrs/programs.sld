;; The command line and exit, as in R7RS.
(define-library (rnrs programs)
  (re-export (only (scheme process-context) command-line exit)))
