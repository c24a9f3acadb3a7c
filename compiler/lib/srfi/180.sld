;; JSON.
(define-library (srfi 180)
  (re-export (only (schwa core json source) json-error? json-error-reason json-number-of-character-limit)
             (schwa core json reader)
             (schwa core json writer)))
