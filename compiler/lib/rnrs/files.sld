;; Finding and deleting files, as in R7RS.
(define-library (rnrs files)
  (re-export (only (scheme file) file-exists? delete-file) (schwa core rnrs io-conditions)))
