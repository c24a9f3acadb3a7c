;; Runs a transformer for the expander. Only code that the compiler itself runs reaches this library.
(define-library (schwa core syntax transformers)
  (export as-transformer)
  (import (schwa keywords) (schwa primitives) (schwa core compiler) (schwa core constants) (schwa core errors)
          (scheme base) (schwa core syntax objects))
  (begin
    ;; The compiler's `eval/transformers.rs` calls the first field, and makes identifiers like the second.
    (define-record-type transformer
      (make-transformer %run %sample %value)
      transformer?
      (%run)
      (%sample)
      (%value transformer-value))

    (define (as-transformer value)
      (unless (or (procedure? value) (variable-transformer? value) (compile-time-value? value))
        (raise-mismatch #f "expected a procedure as its transformer" value))
      (make-transformer (lambda (input) (run value input)) (make-identifier 'sample #f #f #f) value))

    (define (ask-expander question subject)
      (let ((answer (ask operation/ask-expander question subject)))
        (if (eof-object? answer) (raise-error #f "the expansion has passed its limit") answer)))

    ;; The object that an identifier is bound to by `make-compile-time-value`, or #f.
    (define (look-up identifier)
      (unless (wrapped? identifier) (raise-mismatch #f "expected an identifier to look up" identifier))
      (let ((transformer (and (current-use) (ask-expander question/transformer identifier))))
        (and (transformer? transformer)
             (compile-time-value? (transformer-value transformer))
             (compile-time-value-content (transformer-value transformer)))))

    ;; A list of the expansion, or of the message, form and subform of a syntax violation.
    (define (run value input)
      (let ((form (vector-ref input 0))
            (assigns? (vector-ref input 1))
            (use (make-use (vector-ref input 2) (vector-ref input 3) ask-expander)))
        (cond ((variable-transformer? value) (transform (variable-transformer-procedure value) form use))
              ((compile-time-value? value) (list "this names a compile-time value, not a macro" form #f))
              (assigns? (list "this macro cannot be assigned, as one from `make-variable-transformer` can"
                              form
                              (cadr form)))
              (else (transform value form use)))))

    (define (transform procedure form use)
      (guard (condition ((and (use-violation use) (eq? condition (car (use-violation use))))
                         (cdr (use-violation use))))
        (parameterize ((current-use use))
          (let ((result (sole-result procedure form)))
            (list (if (procedure? result) (sole-result result look-up) result))))))

    (define (sole-result procedure argument)
      (let-values ((results (procedure argument)))
        (unless (= (length results) 1)
          (raise-error #f (string-append "it returned " (number->string (length results))
                                         " values instead of one form")))
        (car results)))))
