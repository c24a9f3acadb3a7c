;; `define-structure`. The options are gathered into (name prefix kind tags predicate copier constructor ...),
;; where the prefix, the predicate and the copier are lists of parts for `%join-names`, or empty.
(define-library (schwa core mit structures)
  (export define-structure)
  (import (scheme base) (only (schwa keywords) %join-names) (only (schwa core checks) mismatch-as)
          (schwa core optionals))
  (begin
    ;;> (define-structure name slot ...)
    ;;> (define-structure (name option ...) slot ...)
    ;;> Defines the type `name` with a constructor, a predicate, a copier, and an accessor and a modifier for
    ;;> each `slot`, all named after it.
    (define-syntax define-structure
      (syntax-rules ()
        ;; As Chez Scheme writes it.
        ((_ (name slot ...)) (define-structure name slot ...))
        ((_ (name option ...) slot ...)
         (gather (option ...) (slot ...) name (name "-") record () ((name "?")) (("copy-" name))))
        ((_ name slot ...) (gather () (slot ...) name (name "-") record () ((name "?")) (("copy-" name))))))

    (define-syntax gather
      (syntax-rules (conc-name constructor keyword-constructor copier predicate type named
                               print-procedure safe-accessors)
        ((_ ((conc-name prefix) . options) slots name old . rest) (gather options slots name (prefix) . rest))
        ((_ ((type kind) . options) slots name prefix old . rest)
         (gather options slots name prefix kind . rest))
        ((_ (named . options) slots name . rest) (gather ((named 'name) . options) slots name . rest))
        ((_ ((named tag) . options) slots name prefix kind old . rest)
         (gather options slots name prefix kind (tag) . rest))
        ((_ ((predicate #f) . options) slots name prefix kind tags old . rest)
         (gather options slots name prefix kind tags () . rest))
        ((_ ((predicate given) . options) slots name prefix kind tags old . rest)
         (gather options slots name prefix kind tags ((given)) . rest))
        ((_ ((copier #f) . options) slots name prefix kind tags test old . rest)
         (gather options slots name prefix kind tags test () . rest))
        ((_ ((copier given) . options) slots name prefix kind tags test old . rest)
         (gather options slots name prefix kind tags test ((given)) . rest))
        ((_ ((constructor given formals) . options) slots setting ...)
         (gather options slots setting ... ((given) (formals))))
        ((_ ((constructor given) . options) slots setting ...) (gather options slots setting ... ((given) all)))
        ((_ ((keyword-constructor given) . options) slots setting ...)
         (gather options slots setting ... ((given) keywords)))
        ((_ (constructor . options) slots name setting ...)
         (gather options slots name setting ... (("make-" name) all)))
        ((_ ((constructor) . options) . rest) (gather (constructor . options) . rest))
        ((_ ((copier) . options) . rest) (gather options . rest))
        ((_ (copier . options) . rest) (gather options . rest))
        ((_ (predicate . options) . rest) (gather options . rest))
        ((_ (safe-accessors . options) . rest) (gather options . rest))
        ((_ ((safe-accessors . _) . options) . rest) (gather options . rest))
        ((_ ((print-procedure _) . options) . rest) (gather options . rest))
        ((_ (option . options) . rest) (syntax-error "`define-structure` has no such option:" option))
        ((_ () slots name prefix kind tags test copy)
         (gather (constructor) slots name prefix kind tags test copy))
        ((_ () slots name prefix . rest) (name-slots slots prefix () name . rest))))

    ;; Each slot becomes (slot default getter setter).
    (define-syntax name-slots
      (syntax-rules (read-only)
        ((_ ((slot default read-only #t . _) . slots) (part ...) . rest)
         (%join-names (add-slot (slots (part ...) . rest) slot default) (part ... slot)))
        ((_ ((slot default . _) . slots) (part ...) . rest)
         (%join-names (add-slot (slots (part ...) . rest) slot default)
                      (part ... slot)
                      ("set-" part ... slot "!")))
        ((_ ((slot) . slots) . rest) (name-slots ((slot #f) . slots) . rest))
        ((_ (slot . slots) . rest) (name-slots ((slot #f) . slots) . rest))
        ((_ () prefix ((slot default getter setter) ...) name kind tags (test ...) (copy ...)
            (constructor how) ...)
         (begin (define-representation kind tags name make is? (slot getter setter) ...)
                (define (duplicate structure) (make (getter structure) ...))
                (define-predicate kind tags is? test ...)
                (%join-names (define-forwarder (duplicate structure)) copy) ...
                (define-constructors make ((slot default) ...) (constructor how) ...)))))

    (define-syntax add-slot
      (syntax-rules ()
        ((_ state slot default getter) (add-slot state slot default getter hidden-setter))
        ((_ (slots prefix (done ...) . rest) . slot) (name-slots slots prefix (done ... slot) . rest))))

    (define-syntax define-forwarder
      (syntax-rules ()
        ((_ (target parameter ...) name) (define (name parameter ...) (target parameter ...)))))

    ;; A list or a vector can be recognized only by a tag.
    (define-syntax define-predicate
      (syntax-rules (record)
        ((_ record tags is? test) (%join-names (define-forwarder (is? object)) test))
        ((_ kind (tag) is? test) (%join-names (define-forwarder (is? object)) test))
        ((_ . otherwise) (begin))))

    (define-syntax define-representation
      (syntax-rules (record vector list)
        ((_ record tags name make is? (slot getter setter) ...)
         (%join-names (define-record (make slot ...) is? ((slot getter setter) ...)) ("<" name ">")))
        ((_ vector (tag ...) name make is? (slot getter setter) ...)
         (begin (define (make slot ...) (vector tag ... slot ...))
                (define (is? object)
                  (and (vector? object)
                       (= (vector-length object) (length '(tag ... slot ...)))
                       (eq? (vector-ref object 0) tag) ...))
                (define-places vector-ref vector-set! (length '(tag ...)) (getter setter) ...)))
        ((_ list (tag ...) name make is? (slot getter setter) ...)
         (begin (define (make slot ...) (list tag ... slot ...))
                (define (is? object) (and (pair? object) (eq? (car object) tag) ...))
                (define-places list-ref list-set! (length '(tag ...)) (getter setter) ...)))
        ((_ kind . rest) (syntax-error "a structure's type is `vector` or `list`, not" kind))))

    (define-syntax define-record
      (syntax-rules ()
        ((_ constructor is? fields name) (define-record-type name constructor is? . fields))))

    (define-syntax define-places
      (syntax-rules ()
        ((_ ref store! index) (begin))
        ((_ ref store! index (getter setter) . others)
         (begin (define (getter structure) (ref structure index))
                (define (setter structure value) (store! structure index value))
                (define-places ref store! (+ index 1) . others)))))

    (define-syntax define-constructors
      (syntax-rules ()
        ((_ make slots (constructor how) ...)
         (begin (%join-names (define-constructor make slots how) constructor) ...))))

    (define-syntax define-constructor
      (syntax-rules (all keywords)
        ((_ make ((slot default) ...) all name) (define (name slot ...) (make slot ...)))
        ((_ make ((slot default) ...) keywords name)
         (define (name . arguments)
           (check-keywords 'name arguments '(slot ...))
           (make (keyword-value arguments 'slot (lambda () default)) ...)))
        ((_ make ((slot default) ...) (formals) name)
         (define (name . formals) (make (slot-value slot default formals) ...)))))

    ;; A slot's parameter, if it is among the formals and has an argument, or else its default.
    (define-syntax slot-value
      (syntax-rules ()
        ((_ slot default formals)
         (letrec-syntax ((search (syntax-rules (slot)
                                   ((_ slot given otherwise) given)
                                   ((_ (slot . others) given otherwise)
                                    (if (default-object? given) otherwise given))
                                   ((_ (other . others) given otherwise) (search others given otherwise))
                                   ((_ end given otherwise) otherwise))))
           (search formals slot default)))))

    (define (check-keywords who arguments slots)
      (cond ((null? arguments))
            ((and (memq (car arguments) slots) (pair? (cdr arguments)))
             (check-keywords who (cddr arguments) slots))
            (else (mismatch-as who "expected the name of a slot and then its value" (car arguments)))))

    (define (keyword-value arguments slot default)
      (cond ((null? arguments) (default))
            ((eq? (car arguments) slot) (cadr arguments))
            (else (keyword-value (cddr arguments) slot default))))))
