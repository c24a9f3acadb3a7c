;; SRFI 124: ephemerons, which keep a datum only as long as something else keeps its key, under R7RS-large's
;; name for `(srfi 124)`.
(define-library (scheme ephemeron)
  (re-export (srfi 124)))
