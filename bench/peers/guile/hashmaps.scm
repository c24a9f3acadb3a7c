;; Guile's immutable dictionary is the vhash. A new entry hides an old one, so the fold looks each key up.
(import (scheme base) (scheme time) (scheme write) (ice-9 vlist))

(define empty vlist-null)
(define (put map key value) (vhash-consv key value map))
(define (get map key) (let ((entry (vhash-assv key map))) (if entry (cdr entry) 0)))
(define (total map) (do ((key 0 (+ key 1)) (sum 0 (+ sum (get map key)))) ((= key 50000) sum)))

(include "../../libraries/dictionary-work.scm")
(include "../../measure.scm")
