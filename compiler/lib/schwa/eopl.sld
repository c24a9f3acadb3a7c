;; The datatypes and helpers of Essentials of Programming Languages.
(define-library (schwa eopl)
  (export define-datatype cases list-of maybe always? eopl:error (rename printf eopl:printf)
          (rename pretty-print eopl:pretty-print) (rename |#%provide| provide))
  (import (scheme base) (only (srfi 1) every) (only (schwa chez) errorf pretty-print printf)
          (only (schwa sicp) |#%provide|) (only (schwa core checks) check-procedure fail-as))
  (begin
    ;; The type is known by its name alone, since the book's variables often have the same one.
    (define-record-type datum
      (make-datum variant fields %type)
      datum?
      (variant datum-variant)
      (fields datum-fields)
      (%type datum-type))

    (define (is-of-type? object type) (and (datum? object) (eq? (datum-type object) type)))

    (define (check-field variant field acceptable? value)
      (unless (acceptable? value)
        (errorf variant "bad value for the field ~a: ~s" field value)))

    ;;> (define-datatype type predicate (variant (field test) ...) ...)
    ;;> Defines `predicate` for a new `type`, and for each `variant` a constructor that checks every `field`
    ;;> with its `test`.
    (define-syntax define-datatype
      (syntax-rules ()
        ((_ type predicate (variant (field acceptable?) ...) ...)
         (begin (define (predicate object) (is-of-type? object 'type))
                (define-variant type variant ((field acceptable?) ...) ()) ...))))

    ;; The parameters are new names, so that a field's name does not hide a predicate.
    (define-syntax define-variant
      (syntax-rules ()
        ((_ type variant ((field acceptable?) more ...) (done ...))
         (define-variant type variant (more ...) (done ... (field acceptable? value))))
        ((_ type variant () ((field acceptable? value) ...))
         (define (variant value ...)
           (check-field 'variant 'field acceptable? value) ...
           (make-datum 'variant (list value ...) 'type)))))

    (define (variant-of object type)
      (unless (is-of-type? object type)
        (errorf 'cases "expected a value of the type ~a: ~s" type object))
      (datum-variant object))

    (define (fields-of object count)
      (unless (= (length (datum-fields object)) count)
        (fail-as 'cases "the clause does not have one name for each field" object))
      (datum-fields object))

    (define (refuse-variant name) (fail-as 'cases "there is no clause for this variant" name))

    ;;> (cases type expression (variant (field ...) body ...) ... [(else body ...)])
    ;;> Runs the clause for the `variant` that made the value of `expression`, with each `field` bound to that
    ;;> part of it.
    (define-syntax cases
      (syntax-rules ()
        ((_ type expression clause ...)
         (let* ((object expression) (name (variant-of object 'type)))
           (try-clauses object name clause ...)))))

    (define-syntax try-clauses
      (syntax-rules (else)
        ((_ object name) (refuse-variant name))
        ((_ object name (else body more ...)) (let () body more ...))
        ((_ object name (variant (field ...) body more ...) clause ...)
         (if (eq? name 'variant)
             (apply (lambda (field ...) body more ...) (fields-of object (length '(field ...))))
             (try-clauses object name clause ...)))))

    ;;> (list-of test)
    ;;> Returns a procedure that tests for a list whose elements all pass `test`.
    (define (list-of acceptable?)
      (check-procedure 'list-of acceptable?)
      (lambda (object) (and (list? object) (every acceptable? object) #t)))

    ;;> (maybe test)
    ;;> Returns a procedure that accepts `#f` and whatever passes `test`.
    (define (maybe acceptable?)
      (check-procedure 'maybe acceptable?)
      (lambda (object) (or (not object) (acceptable? object))))

    ;;> (always? object)
    ;;> Returns `#t` whatever `object` is, as the test of a field that may hold anything.
    (define (always? object) #t)

    ;;> (eopl:error who [template argument ...])
    ;;> Raises an error in the name of `who`, with a message that `format` makes from `template` and the
    ;;> arguments.
    (define (eopl:error who . message)
      (if (null? message) (errorf #f "~a" who) (apply errorf who message)))))
