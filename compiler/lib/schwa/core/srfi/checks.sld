;; Argument checks and optional ranges for the SRFI libraries. `who` names the procedure that the user called.
(define-library (schwa core srfi checks)
  (export check-list-end define-ranged define-doubly-ranged)
  (re-export (only (schwa core checks)
                   check-list check-count check-list-count check-range check-room check-char
                   check-procedure check-string check-vector)
             (only (schwa core errors) raise-error raise-mismatch))
  (import (scheme base) (only (schwa keywords) case-lambda) (only (schwa core checks) mismatch-as))
  (begin
    ;; For loops that may stop early, and so accept circular lists: `end` is where `whole` ran out.
    (define (check-list-end who end whole)
      (unless (null? end) (mismatch-as who "expected a list" whole)))

    ;; Defines a procedure whose last two arguments are an optional, checked range within `size`.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name argument ...) (start end size) body ...)
         (define name
           (case-lambda
             ((argument ...) (let ((start 0) (end size)) body ...))
             ((argument ... start) (name argument ... start size))
             ((argument ... start end)
              (check-range 'name start end size)
              (let () body ...)))))))

    ;; The same for an optional range in each of two strings.
    (define-syntax define-doubly-ranged
      (syntax-rules ()
        ((_ (name a b more ...) (a-start a-end b-start b-end) body ...)
         (define name
           (case-lambda
             ((a b more ...)
              (let ((a-start 0) (a-end (string-length a)) (b-start 0) (b-end (string-length b))) body ...))
             ((a b more ... a-start) (name a b more ... a-start (string-length a) 0 (string-length b)))
             ((a b more ... a-start a-end) (name a b more ... a-start a-end 0 (string-length b)))
             ((a b more ... a-start a-end b-start) (name a b more ... a-start a-end b-start (string-length b)))
             ((a b more ... a-start a-end b-start b-end)
              (check-range 'name a-start a-end (string-length a))
              (check-range 'name b-start b-end (string-length b))
              (let () body ...)))))))))
