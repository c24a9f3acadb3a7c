;; R6RS's `eval` and `environment`, which are those of R7RS.
(define-library (rnrs eval)
  (re-export (scheme eval)))
