;; Differentiates, simplifies and evaluates expressions with `match`.
;; Answer: 36800000
(import (scheme base) (scheme time) (scheme write) (schwa match))

(include "../parts/algebra.scm")
(include "../measure.scm")
