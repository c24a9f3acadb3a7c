;; Boxes: objects with one mutable value, under R7RS-large's name for `(srfi 111)`.
(define-library (scheme box)
  (re-export (srfi 111)))
