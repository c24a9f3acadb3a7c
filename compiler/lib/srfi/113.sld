;; Sets and bags, on hash tables.
(define-library (srfi 113)
  (re-export (except (schwa core containers sets) as-set of-set)
             (schwa core containers bags)))
