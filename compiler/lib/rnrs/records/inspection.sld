;; Looking into records and their types, R7RS's included.
(define-library (rnrs records inspection)
  (re-export (only (schwa core records)
                   record? record-rtd record-type-name record-type-parent record-type-uid
                   record-type-generative? record-type-sealed? record-type-opaque?
                   record-type-field-names record-field-mutable?)))
