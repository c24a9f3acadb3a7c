;; Regular expressions, written as lists, under R7RS-large's name for `(srfi 115)`.
(define-library (scheme regex)
  (re-export (srfi 115)))
