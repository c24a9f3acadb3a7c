;; SRFI 42.
(import (scheme base) (srfi 42) (check) (outcomes))

(check (list-ec (:range i 3) (:range j i 0 -1) (not (= j 2)) (list i j)) '((1 1) (2 1)))
(check (list-ec (: c (index i) "ab" "c") (cons c i)) '((#\a . 0) (#\b . 1) (#\c . 2)))
(check (append (list-ec (: x 2) x) (list-ec (: x 1 2 0.5) x) (append-ec (: x #\x #\y) (list x))
               (list-ec (: x #(v)) x))
       '(0 1 1.0 1.5 #\x #\y v))
(check (vector-ec (:parallel (:integers i) (:while (:vector x #(1 2 9 3)) (< x 5))) (* i x)) #(0 2))
(check (string-ec (:until (:port c (open-input-string "ab;c") read-char) (char=? c #\;)) c) "ab;")
(check (list (sum-ec (:range i 5) (:let square (* i i)) square) (max-ec (:list x '(1 3 2)) x)
             (first-ec #f (:integers i) (if (> i 6)) i) (last-ec 'none (:list x '()) x)
             (any?-ec (:integers i) (= i 3)) (every?-ec (:range i 3) (< i 2)))
       '(30 3 7 none #t #f))
(check (message-of (vector-of-length-ec 2 (:range i 3) i))
       "vector-of-length-ec: the count of values is not the length")
(check (message-of (do-ec (:range i 0 1 0) i)) ":range: the step cannot be zero")

(define-syntax :powers
  (syntax-rules () ((_ cc variable limit) (:do cc ((variable 1)) (< variable limit) ((* variable 2))))))
(:-dispatch-set! (dispatch-union (:-dispatch-ref)
                                 (lambda (arguments)
                                   (and (equal? arguments '(powers)) (:generator-proc (:powers 9))))))
(check (list-ec (: n 'powers) n) '(1 2 4 8))

(check-report)
