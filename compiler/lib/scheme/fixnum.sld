;; Fixnums, which have 48 bits, under R7RS-large's name for `(srfi 143)`.
(define-library (scheme fixnum) (re-export (srfi 143)))
