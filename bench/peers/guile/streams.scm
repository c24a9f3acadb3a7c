;; Guile has SRFI 41 too.
(include "../../libraries/streams.scm")
