;; Lazy sequences: lists whose last cdr may be a generator of the rest, under R7RS-large's name for
;; `(srfi 127)`.
(define-library (scheme lseq)
  (re-export (srfi 127)))
