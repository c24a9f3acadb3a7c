;; What R6RS keeps of R5RS only for older programs.
(define-library (rnrs r5rs)
  (re-export (only (scheme r5rs)
                   exact->inexact inexact->exact quotient remainder modulo delay force
                   null-environment scheme-report-environment)))
