;; Record types as values, for R6RS's procedural and inspection layers.
;;
;; A record's header points to a *layout*, a constant vector that `ir/record_types.rs` describes. A
;; type that is made at run time has none of its own: its records have the layout of its nearest
;; ancestor that does, and after its fields a *token* that no program can get hold of.
(define-library (schwa core records)
  (export make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator
          record? record-rtd record-type-name record-type-parent record-type-uid record-type-generative?
          record-type-sealed? record-type-opaque? record-type-field-names record-field-mutable?
          ;; For the expander.
          layout->type token->type new-token as-record-type default-protocol declare-record-type
          field-accessor field-mutator
          ;; For the standard library.
          of-record-type? instance? subtype? type-of field-value build-record)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core lists) (schwa core vectors)
          (schwa core control) (schwa core equality) (schwa core tables)
          (only (schwa core errors) raise-mismatch))
  (begin
    ;; `first` is the slot of its first own field.
    ;;> (record-type-descriptor? object)
    ;;> Tells whether `object` stands for a record type, as the result of `record-rtd` does.
    (define-record-type record-type-descriptor
      (new-type name %parent %uid %sealed? %opaque? %fields %mutability %layout %first %token)
      record-type-descriptor?
      (name type-name)
      (%parent type-parent)
      (%uid type-uid)
      (%sealed? type-sealed?)
      (%opaque? type-opaque?)
      (%fields type-fields)
      (%mutability type-mutability)
      (%layout type-layout)
      (%first type-first)
      (%token type-token))

    ;; A definition inside a procedure makes only a token each time, and the type when it is asked for.
    (define-record-type token
      (make-token %layout %parent %type)
      token?
      (%layout token-layout)
      (%parent token-parent)
      (%type token-type set-token-type!))

    (define-record-type record-constructor-descriptor
      (new-maker %type %parent %protocol)
      maker?
      (%type maker-type)
      (%parent maker-parent)
      (%protocol maker-protocol))

    ;; Lends its layout to the types that have no other, so that their records print with a name.
    (define-record-type record (make-bare-record type) #f (type))

    (define (layout-of record) (%record-type (%length record)))
    (define (field-count type) (vector-length (type-fields type)))
    (define (token-slot type) (%fx+ (type-first type) (field-count type)))
    (define (slot-count type) (if (type-token type) (%fx+ (token-slot type) 1) (token-slot type)))

    (define (of-record-type? x layout)
      (and (%record? x)
           (let ((own (layout-of x)))
             (or (eq? own layout)
                 (let search ((index (%fx- (%length own) 1)))
                   (let ((ancestor (%vector-ref own index)))
                     (or (eq? ancestor layout) (and (vector? ancestor) (search (%fx- index 1))))))))))

    (define (instance? x type)
      (and (of-record-type? x (type-layout type))
           (or (not (type-token type))
               (and (%fx< (token-slot type) (%record-size x))
                    (eq? (%record-slot x (token-slot type)) (type-token type))))))

    (define (subtype? type other)
      (and type (or (eq? type other) (subtype? (type-parent type) other))))

    ;;; Types from layouts

    (define types-by-layout (make-built-in-table eq-keys #f #f))
    (define types-by-uid (make-built-in-table eq-keys #f #f))

    (define (look-up table key)
      (let ((entry (table-find table key)))
        (and (%fx>= entry 0) (entry-value table entry))))

    (define (count-names layout)
      (do ((count 0 (%fx+ count 1)))
          ((not (and (%fx< count (%length layout)) (symbol? (%vector-ref layout count)))) count)))

    (define (extensible? layout) (vector? (%vector-ref layout (%fx- (%length layout) 1))))

    ;; A plain type with a hidden field, or with the mark of the standard library.
    (define (private? layout)
      (and (not (extensible? layout))
           (let search ((index (%fx- (%length layout) 1)))
             (and (%fx> index 0) (or (hidden? (%vector-ref layout index)) (search (%fx- index 1)))))))

    (define (hidden? name)
      (or (not name)
          (let ((text (%symbol->string name)))
            (and (%fx> (string-length text) 0) (eq? (string-ref text 0) #\%)))))

    (define (layout->type layout)
      (or (look-up types-by-layout layout)
          (let ((type (cond ((extensible? layout) (extensible-type layout #f))
                            ((private? layout) (%fail 'record-type-descriptor "this type has hidden fields"))
                            (else (plain-type layout)))))
            (table-store! types-by-layout layout type)
            (when (type-uid type) (table-store! types-by-uid (type-uid type) type))
            type)))

    (define (plain-type layout)
      (let ((fields (vector-copy layout 1)))
        (new-type (vector-ref layout 0) #f #f #f #f fields (make-vector (%length fields) #f) layout 0 #f)))

    (define (extensible-type layout token)
      (let* ((names (count-names layout))
             (count (vector-ref layout names))
             (fields-end (if token (%fx- names 1) names))
             (flags-end (%fx+ (%fx+ names 4) count))
             (parent (cond ((and token (token-parent token)) => token->type)
                           ((%fx< (%fx+ flags-end 1) (%length layout))
                            (layout->type (vector-ref layout (%fx+ flags-end 1))))
                           (else #f))))
        (new-type (vector-ref layout 0)
                  parent
                  (vector-ref layout (%fx+ names 3))
                  (vector-ref layout (%fx+ names 1))
                  (vector-ref layout (%fx+ names 2))
                  (vector-copy layout (%fx- fields-end count) fields-end)
                  (vector-copy layout (%fx+ names 4) flags-end)
                  layout
                  (%fx- (%fx- fields-end count) 1)
                  token)))

    (define (new-token layout parent) (make-token layout parent #f))

    (define (token->type token)
      (unless (token-type token) (set-token-type! token (extensible-type (token-layout token) token)))
      (token-type token))

    ;; Gives #f for the records of a private type, and of an R7RS type that a procedure defines.
    (define (type-of record)
      (let search ((index (%fx- (%record-size record) 1)))
        (cond ((%fx< index 0)
               (let ((layout (layout-of record)))
                 (and (not (private? layout))
                      (%fx< (%record-size record) (count-names layout))
                      (layout->type layout))))
              ((token? (%record-slot record index)) (type-behind (%record-slot record index) record))
              (else (search (%fx- index 1))))))

    ;; A type descriptor holds a token too, without being of that type.
    (define (type-behind token record)
      (and (not (record-type-descriptor? record)) (token->type token)))

    ;;; The procedural layer

    (define (check-type who x)
      (unless (record-type-descriptor? x) (mismatch-as who "expected a record-type descriptor" x)))

    (define (as-record-type x)
      (check-type 'record-type-descriptor x)
      x)

    (define (field-spec? spec)
      (and (eq? (proper-length spec) 2) (memq (car spec) '(mutable immutable)) (symbol? (cadr spec))))

    ;;> (make-record-type-descriptor name parent uid sealed? opaque? specs)
    ;;> Makes a record type at run time. `parent` and `uid` may be #f, and `specs` is a vector of lists such
    ;;> as `(mutable x)` and `(immutable y)`.
    (define (make-record-type-descriptor name parent uid sealed? opaque? specs)
      (check-vector 'make-record-type-descriptor specs)
      (vector-for-each (lambda (spec)
                         (unless (field-spec? spec)
                           (%mismatch 'make-record-type-descriptor
                                      "expected (mutable name) or (immutable name)" spec)))
                       specs)
      (derive-type 'make-record-type-descriptor name parent uid sealed? opaque?
                   (vector-map cadr specs)
                   (vector-map (lambda (spec) (eq? (car spec) 'mutable)) specs)))

    ;; Each field is its name and whether it is mutable.
    (define (declare-record-type name parent uid sealed? opaque? . fields)
      (define (every-other list) (if (pair? list) (cons (car list) (skip-one (cdr list))) '()))
      (define (skip-one list) (if (pair? list) (every-other (cdr list)) '()))
      (derive-type 'define-record-type name parent uid sealed? opaque?
                   (list->vector (every-other fields))
                   (list->vector (skip-one fields))))

    (define (derive-type who name parent uid sealed? opaque? fields mutability)
      (unless (symbol? name) (mismatch-as who "expected a symbol as the name" name))
      (unless (or (not uid) (symbol? uid)) (mismatch-as who "expected a symbol or #f as the uid" uid))
      (when parent
        (check-type who parent)
        (when (type-sealed? parent) (fail-as who "the parent is sealed" parent)))
      (let* ((token (make-token #f #f #f))
             (type (new-type name parent uid (and sealed? #t)
                             (or (and opaque? #t) (and parent (type-opaque? parent)))
                             fields mutability
                             (if parent (type-layout parent) (layout-of (make-bare-record name)))
                             (if parent (slot-count parent) 1)
                             token))
             (earlier (and uid (look-up types-by-uid uid))))
        (set-token-type! token type)
        (cond ((%fx> (slot-count type) 4000) (fail-as who "a record can have at most 3998 fields"))
              ((not earlier) (when uid (table-store! types-by-uid uid type)) type)
              ((alike? type earlier) earlier)
              (else (fail-as who "another record type has this uid, and differs from this one" uid)))))

    (define (alike? a b)
      (and (eq? (type-parent a) (type-parent b))
           (eq? (type-sealed? a) (type-sealed? b))
           (eq? (type-opaque? a) (type-opaque? b))
           (equal? (type-fields a) (type-fields b))
           (equal? (type-mutability a) (type-mutability b))))

    ;;> (make-record-constructor-descriptor type parent protocol)
    ;;> Describes a constructor of `type`, for `record-constructor`. `parent` is such a description for the
    ;;> parent type and `protocol` customizes the arguments; either may be #f.
    (define (make-record-constructor-descriptor type parent protocol)
      (check-type 'make-record-constructor-descriptor type)
      (when protocol (check-procedure 'make-record-constructor-descriptor protocol))
      (unless (or (not parent) (and (maker? parent) (eq? (maker-type parent) (type-parent type))))
        (%mismatch 'make-record-constructor-descriptor
                   "expected a constructor descriptor of the type's parent" parent))
      (new-maker type
                 parent
                 (or protocol (and parent (maker-protocol parent) (default-protocol (field-count type))))))

    ;; Takes the last `count` arguments as the fields, and gives the others to the parent.
    (define (default-protocol count)
      (lambda (new)
        (lambda arguments
          (let split ((inherited '()) (rest arguments) (left (%fx- (length arguments) count)))
            (if (%fx> left 0)
                (split (cons (car rest) inherited) (cdr rest) (%fx- left 1))
                (apply (apply new (reverse inherited)) rest))))))

    ;;> (record-constructor descriptor)
    ;;> Returns the procedure that makes records as the constructor descriptor `descriptor` says.
    (define (record-constructor maker)
      (unless (maker? maker)
        (%mismatch 'record-constructor "expected a record-constructor descriptor" maker))
      (constructor-at (maker-type maker) maker (maker-type maker) '()))

    ;; The constructor of `type`, made to give a record of `target`, whose further fields are `later`.
    (define (constructor-at type maker target later)
      (define (taking count use)
        (lambda fields
          (unless (%fx= (length fields) count) (refuse-fields type fields))
          (use (append fields later))))
      (define (finish fields) (build-record target fields))
      (let ((protocol (and maker (maker-protocol maker))) (parent (type-parent type)))
        (cond ((not protocol) (taking (all-field-count type) finish))
              ((not parent) (protocol (taking (field-count type) finish)))
              (else
               (protocol (lambda arguments
                           (taking (field-count type)
                                   (lambda (fields)
                                     (apply (constructor-at parent (maker-parent maker) target fields)
                                            arguments)))))))))

    (define (all-field-count type)
      (if type (%fx+ (field-count type) (all-field-count (type-parent type))) 0))

    (define (refuse-fields type fields)
      (fail-as (type-name type) "the constructor got the wrong number of fields" fields))

    ;; From the values of all its fields, the inherited ones first.
    (define (build-record target fields)
      (let ((slots (make-vector (slot-count target) (type-name target))))
        (let fill ((type target))
          (let ((rest (if (type-parent type) (fill (type-parent type)) fields)))
            (when (type-token type) (vector-set! slots (token-slot type) (type-token type)))
            (do ((index (type-first type) (%fx+ index 1)) (rest rest (cdr rest)))
                ((%fx= index (token-slot type)) rest)
              (vector-set! slots index (car rest)))))
        (%vector->record! slots (type-layout target))))

    ;;> (record-predicate type)
    ;;> Returns a predicate for the records of `type` and of the types that extend it.
    (define (record-predicate type)
      (check-type 'record-predicate type)
      (lambda (x) (instance? x type)))

    (define (check-field who type index)
      (check-type who type)
      (unless (%index? index (field-count type)) (fail-as who "the type has no field of this index" index)))

    (define (check-instance who x type)
      (unless (instance? x type) (refuse-instance who x type)))

    (define (refuse-instance who x type)
      (raise-mismatch who (%string-append "expected a record of type " (%symbol->string (type-name type))) x))

    ;; The record is of the type, and the type has the field.
    (define (field-value record type index) (%record-slot record (%fx+ (type-first type) index)))

    (define (field-accessor who type index)
      (lambda (record)
        (check-instance who record type)
        (field-value record type index)))

    (define (field-mutator who type index)
      (lambda (record value)
        (check-instance who record type)
        (%record-slot-set! record (%fx+ (type-first type) index) value)))

    ;;> (record-accessor type index)
    ;;> Returns a procedure that reads field number `index` of a record of `type`, not counting inherited
    ;;> fields.
    (define (record-accessor type index)
      (check-field 'record-accessor type index)
      (field-accessor (vector-ref (type-fields type) index) type index))

    ;;> (record-mutator type index)
    ;;> Returns a procedure that sets the mutable field number `index` of a record of `type`, not counting
    ;;> inherited fields.
    (define (record-mutator type index)
      (check-field 'record-mutator type index)
      (let ((name (vector-ref (type-fields type) index)))
        (unless (vector-ref (type-mutability type) index)
          (%fail 'record-mutator "the field is immutable" name))
        (field-mutator name type index)))

    ;;; Inspection

    (define (open-type-of x)
      (let ((type (and (%record? x) (type-of x))))
        (and type (not (type-opaque? type)) type)))

    ;;> (record? object)
    ;;> Tells whether `object` is a record whose type is open to inspection.
    (define (record? x) (and (open-type-of x) #t))

    ;;> (record-rtd record)
    ;;> Returns the descriptor of the type of `record`, which must not be opaque.
    (define (record-rtd record)
      (or (open-type-of record) (%mismatch 'record-rtd "expected a record that is not opaque" record)))

    (define-syntax define-property
      (syntax-rules ()
        ((_ (name type) value) (define (name type) (check-type 'name type) value))))

    ;;> (record-type-name type)
    ;;> Returns the name of the record type `type`, as a symbol.
    (define-property (record-type-name type) (type-name type))
    ;;> (record-type-parent type)
    ;;> Returns the record type that `type` extends, or #f.
    (define-property (record-type-parent type) (type-parent type))
    ;;> (record-type-uid type)
    ;;> Returns the symbol that identifies the nongenerative record type `type`, or #f for any other.
    (define-property (record-type-uid type) (type-uid type))
    ;;> (record-type-generative? type)
    ;;> Tells whether the record type `type` has no uid, so that no other definition can give the same type.
    (define-property (record-type-generative? type) (not (type-uid type)))
    ;;> (record-type-sealed? type)
    ;;> Tells whether the record type `type` refuses to be extended.
    (define-property (record-type-sealed? type) (type-sealed? type))
    ;;> (record-type-opaque? type)
    ;;> Tells whether the records of `type` are hidden from `record?` and `record-rtd`.
    (define-property (record-type-opaque? type) (type-opaque? type))
    ;;> (record-type-field-names type)
    ;;> Returns a new vector of the names of the fields of `type`, without the inherited ones.
    (define-property (record-type-field-names type) (vector-copy (type-fields type)))

    ;;> (record-field-mutable? type index)
    ;;> Tells whether field number `index` of `type` can be changed, not counting inherited fields.
    (define (record-field-mutable? type index)
      (check-field 'record-field-mutable? type index)
      (vector-ref (type-mutability type) index))))
