;; R6RS records with parents and protocols, moved by arithmetic on flonums and on fixnums.
;; Answer: 2078381
(import (rnrs) (only (scheme base) include) (scheme time))

(define-record-type body (fields (mutable x) (mutable y)))

(define-record-type mover
  (parent body)
  (fields (mutable dx) (mutable dy))
  (protocol (lambda (new) (lambda (dx dy) ((new 0.5 0.5) dx dy)))))

(define-record-type counter
  (parent mover)
  (fields (mutable bounces))
  (protocol (lambda (new) (lambda (seed) ((new (speed seed) (speed (fx* seed 7))) 0)))))

(define (speed seed) (fl/ (fixnum->flonum (fx+ (fxmod seed 97) 1)) 1000.0))
(define (outside? position) (not (fl<=? 0.0 position 1.0)))

(define (count-bounce! b)
  (when (counter? b) (counter-bounces-set! b (fx+ (counter-bounces b) 1))))

(define (step! b)
  (when (mover? b)
    (body-x-set! b (fl+ (body-x b) (mover-dx b)))
    (body-y-set! b (fl+ (body-y b) (mover-dy b)))
    (when (outside? (body-x b)) (mover-dx-set! b (fl- (mover-dx b))) (count-bounce! b))
    (when (outside? (body-y b)) (mover-dy-set! b (fl- (mover-dy b))) (count-bounce! b))))

(define (new-body seed)
  (case (fxand seed 7)
    ((0) (make-body 0.0 0.0))
    ((1) (make-mover 0.01 0.02))
    (else (make-counter seed))))

(define (run)
  (let ((bodies (make-vector 1000 #f)))
    (do ((turn 0 (fx+ turn 1)) (total 0 (fx+ total (sweep! bodies turn))))
        ((fx=? turn 30000) total))))

;; Replaces every 64th body, and gives the bounces of those that go.
(define (sweep! bodies turn)
  (let next ((index 0) (total 0))
    (cond ((fx=? index (vector-length bodies)) total)
          ((fxzero? (fxand (fx+ index turn) 63))
           (let ((old (vector-ref bodies index)))
             (vector-set! bodies index (new-body (fxxor index (fxarithmetic-shift-right turn 2))))
             (next (fx+ index 1) (if (counter? old) (fx+ total (counter-bounces old)) total))))
          (else (step! (vector-ref bodies index))
                (next (fx+ index 1) total)))))

(include "../measure.scm")
