;; Guile has no ordered mapping. Its nearest equivalent is its one immutable dictionary.
(include "hashmaps.scm")
