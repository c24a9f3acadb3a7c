;; SRFIs 17, 31, 37, 45, 98, 130, 141, 145 and 197.
(import (scheme base) (srfi 17) (srfi 31) (srfi 37) (srfi 45) (srfi 98) (srfi 130) (scheme division)
        (srfi 145)
        (srfi 197) (check) (outcomes))

(define data (list 1 (vector 2) (string #\c)))
(set! (car data) 'a)
(set! (vector-ref (cadr data) 0) 'b)
(set! (string-ref (list-ref data 2) 0) #\d)
(set! (cddr data) (list (list-ref data 2) 4))
(define head (getter-with-setter car set-car!))
(define (last-of items) (list-ref items 3))
(set! (setter last-of) (lambda (items value) (list-set! items 3 value)))
(set! (head data) (list (head data)))
(set! (last-of data) 5)
(check data '((a) #(b) "d" 5))
(check (message-of (set! (length data) 1)) "setter: this procedure has no setter")
;; Each has its own setter, although the getter is the same.
(check (map (lambda (getter) ((setter getter) 6 3))
            (map (lambda (new-setter) (getter-with-setter car new-setter)) (list + - *)))
       '(9 3 18))

(check ((rec (count n) (if (= n 0) '() (cons n (count (- n 1))))) 2) '(2 1))

(define (note option name value seen) (cons (cons name value) seen))
(define options
  (list (option '(#\v) #f #f note) (option '(#\o "out") #t #f note) (option '("color") #f #t note)))
(check (reverse (args-fold '("-vofile" "-o" "x" "--out" "y" "--color" "-" "--color=no" "--new=1" "--" "-v")
                           options note cons '()))
       '((#\v . #f) (#\o . "file") (#\o . "x") ("out" . "y") ("color" . #f) "-" ("color" . "no") ("new" . "1")
         "-v"))

(check (force (let loop ((n 100)) (if (= n 0) (eager 'done) (lazy (loop (- n 1)))))) 'done)
(check (force (force (eager (delay 1)))) 1)
(check (get-environment-variable "SCHWA_NO_SUCH_VARIABLE") #f)

(define (digit? char) (char<=? #\0 char #\9))
(check (list (string-index "ab" digit?) (string-index-right "a1b" digit?) (string-skip "1" digit?))
       '(2 2 1))
(check (list (string-contains-right "abab" "ab") (string-replicate "abc" -1 3) (string-cursor-back "abc" 3 2))
       '(2 "cabc" 1))
(check (list (string-split ",a,,b," ",") (string-split ",a,b," "," 'prefix 2) (string-split "ab" ""))
       '(("" "a" "" "b" "") ("a" "b,") ("a" "b")))
(check (message-of (string-cursor-next "a" 1)) "string-cursor-next: this moves out of the string from")

(check (map (lambda (divide) (map (lambda (n d) (all-values (divide n d))) '(5 -7 6) '(2 2 -4)))
            (list ceiling/ round/ euclidean/ balanced/))
       '(((3 -1) (-3 -1) (-1 2)) ((2 1) (-4 1) (-2 -2)) ((2 1) (-4 1) (-1 2)) ((3 -1) (-3 -1) (-2 -2))))
(check-error (round-quotient 1 0))

(check (list (assume 5 "unused") (message-of (assume (= 1 2)))) '(5 "assume: this does not hold"))

(check (chain (values 7 2) (floor/ _ _) (list 'got _ ...)) '(got 3 1))
(check (list (chain-and '(1) (memv 2 _) (car _)) (chain-when 1 <> (#f (- <>)) (#t (+ <> 1)))) '(#f 2))
(check ((chain-lambda (+ _ _) (* 2 _)) 1 2) 6)
(check (list (nest '_ (a _) b) (nest-reverse x (list _) (let ((x 1)) _))) '((a b) (1)))

(check-report)
