;; Guile has SRFI 4 too.
(include "../../libraries/f64vectors.scm")
