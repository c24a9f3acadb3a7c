;; Hashmaps: immutable dictionaries with hashed keys, under R7RS-large's name for `(srfi 146 hash)`.
(define-library (scheme hashmap)
  (re-export (srfi 146 hash)))
