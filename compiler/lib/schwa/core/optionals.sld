;; MIT's optional parameters. The expander turns `(lambda (a #!optional b) body)` into
;; `(lambda (a . optionals) (bind-optionals optionals (b) body))`.
(define-library (schwa core optionals)
  (export default-object? (rename default |#!default|))
  (import (scheme base) (only (schwa primitives) %fail))
  (begin
    (define-record-type default-object (make-default-object) is-default?)

    ;;> #!default
    ;;> The value of a parameter after `#!optional` that was given no argument.
    (define default (make-default-object))

    ;;> (default-object? parameter)
    ;;> Tests whether `parameter`, which follows `#!optional`, was given no argument.
    (define (default-object? object) (is-default? object))

    (define-syntax bind-optionals
      (syntax-rules ()
        ((_ given (name . names) . body)
         (let ((name (if (pair? given) (car given) default))
               (others (if (pair? given) (cdr given) '())))
           (bind-optionals others names . body)))
        ((_ given () . body)
         (begin (unless (null? given) (%fail #f "too many arguments; those left over are" given))
                (let () . body)))
        ((_ given rest . body) (let ((rest given)) . body))))))
