;; The names that (schwa js) had in the first release. Its later ones give way to a program's own.
(define-library (schwa core first js)
  (export js-global js-get js-set! js-call js-new js-await js-object js-reference js->scheme
          js-null js-null? js-value? js-error? js-error-value)
  (import (schwa js)))
