;; Lazy algorithms in bounded space. The promises are those of `(scheme lazy)`, and `lazy` is `delay-force`.
(define-library (srfi 45)
  (export eager)
  (re-export (rename (only (scheme lazy) delay force delay-force) (delay-force lazy)))
  (import (scheme base) (scheme lazy))
  (begin
    ;;> (eager value)
    ;;> Returns a promise that already holds `value`, even if that is a promise itself.
    (define (eager value) (delay value))))
