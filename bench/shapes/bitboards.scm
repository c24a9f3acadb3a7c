;; Connect Four on 49-bit boards, and a knight's reach on 64-bit ones.
;; Answer: (57462 1787500)
(import (scheme base) (scheme time) (scheme write) (srfi 60))

(define (has-line? board step)
  (let ((pairs (bitwise-and board (arithmetic-shift board (- step)))))
    (not (zero? (bitwise-and pairs (arithmetic-shift pairs (* -2 step)))))))

(define (has-won? board)
  (or (has-line? board 1) (has-line? board 6) (has-line? board 7) (has-line? board 8)))

(define (count-wins mine taken depth)
  (do ((column 0 (+ column 1))
       (wins 0 (let* ((next (bitwise-ior taken (+ taken (arithmetic-shift 1 (* column 7)))))
                      (moved (bitwise-ior mine (bitwise-xor next taken))))
                 (cond ((not (zero? (bitwise-and next #x1020408102040))) wins)
                       ((has-won? moved) (+ wins 1))
                       ((= depth 0) wins)
                       (else (+ wins (count-wins (bitwise-xor moved next) next (- depth 1))))))))
      ((= column 7) wins)))

(define (knight-moves knights)
  (let ((near (bitwise-ior (bitwise-and (arithmetic-shift knights -1) #x7F7F7F7F7F7F7F7F)
                           (bitwise-and (arithmetic-shift knights 1) #xFEFEFEFEFEFEFEFE)))
        (far (bitwise-ior (bitwise-and (arithmetic-shift knights -2) #x3F3F3F3F3F3F3F3F)
                          (bitwise-and (arithmetic-shift knights 2) #xFCFCFCFCFCFCFCFC))))
    (bitwise-and (bitwise-ior (arithmetic-shift near 16) (arithmetic-shift near -16)
                              (arithmetic-shift far 8) (arithmetic-shift far -8))
                 #xFFFFFFFFFFFFFFFF)))

(define (squares board)
  (do ((rest board (bitwise-and rest (- rest 1))) (count 0 (+ count 1))) ((zero? rest) count)))

(define (run)
  (list (count-wins 0 0 7)
        (do ((i 0 (+ i 1))
             (total 0 (+ total (squares (knight-moves (knight-moves (arithmetic-shift 1 (modulo i 64))))))))
            ((= i 100000) total))))

(include "../measure.scm")
