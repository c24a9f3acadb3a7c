;; Counting half a million keys in an ordered SRFI 146 mapping, as many more look-ups, and a fold.
;; Answer: 5496352
(import (scheme base) (scheme time) (scheme write) (scheme comparator) (scheme mapping))

(define empty (mapping (make-default-comparator)))
(define (put map key value) (mapping-set map key value))
(define (get map key) (mapping-ref/default map key 0))
(define (total map) (mapping-fold (lambda (key value sum) (+ value sum)) 0 map))

(include "dictionary-work.scm")
(include "../measure.scm")
