;; R6RS's stable sorts, which are SRFI 132's.
(define-library (rnrs sorting)
  (re-export (only (srfi 132) list-sort vector-sort vector-sort!)))
