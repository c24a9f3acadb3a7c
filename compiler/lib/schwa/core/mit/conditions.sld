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

    ;; The type of every error.
    (define condition-type:error (new-type 'error #f '() #f))

    (define (check-type who type)
      (unless (condition-type? type) (mismatch-as who "expected a condition type" type)))

    (define (check-condition who object)
      (unless (condition? object) (mismatch-as who "expected a condition" object)))

    ;; A type of condition under a parent or #f, which `(reporter condition port)` or a string describes.
    (define (make-condition-type name parent fields reporter)
      (check-list 'make-condition-type fields)
      (cond ((or (not parent) (null? parent)) (new-type name #f fields reporter))
            (else (check-type 'make-condition-type parent)
                  (new-type name parent (append (type-fields parent) fields)
                            (or reporter (type-reporter parent))))))

    ;; Whether the object is an error object or a condition of some type.
    (define (condition? object) (or (typed? object) (r6rs-condition? object)))

    (define (has-type? object type)
      (let climb ((own (cond ((typed? object) (type-of object))
                             (else (and (or (error-object? object) (r6rs-error? object)) condition-type:error)))))
        (and own (or (eq? own type) (climb (type-parent own))))))

    ;; Whether the object is an error object or a condition whose type is under `condition-type:error`.
    (define (error? object) (has-type? object condition-type:error))

    ;; A predicate for the conditions of a type.
    (define (condition-predicate type)
      (check-type 'condition-predicate type)
      (lambda (object) (has-type? object type)))

    ;; A procedure of a continuation, restarts and these fields' values, which makes a condition.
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

    ;; A procedure of these fields' values, which makes a condition and gives it to the handler.
    (define (condition-signaller type names handler)
      (check-procedure 'condition-signaller handler)
      (let ((make (condition-constructor type names)))
        (lambda given (call/cc (lambda (continuation) (handler (apply make continuation '() given)))))))

    ;; The value of a field; an error object has `message` and `irritants`.
    (define (access-condition condition name)
      (check-condition 'access-condition condition)
      (let ((field (assq name (if (typed? condition)
                                  (condition-fields condition)
                                  `((message . ,(error-object-message condition))
                                    (irritants . ,(error-object-irritants condition)))))))
        (if field (cdr field) (fail-as 'access-condition "the condition has no such field" name))))

    ;; A procedure that gives one field of a condition.
    (define (condition-accessor type name)
      (check-type 'condition-accessor type)
      (lambda (condition) (access-condition condition name)))

    ;; The continuation in which a condition was signalled, or #f for an error object.
    (define (condition/continuation condition)
      (check-condition 'condition/continuation condition)
      (and (typed? condition) (typed-continuation condition)))

    ;; An error object's message.
    (define (error-message condition) (error-object-message condition))
    ;; An error object's irritants.
    (define (error-irritants condition) (error-object-irritants condition))

    ;; Writes what a condition says.
    (define (write-condition-report condition port)
      (check-condition 'write-condition-report condition)
      (let ((reporter (and (typed? condition) (type-reporter (type-of condition)))))
        (cond ((procedure? reporter) (reporter condition port))
              (reporter (display reporter port))
              ((typed? condition) (display (type-name (type-of condition)) port))
              (else (write-string (condition-text condition) port)))))

    ;; What a condition says, as a string.
    (define (condition/report-string condition)
      (let ((port (open-output-string)))
        (write-condition-report condition port)
        (get-output-string port)))

    ;; A variable that may be given a procedure for `standard-error-handler` to call first.
    (define-mutable standard-error-hook |#!default|)

    ;; Offers a condition to `standard-error-hook`, and then raises it.
    (define (standard-error-handler condition)
      (when (procedure? standard-error-hook) (standard-error-hook condition))
      (raise condition))

    ;; Writes a warning on a line of its own, to the current output port.
    (define (warn message . irritants)
      (fresh-line)
      (write-string ";Warning: ")
      (display message)
      (for-each (lambda (irritant) (write-char #\space) (write irritant)) irritants)
      (newline))))
