;; External representation for data with shared structure.
(define-library (srfi 38)
  (export write-with-shared-structure (rename write-with-shared-structure write/ss)
          (rename read read-with-shared-structure) (rename read read/ss))
  (import (scheme base) (scheme case-lambda) (scheme read)
          (only (schwa core output) write-with-shared-strings))
  (begin
    ;;> (write-with-shared-structure object [port [ignored]])
    ;;> Prints `object` as `write` does, with a label such as `#0=` for every pair, vector or string that
    ;;> appears more than once.
    ;; The SRFI leaves the meaning of the third argument open.
    (define write-with-shared-structure
      (case-lambda
        ((object) (write-with-shared-strings object))
        ((object port) (write-with-shared-strings object port))
        ((object port ignored) (write-with-shared-strings object port))))))
