;; Counting half a million keys in a SRFI 146 hashmap, as many more look-ups, and a fold.
;; Answer: 5496352
(import (scheme base) (scheme time) (scheme write) (scheme comparator) (scheme mapping hash))

(define empty (hashmap (make-default-comparator)))
(define (put map key value) (hashmap-set map key value))
(define (get map key) (hashmap-ref/default map key 0))
(define (total map) (hashmap-fold (lambda (key value sum) (+ value sum)) 0 map))

(include "dictionary-work.scm")
(include "../measure.scm")
