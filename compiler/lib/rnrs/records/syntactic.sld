;; Records with parents and protocols. The expander has `define-record-type`, and knows its clauses by name.
(define-library (rnrs records syntactic)
  (export define-record-type record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent parent-rtd protocol sealed opaque nongenerative)
  (import (schwa keywords))
  (begin
    (define-syntax define-clause-word
      (syntax-rules ()
        ((_ name)
         (define-syntax name
           (syntax-rules ()
             ((_ . operands) (syntax-error "this has a meaning only in `define-record-type`:" name)))))))

    ;; Lists the fields of a record type.
    (define-clause-word fields)
    ;; Marks a field that has a modifier.
    (define-clause-word mutable)
    ;; Marks a field that has no modifier.
    (define-clause-word immutable)
    ;; Names the record type that one extends.
    (define-clause-word parent)
    ;; Gives the parent by its type descriptor and its constructor descriptor.
    (define-clause-word parent-rtd)
    ;; Gives the procedure that makes a record type's constructor.
    (define-clause-word protocol)
    ;; Says whether a record type refuses to be a parent.
    (define-clause-word sealed)
    ;; Says whether a type's records refuse inspection.
    (define-clause-word opaque)
    ;; Makes a definition give the same type each time that it runs.
    (define-clause-word nongenerative)))
