(define-library (schwa core equality)
  (export equal? boolean=? define-comparison)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;;> (equal? a b)
    ;;> Tests whether `a` and `b` have the same contents, looking inside pairs, vectors, strings and
    ;;> bytevectors, even circular ones.
    (define (equal? a b)
      (or (eq? a b)
          (if (%immediate? a)
              (and (flonum? a) (eqv? a b))
              (cond ((%immediate? b) #f)
                    ((and (string? a) (string? b))
                     (and (%fx= (%length a) (%length b)) (%fx= (%string-compare a b) 0)))
                    (else (%equal? a b))))))

    ;; Defines a comparison of any number of arguments from its two-argument case, which has to
    ;; check both. Every argument is checked, whatever the answer.
    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name a b) body ...)
         (define name
           (case-lambda
             ((a b) body ...)
             ((first . rest) (compare-neighbours (lambda (a b) (name a b)) first rest)))))))

    (define (compare-neighbours related? first rest)
      (related? first first)
      (let loop ((previous first) (rest rest) (result #t))
        (if (pair? rest)
            (loop (%car rest) (%cdr rest) (and (related? previous (%car rest)) result))
            result)))

    ;;> (boolean=? boolean1 boolean2 ...)
    ;;> Tests whether the booleans are all `#t` or all `#f`.
    (define-comparison (boolean=? a b)
      (if (and (boolean? a) (boolean? b))
          (eq? a b)
          (%mismatch 'boolean=? "expected a boolean" (if (boolean? a) b a))))))
