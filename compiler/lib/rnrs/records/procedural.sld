;; Record types that are made at run time.
(define-library (rnrs records procedural)
  (re-export (only (schwa core records)
                   make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
                   record-constructor record-predicate record-accessor record-mutator)))
