;; Calls of closures, rest lists, multiple values and objects that the optimizer takes apart.
(import (scheme base) (scheme case-lambda) (check))

;; The optimizer cannot see through this.
(define (hidden x) (car (vector-ref (vector (list x) x) (- (length (list x)) 1))))

;; Closures that reach the same calls.
(define (choose n)
  (case n
    ((0) (lambda (x) (+ x n)))
    ((1) (lambda (x . more) (cons x more)))
    ((2) (case-lambda ((x) 'one) ((x y) 'two)))
    ((3) (lambda (x y) (- x y)))
    ((4) -)
    (else 'no-procedure)))
(check (map (lambda (n) ((choose n) 5)) '(0 1 2 4)) '(5 (5) one -5))
(check (map (lambda (n) ((choose n) 5 3)) '(1 2 3 4)) '((5 3) two 2 2))
(check-error ((choose (hidden 3)) 5))
(check-error ((choose (hidden 5)) 5))

;; A closure can get out through a failure, a rest list or a record.
(define (caught thunk) (guard (e (#t (car (error-object-irritants e)))) (thunk)))
(check ((caught (lambda () (car (lambda (f) (f 1))))) (lambda (x) (+ x 1))) 2)
(check (((lambda all (car all)) (lambda (x) (* x 2))) 4) 8)
(define-record-type holder (hold f) holder? (f held set-held!))
(check (let ((h (hold (lambda (x) x))))
         (set-held! h (hidden (lambda (x) (- x))))
         ((held h) 3))
       -3)

;; Two continuations that go round in a cycle with two ways in.
(define (search l succeed fail)
  (cond ((null? l) (fail))
        ((odd? (car l)) (succeed (car l) (lambda () (search (cdr l) succeed fail))))
        ((zero? (car l)) (fail))
        (else (search (cdr l) (lambda (x again) (if (> x (car l)) (succeed x again) (again))) fail))))
(check (let ((found '()))
         (search (hidden '(1 4 3 5 8 7 9 0 11))
                 (lambda (x again) (set! found (cons x found)) (again))
                 (lambda () found)))
       '(9 5 1))
(define (rotate-a a b c n) (if (= n 0) (list a b c) (rotate-b b c a (- n 1))))
(define (rotate-b a b c n) (cond ((= n 0) (list a b c)) ((odd? n) (rotate-b c a b (- n 1))) (else (rotate-a b a c (- n 1)))))
(check (list (rotate-a 1 2.5 'c (hidden 3)) (rotate-b 1 2.5 'c (hidden 3))) '((2.5 1 c) (c 2.5 1)))

;; Rest lists.
(define (pass-on f . rest) (if (null? rest) 'none (apply f rest)))
(check (list (pass-on list) (pass-on list 1) (pass-on list 1 2 3) (pass-on list 1 2 3 4 5))
       '(none (1) (1 2 3) (1 2 3 4 5)))
(define (spoil . rest) (set-car! rest 0) (apply + rest))
(check (spoil 1 2) 2)
(check (guard (e (#t (error-object-message e))) (pass-on 5 1))
       (guard (e (#t (error-object-message e))) (apply 5 (hidden '(1)))))
(check (let ((l (apply list '(1 2)))) (set-car! l 0) l) '(0 2))

;; Multiple values through a recursion that is deep enough to be sealed.
(define (deal n)
  (if (= n 0)
      (values '() '())
      (let-values (((a b) (deal (- n 1))))
        (values (cons n b) a))))
(check (let-values (((a b) (deal (hidden 5)))) (list a b)) '((5 3 1) (4 2)))
(check (let-values (((a b) (deal (hidden 2001)))) (list (apply + a) (apply + b))) '(1002001 1001000))

;; An object keeps its identity, however it is kept.
(define (swap-times n)
  (let loop ((n n) (p (cons 0.5 1)))
    (if (= n 0) p (loop (- n 1) (cons (cdr p) (car p))))))
(check (swap-times (hidden 3)) '(1 . 0.5))
(check (let* ((p (cons 1 2)) (q (if (hidden #t) p (cons 3 4)))) (set-car! q 9) (car p)) 9)
(define again #f)
(define (counted)
  (let ((p (cons 0 0)))
    (call/cc (lambda (k) (set! again k)))
    (set-car! p (+ (car p) 1))
    (if (pair? (car p)) #f p)))
(check (let ((seen '()))
         (let ((p (counted)))
           (set! seen (cons p seen))
           (if (null? (cdr seen)) (again #f) (list (eq? (car seen) (cadr seen)) (car p)))))
       '(#t 2))

(check-report)
