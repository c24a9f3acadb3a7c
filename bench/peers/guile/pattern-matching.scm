(import (scheme base) (scheme time) (scheme write) (ice-9 match))

(include "../../parts/algebra.scm")
(include "../../measure.scm")
