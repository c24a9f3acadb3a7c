;; Mappings: immutable dictionaries with ordered keys, under R7RS-large's name for `(srfi 146)`.
(define-library (scheme mapping)
  (re-export (srfi 146)))
