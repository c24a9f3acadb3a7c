(import (scheme base) (schwa control) (check))

(define tag (make-prompt-tag))
(define other (make-prompt-tag 'other))
(define p (make-parameter 'top))
(define q (make-parameter 'top))

(define events '())
(define (note! event) (set! events (cons event events)))
(define (noted thunk)
  (set! events '())
  (thunk)
  (reverse events))
(define (wound name thunk)
  (dynamic-wind (lambda () (note! (list 'in name))) thunk (lambda () (note! (list 'out name)))))

(define (pause) (abort-to-prompt tag))
(define (paused thunk) (call-with-prompt tag thunk (lambda (k) k)))

(check (reset (+ 1 (shift k (k (k 10))))) 12)
(check (+ 1 (reset (* 2 (shift k 5)))) 6)
(check (reset (let* ((a (shift k (append (k 1) (k 2)))) (b (shift k (append (k 'x) (k 'y))))) (list (list a b))))
       '((1 x) (1 y) (2 x) (2 y)))
(check (call-with-values (lambda () (reset (call-with-values (lambda () (shift k (k 1 2))) values))) list) '(1 2))
(check (call-with-prompt (default-prompt-tag) (lambda () (+ 1 (shift k (k 1)))) (lambda (k f) (list (f k)))) '(2))
(check-error (abort-to-prompt tag))
(check-error (shift k 1))

;; A continuation holds the prompts inside it, and not its own.
(check ((paused (lambda () (call-with-prompt other (lambda () (pause) (abort-to-prompt other 3)) (lambda (k v) (* v 2))))))
       6)
(check-error ((paused (lambda () (pause) (pause)))))

;; Only the winders under the prompt are left and entered.
(check (noted (lambda ()
                (let ((k (wound 'a (lambda () (paused (lambda () (wound 'b (lambda () (pause) (note! 'body)))))))))
                  (wound 'c k))))
       '((in a) (in b) (out b) (out a) (in c) (in b) body (out b) (out c)))

;; Parameters and handlers from outside the prompt are those of the caller.
(define k (parameterize ((p 'first)) (paused (lambda () (list (parameterize ((q 'inner)) (pause) (list (p) (q))) (q))))))
(check (parameterize ((p 'second) (q 'second)) (k)) '((second inner) second))
(check (list (k) (p) (q)) '(((top inner) top) top top))
(define raiser (guard (e (#t 'stale)) (paused (lambda () (guard (e ((symbol? e) (list 'inner e))) (raise (pause)))))))
(check (list 'kept (raiser 'x)) '(kept (inner x)))
(check (guard (e (#t (list 'outer e))) (raiser 1)) '(outer 1))
(check (with-exception-handler (lambda (e) (+ e 1)) (lambda () (reset (reset (* 2 (raise-continuable 1)))))) 4)
(check (guard (e ((error-object? e) 'secondary)) (with-exception-handler list (lambda () (reset (raise 1))))) 'secondary)

;; Full continuations leave prompts and come back into them.
(check (noted (lambda () (call/cc (lambda (out) (wound 'a (lambda () (reset (wound 'b (lambda () (out 0))))))))))
       '((in a) (in b) (out b) (out a)))
(check (let ((again #f) (results '()))
         (set! events '())
         (let ((value (wound 'a (lambda () (reset (+ (call/cc (lambda (c) (set! again c) 1)) (shift k (k 10))))))))
           (set! results (cons value results))
           (if (null? (cdr results)) (again 2) (list results (length events)))))
       '((12 11) 4))

;; A full continuation returns to its own call of a delimited one, though there has been a later call.
(check (let ((k (reset (list ((shift k k))))) (again #f) (log '()))
         (define (log! . entry) (set! log (cons entry log)))
         (log! 'first (k (lambda () (call/cc (lambda (c) (set! again c) 1)))))
         (log! 'second (k (lambda () 2)))
         (if (< (length log) 3) (again 3) (reverse log)))
       '((first (1)) (second (2)) (first (3)) (second (2))))
(check (let ((k (reset (list ((shift k k))))))
         (k (lambda () (call/cc (lambda (out) (list 'inner (k (lambda () (out 1)))))))))
       '(1))

;; An escape from resumed code stays under the call that resumed it.
(check (let ((k (reset (call/cc (lambda (out) (for-each out (list (shift k k))))))))
         (list (k 1) (k 2)))
       '(1 2))

;; A continuation is called from inside itself.
(define self (paused (lambda () (parameterize ((p 'own)) (let ((n (pause))) (if (= n 0) (raise-continuable (p)) (list (self (- n 1)) (p))))))))
(check (list (with-exception-handler list (lambda () (self 2))) (p)) '((((own) own) own) top))

;; A generator's steps do not pile up.
(check (let step ((k (lambda () (do ((i 0 (+ i 1))) ((= i 3000) #f) (abort-to-prompt tag i)))) (sum 0))
         (call-with-prompt tag k (lambda (k i) (or (step k (+ sum i)) (+ sum i)))))
       4498500)

(check-report)
