;; R7RS 6.11 and 4.2.7: exceptions.
(import (scheme base) (scheme file) (scheme read) (check))

(define-syntax condition-of
  (syntax-rules ()
    ((_ form) (guard (condition (#t condition)) form 'nothing-raised))))

(define (parts error) (cons (error-object-message error) (error-object-irritants error)))
(define (opaque x) (car (list-copy (list x))))

(check (parts (condition-of (error "broken:" 1 "two"))) '("broken:" 1 "two"))
(check (list (condition-of (raise 5)) (condition-of (raise #f)) (error-object? 5)) '(5 #f #f))
(check (with-exception-handler (lambda (c) (* c 2)) (lambda () (+ 1 (raise-continuable 5)))) 11)
(check (call-with-values (lambda () (with-exception-handler (lambda (c) (values c c)) (lambda () (raise-continuable 1))))
         list)
       '(1 1))
;; A handler runs with the outer handler installed, and is back once it has returned.
(check (with-exception-handler
        (lambda (c) (list 'outer c))
        (lambda ()
          (with-exception-handler (lambda (c) (raise-continuable (list 'inner c)))
                                  (lambda () (let ((first (raise-continuable 1))) (list first (raise-continuable 2)))))))
       '((outer (inner 1)) (outer (inner 2))))
(check (error-object-irritants (condition-of (with-exception-handler list (lambda () (raise 'x))))) '(x))
(check (error-object? (condition-of (with-exception-handler list (lambda () (car (opaque 1)))))) #t)
(check-error (with-exception-handler 5 list))
;; Leaving by a continuation takes the handler away.
(check (condition-of (begin (call/cc (lambda (k) (with-exception-handler list (lambda () (k 1))))) (raise 'later)))
       'later)

(define (classify x)
  (guard (c ((symbol? c) 'symbol) ((and (pair? c) (assq 'key c)) => cdr) ((and (number? c) c)) (else 'other))
    (raise x)))
(check (map classify '(a ((key . 1)) 7 "s")) '(symbol 1 7 other))
(check (call-with-values (lambda () (guard (c (#f 0)) (define x 1) (values x 2))) list) '(1 2))
(check (condition-of (guard (c ((string? c) 'inner)) (raise 1))) 1)
(check (with-exception-handler (lambda (c) 10) (lambda () (guard (c (#f 0)) (+ 1 (raise-continuable 1))))) 11)

;; The clauses run outside the body's dynamic state, and what they pass on is raised inside it.
(define where (make-parameter 'outside))
(check (guard (c (#t (where))) (parameterize ((where 'inside)) (raise 1))) 'outside)
(check (with-exception-handler (lambda (c) (where))
                               (lambda () (guard (c (#f 0)) (parameterize ((where 'inside)) (raise-continuable 1)))))
       'inside)
(check (let* ((notes '()) (note (lambda (x) (set! notes (cons x notes)) #f)))
         (condition-of (guard (c ((note 'test) 0))
                         (dynamic-wind (lambda () (note 'in)) (lambda () (raise 1)) (lambda () (note 'out)))))
         (reverse notes))
       '(in out test in out))
;; An after thunk has the handlers of its dynamic-wind.
(check (guard (c (#t (list 'outer c)))
         (call/cc (lambda (k)
                    (dynamic-wind
                        list
                        (lambda () (guard (c (#t (list 'inner c))) (k 1)))
                        (lambda () (raise 'after))))))
       '(outer after))

(check (parts (condition-of (car (opaque 42)))) '("car: expected a pair" 42))
(check (parts (condition-of (length (opaque 'x)))) '("length: expected a list" x))
(check (parts (condition-of (substring "abc" 1 (opaque 9)))) '("substring: the end is out of range" 9))
(check (map (lambda (thunk) (error-object? (condition-of (thunk))))
            (list (lambda () ((opaque 5)))
                  (lambda () ((opaque car)))
                  (lambda () (+ 1 (opaque 'a)))
                  (lambda () (quotient 1 (opaque 0)))
                  (lambda () (letrec ((a (opaque b)) (b (opaque 1))) a))
                  (lambda () (call-with-values (lambda () (opaque 1)) (opaque cons)))))
       '(#t #t #t #t #t #t))

(define (kinds c) (list (error-object? c) (file-error? c) (read-error? c)))
(check (kinds (condition-of (error "plain"))) '(#t #f #f))
(check (kinds (condition-of (open-input-file "no/such/file"))) '(#t #t #f))
(check (kinds (condition-of (read (open-input-string "(1")))) '(#t #f #t))
(check (kinds 'symbol) '(#f #f #f))
(check-error (error-object-message 'symbol))

(check-report)
