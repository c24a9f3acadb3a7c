;; Bottom Scheme's own meanings.
(import (bottom) (prefix (only (scheme base) list parameterize current-input-port open-input-string) r7rs:)
        (check) (outcomes))

(define list r7rs:list)
(define (parts z) (list (real? z) (real-part z) (imag-part z)))
(define (nth items n) (if (= n 0) (car items) (nth (cdr items) (- n 1))))

(check (list (/ 6 3) (/ 1 4) (/ 1 0) (/ -1 0) (/ 1. 2)) '(2. .25 +inf.0 -inf.0 .5))
(check (list (+ 1 2) (- 1 2.) (* 2 3) (< 1 2) (>= 1 2) (= 1 1.)) '(3 -1. 6 #t #f #t))
(check (list (parts (sqrt -4)) (parts (sqrt 4)) (parts (expt 2 3)) (parts (exp 0)))
       '((#f 0. 2.) (#f 2. 0.) (#f 8. 0.) (#f 1. 0.)))
(check-close (imag-part (log -1)) 3.141592653589793)
(check (list (real? (sin 1)) (real? (cos 1)) (real? (tan 1)) (real? (asin 2)) (real? (acos 1)) (real? (atan 1)))
       '(#f #f #f #f #f #f))
(check (parts (make-rectangular 1 2)) '(#f 1. 2.))
(check (list (exact 2.) (exact 2.75) (exact (sqrt 9)) (inexact 2)) '(2 3 3 2.))
(check-error (exact (sqrt -1)))
(check (list (fx+ 1 2) (fx- 1 2) (fx* 2 3) (fl+ 1. 2.) (fl- 1. 2.) (fl* 2. 3.) (fl/ 1. 2.)) '(3 -1 6 3. -1. 6. .5))
(check (let ((i (sqrt -1))) (list (parts (cx+ i i)) (parts (cx- i i)) (real-part (cx* i i)) (real-part (cx/ i i))))
       '((#f 0. 2.) (#f 0. 0.) -1. 1.))
(check (list (eq? 2.5 2.5) (eq? (cons 1 2) (cons 1 2))) '(#t #f))

(check (list->string '("λ" "x")) "λx")
(check (output-of (write-char "λ") (display 1)) "λ1")
(check (r7rs:parameterize ((r7rs:current-input-port (r7rs:open-input-string "λ")))
         (let ((first (read-char))) (list first (eof-object? (read-char)))))
       '("λ" #t))
(check (message-of (write-char "ab")) "write-char: expected a string of one character")
(check-error (list->string '("a" "")))

(define shape (make-type 'shape))
(define circle ((nth shape 4) 'circle))
(check (list ((nth shape 0)) ((nth circle 0)) (cdr (cdr (cdr (cdr (cdr circle)))))) '(shape circle ()))
(check (let ((c ((nth circle 1) 5))) (list ((nth shape 2) c) ((nth shape 3) c) ((nth circle 2) ((nth shape 1) 5))))
       '(#t 5 #f))

(check (let ((v (make-vector 2)) (b (make-bytevector 1)))
         (vector-set! v 1 'x)
         (bytevector-u8-set! b 0 7)
         (list (vector-ref v 1) (vector-length v) (bytevector-u8-ref b 0) (bytevector-length #u8(1 2))))
       '(x 2 7 2))
(check (letrec ((count (lambda (n) (cond ((= n 0) 'done) (else (count (- n 1))))))) (apply count '(10))) 'done)

(check-report)

;; Local Variables:
;; eval: (put 'r7rs:parameterize 'scheme-indent-function 1)
;; End:
