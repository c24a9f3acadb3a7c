;; A persistent heap of records, with multiple values.
;; Answer: 2501165
(import (scheme base) (scheme time) (scheme write))

(define-record-type node
  (make-node rank key left right) node?
  (rank node-rank) (key key) (left left) (right right))

(define (rank heap) (if heap (node-rank heap) 0))

(define (join key a b)
  (if (< (rank a) (rank b)) (make-node (+ (rank a) 1) key b a) (make-node (+ (rank b) 1) key a b)))

(define (meld a b)
  (cond ((not a) b)
        ((not b) a)
        ((< (key b) (key a)) (meld b a))
        (else (join (key a) (left a) (meld (right a) b)))))

(define (insert heap key) (meld heap (make-node 1 key #f #f)))
(define (take-least heap) (values (key heap) (meld (left heap) (right heap))))

(define (run)
  (let loop ((step 0) (heap (do ((i 0 (+ i 1)) (heap #f (insert heap i))) ((= i 5000) heap))))
    (let-values (((time rest) (take-least heap)))
      (if (= step 2500000)
          time
          (loop (+ step 1) (insert rest (+ time 1 (modulo (* step 7919) 10007))))))))

(include "../measure.scm")
