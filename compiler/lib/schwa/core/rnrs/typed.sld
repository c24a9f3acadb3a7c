;; Syntax for defining operations on one kind of number, each small enough to be inlined.
(define-library (schwa core rnrs typed)
  (export define-fixnum define-flonum as-fixnum as-flonum fixnum-result define-chain define-fold)
  (import (schwa keywords) (schwa primitives))
  (begin
    (define-syntax as-fixnum
      (syntax-rules ()
        ((_ who x) (if (fixnum? x) x (%mismatch 'who "expected a fixnum" x)))))

    (define-syntax as-flonum
      (syntax-rules ()
        ((_ who x) (if (flonum? x) x (%mismatch 'who "expected a flonum" x)))))

    ;; `(schwa core conditions)` knows an implementation restriction by these words.
    (define-syntax fixnum-result
      (syntax-rules ()
        ((_ who expression)
         (let ((result expression))
           (if (fixnum? result) result (%fail 'who "the result is not a fixnum" result))))))

    (define-syntax define-fixnum
      (syntax-rules ()
        ((_ (name x ...) body ...) (define (name x ...) (as-fixnum name x) ... body ...))))

    (define-syntax define-flonum
      (syntax-rules ()
        ((_ (name x ...) body ...) (define (name x ...) (as-flonum name x) ... body ...))))

    ;; A comparison of any number of arguments, all of which it checks. No clause calls another,
    ;; since a procedure is never inlined into itself.
    (define-syntax define-chain
      (syntax-rules ()
        ((_ (name a b) check test)
         (define name
           (case-lambda
             ((a b) (check name a) (check name b) test)
             ((a) (check name a) #t)
             ((a b c) (check name a) (check name b) (check name c) (and test (let ((a b) (b c)) test)))
             ((a . more)
              (do ((a (check name a) (%car rest))
                   (rest more (%cdr rest))
                   (holds? #t (let ((b (%car rest))) (check name b) (and test holds?))))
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
             ((a b . more)
              (do ((a result (let ((b (%car rest))) result)) (rest more (%cdr rest)))
                  ((null? rest) a))))))))))
