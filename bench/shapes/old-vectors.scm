;; Young objects stored all over large old vectors that lie far apart.
;; Answer: 2089700
(import (scheme base) (scheme time) (scheme write))

(define (run)
  (let* ((first (make-vector 250000 #f))
         (between (make-list 2000000 0))
         (second (make-vector 250000 #f)))
    (do ((round 0 (+ round 1))
         (total 0 (+ total (car (vector-ref first round)) (car (vector-ref second (* 2 round))))))
        ((= round 300) (+ total (length between)))
      (let ((mark (list round)))
        (vector-fill! first mark)
        (if (even? round)
            (vector-copy! second 0 first)
            (do ((i 0 (+ i 1))) ((= i 250000)) (vector-set! second i mark)))))))

(include "../measure.scm")
