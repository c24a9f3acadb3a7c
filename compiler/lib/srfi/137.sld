;; Minimal unique types. A type is the list of its own payload and its ancestors', so each has a
;; fresh first pair, and a subtype has its supertype as a tail.
(define-library (srfi 137)
  (export make-type)
  (import (scheme base) (only (schwa core errors) raise-mismatch))
  (begin
    (define-record-type instance
      (make-instance type payload)
      instance?
      (type instance-type)
      (payload instance-payload))

    (define (derive supertype type-payload)
      (let ((type (cons type-payload supertype)))
        (define (member? object)
          (and (instance? object)
               (let loop ((ancestor (instance-type object)))
                 (or (eq? ancestor type) (and (pair? ancestor) (loop (cdr ancestor)))))))
        (values (lambda () (car type))
                (lambda (payload) (make-instance type payload))
                member?
                (lambda (object)
                  (if (member? object)
                      (instance-payload object)
                      (raise-mismatch 'make-type "the accessor expected an instance of its type"
                                      type-payload object)))
                (lambda (subtype-payload) (derive type subtype-payload)))))

    ;;> (make-type type-payload)
    ;;> Makes a new type and returns five procedures: a thunk that gives `type-payload`, a constructor that
    ;;> wraps one value, a predicate, an accessor for that value, and one like this that makes subtypes.
    (define (make-type type-payload) (derive '() type-payload))))
