;; The part of `(srfi 159)` that measures text as a terminal does, under R7RS-large's name for
;; `(srfi 159 unicode)`.
(define-library (scheme show unicode)
  (re-export (srfi 159 unicode)))
