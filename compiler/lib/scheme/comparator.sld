;; Comparators: a type test, an equality, an ordering and a hash in one object, under R7RS-large's name for
;; `(srfi 128)`.
(define-library (scheme comparator)
  (re-export (srfi 128)))
