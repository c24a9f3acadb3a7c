;; Raising and handling, which are R7RS's.
(define-library (rnrs exceptions)
  (re-export (only (scheme base) with-exception-handler guard raise raise-continuable else =>)))
