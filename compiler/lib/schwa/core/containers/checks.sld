;; Argument checks for the container libraries. They name no procedure, since a report blames the one
;; through which the program entered the library.
(define-library (schwa core containers checks)
  (export expect refuse expect-procedure expect-procedures expect-list expect-count expect-list-count
          expect-number expect-range define-ranged fold-keys-and-values chain-holds?)
  (import (scheme base) (scheme case-lambda) (only (schwa primitives) %fail %mismatch) (schwa core checks))
  (begin
    (define-syntax expect
      (syntax-rules ()
        ((_ test message object) (unless test (%mismatch #f message object)))))

    (define-syntax refuse
      (syntax-rules ()
        ((_ message irritant ...) (%fail #f message irritant ...))))

    (define (expect-procedure object) (expect (procedure? object) "expected a procedure" object))
    (define (expect-number object) (expect (number? object) "expected a number" object))
    (define (expect-list object) (check-list #f object))
    (define (expect-count object) (check-count #f object))
    (define (expect-list-count object) (check-list-count #f object))
    (define (expect-range start end length) (check-range #f start end length))

    (define-syntax expect-procedures
      (syntax-rules ()
        ((_ object ...) (begin (expect-procedure object) ...))))

    ;; Defines a procedure whose last two arguments are an optional, checked range within `size`.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name argument ...) (start end size) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0 size))
             ((argument ... start) (name argument ... start size))
             ((argument ... start end)
              (expect-range start end size)
              (let () body ...)))))))

    ;; Folds (combine key value result) over arguments that are keys and values in turn.
    (define (fold-keys-and-values combine initial arguments)
      (when (odd? (length arguments))
        (refuse "the last key has no value" (list-ref arguments (- (length arguments) 1))))
      (let loop ((rest arguments) (result initial))
        (if (pair? rest)
            (loop (cddr rest) (combine (car rest) (cadr rest) result))
            result)))

    ;; Is each object related to the next?
    (define (chain-holds? related? first rest)
      (or (null? rest)
          (and (related? first (car rest)) (chain-holds? related? (car rest) (cdr rest)))))))
