;; Streams: lazy lists whose elements are lazy too, under R7RS-large's name for `(srfi 41)`.
(define-library (scheme stream)
  (re-export (srfi 41)))
