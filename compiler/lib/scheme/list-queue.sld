;; Mutable queues that are lists with a pointer to the last pair, under R7RS-large's name for `(srfi 117)`.
(define-library (scheme list-queue)
  (re-export (srfi 117)))
