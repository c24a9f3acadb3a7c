;; Guile has R6RS too.
(include "../../libraries/r6rs-records.scm")
