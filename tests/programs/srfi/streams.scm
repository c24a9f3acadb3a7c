;; SRFI 41. Its bounds on space are in tests/cases/containers.cases.
(import (scheme base) (only (scheme lazy) delay promise?) (scheme stream) (check))

(define-syntax check-items
  (syntax-rules ()
    ((_ source items) (check (stream->list source) 'items))))

(define fibonacci (stream-cons 0 (stream-cons 1 (stream-map + fibonacci (stream-cdr fibonacci)))))
(check (stream-ref fibonacci 80) 23416728348467685)
(check (map stream? (list stream-null fibonacci '() (delay 1))) '(#t #t #f #f))
(check (promise? (stream-car (stream (delay 1)))) #t)

;; An element is evaluated at most once, and only if it is asked for.
(define evaluated '())
(define (noted n) (set! evaluated (cons n evaluated)) n)
(define lazy (stream-reverse (stream-append (stream-take 2 (stream (noted 1) (noted 2))) (stream (noted 3)))))
(check (stream-length (stream-map - lazy)) 3)
(check (stream-match lazy ((a b) 'two) ((_ b . _) b)) 2)
(check (stream-ref lazy 1) 2)
(check evaluated '(2))

(check-items (stream-concat (stream (stream 1) stream-null (list->stream '(2 3)))) (1 2 3))
(check-items (stream-take 3 (stream-drop 1 (stream-constant 'a 'b))) (b a b))
(check-items (stream-take-while odd? (stream-drop-while even? (stream 0 1 3 4 5))) (1 3))
(check-items (stream-scan + 0 (stream-range 3 0)) (0 3 5 6))
(check-items (stream-zip (stream-iterate square 2) (port->stream (open-input-string "ab"))) ((2 #\a) (4 #\b)))
(check-items (stream-unfold - positive? (lambda (n) (- n 1)) 2) (-2 -1))
(check-items (stream-of (list x y) (x in (stream-range 0 4)) (odd? x) (z is (+ x 1)) (y in (stream x z)))
             ((1 1) (1 2) (3 3) (3 4)))
(check (let-values (((odds evens)
                     (stream-unfolds (lambda (n)
                                       (cond ((= n 5) (values n '() '()))
                                             ((odd? n) (values (+ n 1) (list n) #f))
                                             (else (values (+ n 1) #f (list n)))))
                                     0)))
         (map stream->list (list odds evens)))
       '((1 3) (0 2 4)))
(check (stream-match (stream 1 2) ((a b) (> a b) 'falling) ((a . rest) (stream->list rest))) '(2))

(check-error (stream-car stream-null))
(check-error (stream-null? (stream-cdr (stream-cons 1 2))))
(check-error (stream-match (stream 1) (() 'empty)))
(check-error (stream-ref (stream 1) 1))

(check-report)
