;; Immutable double-ended queues, under R7RS-large's name for `(srfi 134)`.
(define-library (scheme ideque)
  (re-export (srfi 134)))
