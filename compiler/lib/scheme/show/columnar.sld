;; The formatters of `(srfi 159)` for columns, tables and wrapped text, under R7RS-large's name for
;; `(srfi 159 columnar)`.
(define-library (scheme show columnar)
  (re-export (srfi 159 columnar)))
