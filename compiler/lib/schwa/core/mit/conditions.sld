;; MIT Scheme's condition types, and its names for the parts of an error object.
(define-library (schwa core mit conditions)
  (export make-condition-type condition-type:error condition-constructor condition-predicate
          condition-accessor condition-signaller condition? error? (rename error? condition/error?)
          condition/continuation access-condition condition/report-string write-condition-report
          error-message error-irritants standard-error-handler standard-error-hook warn)
  (import (scheme base) (scheme write) (schwa core optionals) (only (schwa keywords) define-mutable)
          (only (schwa core checks) check-list check-procedure fail-as mismatch-as)
          (prefix (only (rnrs conditions) condition? error?) r6rs-)
          (only (schwa core errors) condition-text) (only (schwa core mit text) fresh-line))
  (begin
    (define-record-type condition-type
      (new-type name %parent %fields %reporter)
      condition-type?
      (name type-name)
      (%parent type-parent)
      (%fields type-fields)
      (%reporter type-reporter))

    (define-record-type condition
      (new-condition type fields %continuation)
      typed?
      (type type-of)
      (fields condition-fields)
      (%continuation typed-continuation))

    ;;> condition-type:error
    ;;> The condition type of every error, and the parent to give `make-condition-type` for a new kind.
    (define condition-type:error (new-type 'error #f '() #f))

    (define (check-type who type)
      (unless (condition-type? type) (mismatch-as who "expected a condition type" type)))

    (define (check-condition who object)
      (unless (condition? object) (mismatch-as who "expected a condition" object)))

    ;;> (make-condition-type name parent fields reporter)
    ;;> Returns a type of condition under `parent` or `#f`, with a list of `fields`, which a string or
    ;;> `(reporter condition port)` describes.
    (define (make-condition-type name parent fields reporter)
      (check-list 'make-condition-type fields)
      (cond ((or (not parent) (null? parent)) (new-type name #f fields reporter))
            (else (check-type 'make-condition-type parent)
                  (new-type name parent (append (type-fields parent) fields)
                            (or reporter (type-reporter parent))))))

    ;;> (condition? object)
    ;;> Tests whether `object` is an error object or a condition of some type.
    (define (condition? object) (or (typed? object) (r6rs-condition? object)))

    (define (has-type? object type)
      (let climb ((own (cond ((typed? object) (type-of object))
                             (else (and (or (error-object? object) (r6rs-error? object)) condition-type:error)))))
        (and own (or (eq? own type) (climb (type-parent own))))))

    ;;> (error? object)
    ;;> Tests whether `object` is an error object, or a condition whose type is a kind of error.
    (define (error? object) (has-type? object condition-type:error))

    ;;> (condition-predicate type)
    ;;> Returns a procedure that tests for conditions of `type` or of a type under it.
    (define (condition-predicate type)
      (check-type 'condition-predicate type)
      (lambda (object) (has-type? object type)))

    ;;> (condition-constructor type names)
    ;;> Returns a procedure that makes a condition of `type` from a continuation, restarts, and a value for
    ;;> each field in `names`.
    (define (condition-constructor type names)
      (check-type 'condition-constructor type)
      (check-list 'condition-constructor names)
      (lambda (continuation restarts . given)
        (unless (= (length given) (length names))
          (fail-as 'condition-constructor "expected one value for each of these fields" names))
        (let ((fields (map cons names given)))
          (new-condition type
                         (map (lambda (name) (or (assq name fields) (cons name #f))) (type-fields type))
                         continuation))))

    ;;> (condition-signaller type names handler)
    ;;> Returns a procedure that makes a condition of `type` from a value for each field in `names`, and
    ;;> passes it to `handler`.
    (define (condition-signaller type names handler)
      (check-procedure 'condition-signaller handler)
      (let ((make (condition-constructor type names)))
        (lambda given (call/cc (lambda (continuation) (handler (apply make continuation '() given)))))))

    ;;> (access-condition condition name)
    ;;> Returns the field `name` of `condition`; an error object has `'message` and `'irritants`.
    (define (access-condition condition name)
      (check-condition 'access-condition condition)
      (let ((field (assq name (if (typed? condition)
                                  (condition-fields condition)
                                  `((message . ,(error-object-message condition))
                                    (irritants . ,(error-object-irritants condition)))))))
        (if field (cdr field) (fail-as 'access-condition "the condition has no such field" name))))

    ;;> (condition-accessor type name)
    ;;> Returns a procedure that gives the field `name` of a condition of `type`.
    (define (condition-accessor type name)
      (check-type 'condition-accessor type)
      (lambda (condition) (access-condition condition name)))

    ;;> (condition/continuation condition)
    ;;> Returns the continuation in which `condition` was signalled, or `#f` for an error object.
    (define (condition/continuation condition)
      (check-condition 'condition/continuation condition)
      (and (typed? condition) (typed-continuation condition)))

    ;;> (error-message error)
    ;;> Returns the message of the error object `error`, without its irritants.
    (define (error-message condition) (error-object-message condition))
    ;;> (error-irritants error)
    ;;> Returns the list of the values that came with the message of the error object `error`.
    (define (error-irritants condition) (error-object-irritants condition))

    ;;> (write-condition-report condition port)
    ;;> Writes to `port` the text that describes `condition`.
    (define (write-condition-report condition port)
      (check-condition 'write-condition-report condition)
      (let ((reporter (and (typed? condition) (type-reporter (type-of condition)))))
        (cond ((procedure? reporter) (reporter condition port))
              (reporter (display reporter port))
              ((typed? condition) (display (type-name (type-of condition)) port))
              (else (write-string (condition-text condition) port)))))

    ;;> (condition/report-string condition)
    ;;> Returns the text that describes `condition`, such as an error's message followed by its irritants.
    (define (condition/report-string condition)
      (let ((port (open-output-string)))
        (write-condition-report condition port)
        (get-output-string port)))

    ;;> standard-error-hook
    ;;> A variable that may hold a procedure for `standard-error-handler` to call first.
    (define-mutable standard-error-hook |#!default|)

    ;;> (standard-error-handler condition)
    ;;> Offers `condition` to `standard-error-hook`, and then raises it.
    (define (standard-error-handler condition)
      (when (procedure? standard-error-hook) (standard-error-hook condition))
      (raise condition))

    ;;> (warn message irritant ...)
    ;;> Writes `message` and the irritants as a warning on a line of the current output port, and goes on.
    (define (warn message . irritants)
      (fresh-line)
      (write-string ";Warning: ")
      (display message)
      (for-each (lambda (irritant) (write-char #\space) (write irritant)) irritants)
      (newline))))
