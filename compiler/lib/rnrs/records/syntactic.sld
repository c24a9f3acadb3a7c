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

    ;;> (fields spec ...)
    ;;> Lists the fields in `define-record-type`. Each `spec` is a name, or a `mutable` or `immutable` form.
    (define-clause-word fields)
    ;;> (mutable name [accessor modifier])
    ;;> Declares, among a record type's `fields`, one that can be changed. The procedures are called TYPE-NAME
    ;;> and TYPE-NAME-set! unless named.
    (define-clause-word mutable)
    ;;> (immutable name [accessor])
    ;;> Declares, among a record type's `fields`, one that cannot be changed. The accessor is called TYPE-NAME
    ;;> unless named.
    (define-clause-word immutable)
    ;;> (parent type)
    ;;> Makes a `define-record-type` extend the record type named `type`, whose fields come first.
    (define-clause-word parent)
    ;;> (parent-rtd descriptor constructor-descriptor)
    ;;> Makes a `define-record-type` extend a type that is known only at run time, by two expressions for its
    ;;> descriptors.
    (define-clause-word parent-rtd)
    ;;> (protocol procedure)
    ;;> Customizes the constructor in `define-record-type`: `procedure` gets the plain means of making a
    ;;> record, and returns the constructor to use.
    (define-clause-word protocol)
    ;;> (sealed boolean)
    ;;> With #t, says in `define-record-type` that no type may extend this one.
    (define-clause-word sealed)
    ;;> (opaque boolean)
    ;;> With #t, says in `define-record-type` that `record?` and `record-rtd` do not see this type's records.
    (define-clause-word opaque)
    ;;> (nongenerative [uid])
    ;;> Makes a `define-record-type` give the same type each time that it runs, shared with any other
    ;;> definition of that `uid`.
    (define-clause-word nongenerative)))
