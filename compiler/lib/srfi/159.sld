;; Formatting by combinators, with `show`.
(define-library (srfi 159)
  (re-export (srfi 159 base) (srfi 159 columnar) (srfi 159 unicode) (srfi 159 color)))
