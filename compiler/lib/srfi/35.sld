;; Conditions with named fields. They are R6RS's conditions, so every error object is one too.
(define-library (srfi 35)
  (export make-condition-type condition-type? make-condition condition-has-type? condition-ref
          make-compound-condition extract-condition define-condition-type condition)
  (re-export (only (schwa core conditions)
                   condition? &condition &message message-condition? condition-message
                   &serious serious-condition? &error error?))
  (import (scheme base) (only (srfi 1) any append-map find list-index)
          (only (schwa core checks) check-list fail-as mismatch-as)
          (schwa core records)
          (rename (only (schwa core conditions) condition simple-conditions check-condition-type)
                  (condition join)))
  (begin
    (define (lineage type) (if type (append (lineage (record-type-parent type)) (list type)) '()))
    (define (own-fields type) (vector->list (record-type-field-names type)))
    (define (all-fields type) (append-map own-fields (lineage type)))

    ;; The type among this one and its parents that has the field, or #f.
    (define (owner-of field type) (find (lambda (type) (memq field (own-fields type))) (lineage type)))

    ;;> (make-condition-type name parent fields)
    ;;> Returns a new type of condition under `parent`, with the list of symbols `fields` as further fields.
    (define (make-condition-type name parent fields)
      (check-condition-type 'make-condition-type parent)
      (check-list 'make-condition-type fields)
      (for-each (lambda (field)
                  (when (owner-of field parent)
                    (fail-as 'make-condition-type "the parent already has this field" field)))
                fields)
      (make-record-type-descriptor name parent #f #f #f
                                   (list->vector (map (lambda (field) (list 'immutable field)) fields))))

    ;;> (condition-type? object)
    ;;> Tests whether `object` is a type of condition.
    (define (condition-type? x) (and (record-type-descriptor? x) (subtype? x &condition)))

    ;; `missing` gives the binding of a field that `bindings` lack, or #f.
    (define (build who type bindings missing)
      (check-condition-type who type)
      (for-each (lambda (binding)
                  (unless (owner-of (car binding) type)
                    (fail-as who "the type has no such field" (car binding))))
                bindings)
      (build-record type
                    (map (lambda (field)
                           (cdr (or (assq field bindings)
                                    (missing field)
                                    (fail-as who "this field has no value" field))))
                         (all-fields type))))

    ;;> (make-condition type [field value] ...)
    ;;> Returns a condition of `type`, given the name and the `value` of every `field`.
    (define (make-condition type . names-and-values)
      (let pair-up ((rest names-and-values) (bindings '()))
        (cond ((null? rest) (build 'make-condition type (reverse bindings) (lambda (field) #f)))
              ((null? (cdr rest)) (fail-as 'make-condition "this field has no value" (car rest)))
              (else (pair-up (cddr rest) (cons (cons (car rest) (cadr rest)) bindings))))))

    (define (component who condition type)
      (check-condition-type who type)
      (find (lambda (part) (instance? part type)) (simple-conditions condition)))

    ;;> (condition-has-type? condition type)
    ;;> Tests whether some part of `condition` belongs to `type` or to a type under it.
    (define (condition-has-type? condition type) (and (component 'condition-has-type? condition type) #t))

    (define (value-of field part type)
      (let ((owner (owner-of field type)))
        (field-value part owner (list-index (lambda (name) (eq? name field)) (own-fields owner)))))

    ;;> (condition-ref condition field)
    ;;> Returns the value of the symbol `field` in the first part of `condition` that has it.
    (define (condition-ref condition field)
      (let ((part (find (lambda (part) (owner-of field (type-of part))) (simple-conditions condition))))
        (unless part (fail-as 'condition-ref "the condition has no such field" field))
        (value-of field part (type-of part))))

    ;;> (make-compound-condition condition1 condition2 ...)
    ;;> Returns one condition that has the types and fields of them all.
    (define (make-compound-condition first . others) (apply join first others))

    (define (required-component who condition type)
      (or (component who condition type) (mismatch-as who "expected a condition of this type" condition)))

    ;;> (extract-condition condition type)
    ;;> Returns a condition of just `type`, with the values that its fields have in `condition`.
    (define (extract-condition condition type)
      (let ((part (required-component 'extract-condition condition type)))
        (build-record type (map (lambda (field) (value-of field part type)) (all-fields type)))))

    ;;> (define-condition-type type parent predicate (field accessor) ...)
    ;;> Defines the condition `type` under `parent`, with a `predicate` and an `accessor` for each new
    ;;> `field`.
    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ type parent predicate (field accessor) ...)
         (begin
           (define type (make-condition-type 'type parent '(field ...)))
           (define (predicate x) (and (condition? x) (condition-has-type? x type)))
           (define (accessor x) (value-of 'field (required-component 'accessor x type) type))
           ...))))

    ;;> (condition (type (field value) ...) ...)
    ;;> Makes a condition that belongs to each `type`, with these values in its fields.
    (define-syntax condition
      (syntax-rules ()
        ((_ (type (field value) ...) ...) (from-bindings (list (list type (cons 'field value) ...) ...)))))

    ;; A field that one clause leaves out comes from the first that inherits the same field.
    (define (from-bindings clauses)
      (define (shared field type)
        (any (lambda (clause)
               (and (eq? (owner-of field (car clause)) (owner-of field type)) (assq field (cdr clause))))
             clauses))
      (apply join
             (map (lambda (clause)
                    (build 'condition (car clause) (cdr clause) (lambda (field) (shared field (car clause)))))
                  clauses)))))
