;; Syntax for defining operations on one kind of number, each small enough to be inlined.
(define-library (schwa core rnrs typed)
  (export define-fixnum define-flonum fixnum-result define-chain define-fold)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;; `(schwa core conditions)` knows an implementation restriction by these words.
    (define-syntax fixnum-result
      (syntax-rules ()
        ((_ who expression)
         (let ((result expression))
           (if (fixnum? result) result (%fail 'who "the result is not a fixnum" result))))))

    (define-syntax define-fixnum
      (syntax-rules ()
        ((_ (name x ...) body ...) (define (name x ...) (%fixnum x) ... body ...))))

    (define-syntax define-flonum
      (syntax-rules ()
        ((_ (name x ...) body ...) (define (name x ...) (%flonum x) ... body ...))))

    ;; A comparison of any number of arguments, all of which it checks. No clause calls another,
    ;; since a procedure is never inlined into itself.
    (define-syntax define-chain
      (syntax-rules ()
        ((_ (name a b) check test)
         (define name
           (case-lambda
             ((a b) (check a) (check b) test)
             ((a) (check a) #t)
             ((a b c) (check a) (check b) (check c) (and test (let ((a b) (b c)) test)))
             ((a . more)
              (do ((a (check a) (%car rest))
                   (rest more (%cdr rest))
                   (holds? #t (let ((b (%car rest))) (check b) (and test holds?))))
                  ((null? rest) holds?))))))))

    ;; An operation on two arguments that goes on from the left over any others. The clauses are
    ;; those for fewer.
    (define-syntax define-fold
      (syntax-rules ()
        ((_ (name a b) result clause ...)
         (define name
           (case-lambda
             ((a b) result)
             clause ...
             ((a b c) (let ((a result) (b c)) result))
             ((a b c d) (let* ((a result) (b c) (a result) (b d)) result))
             ((a b . more) (fold-numbers (lambda (a b) result) result more)))))))

    (define (fold-numbers combine total numbers)
      (if (pair? numbers) (fold-numbers combine (combine total (car numbers)) (cdr numbers)) total))))
