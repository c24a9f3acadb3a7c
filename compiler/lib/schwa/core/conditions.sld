;; R6RS's conditions, on the same objects as R7RS's errors.
;;
;; A simple condition is a record under `&condition`. A compound condition is an error object that
;; keeps its components in one more slot, so R7RS code and the report of an uncaught error see its
;; message. Any other error object gets components from its kind and its words when they are asked for.
(define-library (schwa core conditions)
  (export &condition condition condition? simple-conditions condition-predicate condition-accessor
          define-condition-type
          &message make-message-condition message-condition? condition-message
          &warning make-warning warning?
          &serious make-serious-condition serious-condition?
          &error make-error error?
          &violation make-violation violation?
          &assertion make-assertion-violation assertion-violation?
          &irritants make-irritants-condition irritants-condition? condition-irritants
          &who make-who-condition who-condition? condition-who
          &non-continuable make-non-continuable-violation non-continuable-violation?
          &implementation-restriction make-implementation-restriction-violation
          implementation-restriction-violation?
          &lexical make-lexical-violation lexical-violation?
          &syntax make-syntax-violation syntax-violation? syntax-violation-form syntax-violation-subform
          &undefined make-undefined-violation undefined-violation?
          &i/o make-i/o-error i/o-error?
          &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error? i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char
          &no-infinities make-no-infinities-violation no-infinities-violation?
          &no-nans make-no-nans-violation no-nans-violation?
          error assertion-violation raise-described check-condition-type)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core lists) (schwa core strings)
          (schwa core constants)
          (only (schwa core records) record-type-descriptor? record-type-name instance? subtype?)
          (rename (only (schwa core errors)
                        make-error error-object? error-object-message error-object-irritants
                        error-who error-kind)
                  (make-error make-error-object)))
  (begin
    ;; The type of all simple conditions.
    (define-record-type (&condition make-simple-condition simple-condition?))

    ;; Whether the object is a simple or compound condition, which every error object is.
    (define (condition? x) (or (simple-condition? x) (error-object? x)))

    ;; Defines a subtype of a condition type, whose predicate and accessors look into compound conditions.
    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ type parent constructor predicate (field accessor) ...)
         (define-with-accessors (type parent constructor predicate) ((field accessor) ...) ()))))

    ;; Gives each field an accessor of its own for simple conditions.
    (define-syntax define-with-accessors
      (syntax-rules ()
        ((_ names (next . fields) (done ...)) (define-with-accessors names fields (done ... (simple . next))))
        ((_ (type supertype constructor predicate) () ((simple field accessor) ...))
         (begin
           (define-record-type (type constructor simple?)
             (parent supertype)
             (fields (immutable field simple) ...))
           (define (predicate x) (and (find-component simple? x) #t))
           (define (accessor x) (simple (or (find-component simple? x) (refuse-condition 'accessor 'type x))))
           ...))))

    ;; Holds a message for people.
    (define-condition-type &message &condition make-message-condition message-condition?
      (message condition-message))
    ;; Something that need not stop the program.
    (define-condition-type &warning &condition make-warning warning?)
    ;; Something that cannot be ignored.
    (define-condition-type &serious &condition make-serious-condition serious-condition?)
    ;; Something outside the program has gone wrong.
    (define-condition-type &error &serious make-error error?)
    ;; The program has broken a rule of the language or of a library.
    (define-condition-type &violation &serious make-violation violation?)
    ;; A procedure was called with wrong arguments.
    (define-condition-type &assertion &violation make-assertion-violation assertion-violation?)
    ;; Holds the list of the values that a message is about.
    (define-condition-type &irritants &condition make-irritants-condition irritants-condition?
      (irritants condition-irritants))
    ;; Holds the name of the operation that failed.
    (define-condition-type &who &condition make-who-condition who-condition? (who condition-who))
    ;; A handler returned from `raise`.
    (define-condition-type &non-continuable &violation
      make-non-continuable-violation non-continuable-violation?)
    ;; The program has gone past a limit of the implementation.
    (define-condition-type &implementation-restriction &violation
      make-implementation-restriction-violation implementation-restriction-violation?)
    ;; Text is not the written form of a datum.
    (define-condition-type &lexical &violation make-lexical-violation lexical-violation?)
    ;; Holds a form that is not valid, and the part at fault or #f.
    (define-condition-type &syntax &violation make-syntax-violation syntax-violation?
      (form syntax-violation-form)
      (subform syntax-violation-subform))
    ;; A name has no definition.
    (define-condition-type &undefined &violation make-undefined-violation undefined-violation?)
    ;; Input or output has failed.
    (define-condition-type &i/o &error make-i/o-error i/o-error?)
    ;; Reading has failed.
    (define-condition-type &i/o-read &i/o make-i/o-read-error i/o-read-error?)
    ;; Writing has failed.
    (define-condition-type &i/o-write &i/o make-i/o-write-error i/o-write-error?)
    ;; Holds a position that a port cannot take.
    (define-condition-type &i/o-invalid-position &i/o
      make-i/o-invalid-position-error i/o-invalid-position-error?
      (position i/o-error-position))
    ;; Holds the name of a file on which an operation has failed.
    (define-condition-type &i/o-filename &i/o make-i/o-filename-error i/o-filename-error?
      (filename i/o-error-filename))
    ;; The program may not use the file.
    (define-condition-type &i/o-file-protection &i/o-filename
      make-i/o-file-protection-error i/o-file-protection-error?)
    ;; The file cannot be changed.
    (define-condition-type &i/o-file-is-read-only &i/o-file-protection
      make-i/o-file-is-read-only-error i/o-file-is-read-only-error?)
    ;; A file that was to be made is there already.
    (define-condition-type &i/o-file-already-exists &i/o-filename
      make-i/o-file-already-exists-error i/o-file-already-exists-error?)
    ;; A file is not there.
    (define-condition-type &i/o-file-does-not-exist &i/o-filename
      make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?)
    ;; Holds a port on which an operation has failed.
    (define-condition-type &i/o-port &i/o make-i/o-port-error i/o-port-error? (port i/o-error-port))
    ;; A port's bytes are not text in its encoding.
    (define-condition-type &i/o-decoding &i/o-port make-i/o-decoding-error i/o-decoding-error?)
    ;; Holds a character that a port's encoding lacks.
    (define-condition-type &i/o-encoding &i/o-port make-i/o-encoding-error i/o-encoding-error?
      (char i/o-encoding-error-char))
    ;; For implementations without infinities; nothing here raises it.
    (define-condition-type &no-infinities &implementation-restriction
      make-no-infinities-violation no-infinities-violation?)
    ;; For implementations without NaNs; nothing here raises it.
    (define-condition-type &no-nans &implementation-restriction make-no-nans-violation no-nans-violation?)

    ;;; Components

    (define (first-that wanted? components)
      (and (pair? components)
           (if (wanted? (car components)) (car components) (first-that wanted? (cdr components)))))

    (define (find-component wanted? x)
      (if (error-object? x) (first-that wanted? (components x)) (and (wanted? x) x)))

    (define (refuse-condition who type x)
      (let ((message (string-append "expected a condition of type " (%symbol->string type))))
        (%raise (make-error-object (%error-message who message) (list x) phrasing/mismatch who #f))))

    ;; The last slot of any other error object is its kind, which is never a list.
    (define (components error)
      (let ((last (%record-slot error (%fx- (%record-size error) 1))))
        (if (or (pair? last) (null? last)) last (derived-components error (error-kind error)))))

    (define (make-compound parts kind phrasing who message irritants)
      (%extend-record (make-error-object (if who (%error-message who message) message)
                                         irritants phrasing who kind)
                      parts))

    ;; A new list of the simple conditions that a condition is made of.
    (define (simple-conditions x)
      (cond ((error-object? x) (list-copy (components x)))
            ((simple-condition? x) (list x))
            (else (%mismatch 'simple-conditions "expected a condition" x))))

    (define (description who message irritants)
      (let ((rest (list (make-message-condition message) (make-irritants-condition irritants))))
        (if who (cons (make-who-condition who) rest) rest)))

    (define (derived-components error kind)
      (let ((who (error-who error))
            (message (error-object-message error))
            (irritants (error-object-irritants error)))
        (cond (who
               (let ((text (without-who who message)))
                 (append (causes kind who text irritants)
                         (description (if (string? who) (%string->symbol who) who) text irritants))))
              ((string? message)
               (append (causes kind #f message irritants) (description #f message irritants)))
              ;; R7RS's `error` was called as R6RS's is.
              ((and (pair? irritants) (string? (car irritants)))
               (cons (make-error) (description message (car irritants) (cdr irritants))))
              (else (cons (make-error) (description #f message irritants))))))

    (define (without-who who message)
      (let ((length (string-length (%error-message who ""))))
        (if (%fx<= length (string-length message)) (string-copy message length) message)))

    ;; A failure keeps no more than its words, so that programs without conditions carry nothing for them.
    ;; Words are read only in the kinds whose messages the library writes, never in a program's own.
    (define (causes kind who message irritants)
      (define (says? text) (string=? message text))
      (case kind
        ((#f)
         (list (cond ((or (says? "the result is not a fixnum")
                          (says? "zero has no such power")
                          (and (says? "division by zero") (string? who) (string=? who "expt")))
                      (make-implementation-restriction-violation))
                     ((unbound-message? message) (make-undefined-violation))
                     (else (make-assertion-violation)))))
        ((file) (list (file-cause (lambda (errno) (says? (%errno-text errno))) irritants)))
        ((read) (list (make-lexical-violation) (make-i/o-read-error)))
        ((syntax) (list (make-syntax-violation (and (pair? irritants) (car irritants)) #f)))
        ((undefined) (list (make-undefined-violation)))
        ((non-continuable) (list (make-non-continuable-violation)))
        (else (list (make-error)))))

    (define (unbound-message? message)
      (let ((words "` is not defined"))
        (let search ((start (%fx- (string-length message) (string-length words))))
          (and (%fx> start 0)
               (eq? (string-ref message 0) #\`)

               (or (string=? words (string-copy message start (%fx+ start (string-length words))))
                   (search (%fx- start 1)))))))

    (define (file-cause is? irritants)
      (cond ((not (and (pair? irritants) (string? (car irritants)))) (make-i/o-error))
            ((is? errno/noent) (make-i/o-file-does-not-exist-error (car irritants)))
            ((is? errno/exist) (make-i/o-file-already-exists-error (car irritants)))
            ((is? errno/rofs) (make-i/o-file-is-read-only-error (car irritants)))
            ((or (is? errno/acces) (is? errno/notcapable)) (make-i/o-file-protection-error (car irritants)))
            (else (make-i/o-filename-error (car irritants)))))

    ;;; Compound conditions

    ;; Joins conditions into one, which is also an error object.
    (define (condition . conditions)
      (compound (let flatten ((rest conditions))
                  (cond ((null? rest) '())
                        ((condition? (car rest)) (append (simple-conditions (car rest)) (flatten (cdr rest))))
                        (else (%mismatch 'condition "expected a condition" (car rest)))))))

    (define (compound parts)
      (define (property has? get)
        (let ((part (first-that has? parts)))
          (and part (get part))))
      (let ((who (property who-condition? condition-who))
            (message (property message-condition? condition-message))
            (irritants (property irritants-condition? condition-irritants)))
        (make-compound parts
                       (cond ((first-that i/o-filename-error? parts) 'file)
                             ((first-that lexical-violation? parts) 'read)
                             (else #t))
                       (if (proper-length irritants) phrasing/continued phrasing/detail)
                       who
                       (or message "a condition was raised")
                       (if (proper-length irritants) irritants (details parts message)))))

    ;; What a report shows in place of irritants: the parts that say more than the message does.
    (define (details parts message)
      (cond ((null? parts) '())
            ((or (who-condition? (car parts))
                 (message-condition? (car parts))
                 (and message (%fx= (%record-size (car parts)) 0)))
             (details (cdr parts) message))
            (else (cons (car parts) (details (cdr parts) message)))))

    (define (check-condition-type who type)
      (unless (and (record-type-descriptor? type) (subtype? type &condition))
        (mismatch-as who "expected a condition type" type)))

    ;; Gives a predicate for the conditions that have a component of the type.
    (define (condition-predicate type)
      (check-condition-type 'condition-predicate type)
      (lambda (x) (and (find-component (lambda (part) (instance? part type)) x) #t)))

    ;; Gives a procedure that applies `get` to a condition's first component of the type.
    (define (condition-accessor type get)
      (check-condition-type 'condition-accessor type)
      (check-procedure 'condition-accessor get)
      (lambda (x)
        (get (or (find-component (lambda (part) (instance? part type)) x)
                 (refuse-condition 'condition-accessor (record-type-name type) x)))))

    ;;; Raising

    ;; Links less than `compound` does.
    (define (raise-described cause who message irritants)
      (%raise (make-compound (cons cause (description who message irritants))
                             #t phrasing/continued who message irritants)))

    (define (check-description caller who message)
      (unless (or (not who) (symbol? who) (string? who))
        (mismatch-as caller "expected a symbol, a string or #f as the name of the operation" who))
      (unless (string? message) (mismatch-as caller "expected a string as the message" message)))

    ;; Raises an `&error` with the name of the operation or #f, a message and irritants.
    (define (error who message . irritants)
      (check-description 'error who message)
      (raise-described (make-error) who message irritants))

    ;; Raises an `&assertion` with the name of the operation or #f, a message and irritants.
    (define (assertion-violation who message . irritants)
      (check-description 'assertion-violation who message)
      (raise-described (make-assertion-violation) who message irritants))))
