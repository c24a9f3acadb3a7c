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
    ;;> &condition
    ;;> The record type that every type of condition extends.
    (define-record-type (&condition make-simple-condition simple-condition?))

    ;;> (condition? object)
    ;;> Tells whether `object` is a simple or compound condition; every error object is one.
    (define (condition? x) (or (simple-condition? x) (error-object? x)))

    ;;> (define-condition-type type parent constructor predicate (field accessor) ...)
    ;;> Defines a condition type that extends `parent`. Its `predicate` and each `accessor` also find it
    ;;> inside a compound condition.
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

    ;;> &message
    ;;> The type of the conditions that carry a message for people.
    ;;> (make-message-condition message)
    ;;> Returns a condition that carries the string `message`, to join with others by `condition`.
    ;;> (message-condition? object)
    ;;> Tells whether `object` is a condition that carries a message.
    ;;> (condition-message condition)
    ;;> Returns the message that `condition` carries.
    (define-condition-type &message &condition make-message-condition message-condition?
      (message condition-message))
    ;;> &warning
    ;;> The type of the conditions that report something without needing the program to stop.
    ;;> (make-warning)
    ;;> Returns a `&warning` condition, which marks a problem that the program can go on from.
    ;;> (warning? object)
    ;;> Tells whether `object` is a condition that is marked as a warning.
    (define-condition-type &warning &condition make-warning warning?)
    ;;> &serious
    ;;> The type of the conditions that must not be ignored; `&error` and `&violation` extend it.
    ;;> (make-serious-condition)
    ;;> Returns a `&serious` condition, which marks a problem that must not be ignored.
    ;;> (serious-condition? object)
    ;;> Tells whether `object` is a serious condition, as every error and violation is.
    (define-condition-type &serious &condition make-serious-condition serious-condition?)
    ;;> &error
    ;;> The type of the serious conditions that come from outside the program, such as a missing file.
    ;;> (make-error)
    ;;> Returns an `&error` condition, which marks a failure that is not a bug in the program.
    ;;> (error? object)
    ;;> Tells whether `object` is a condition with an `&error` part. A wrong argument to a standard procedure
    ;;> is an `&assertion` instead.
    (define-condition-type &error &serious make-error error?)
    ;;> &violation
    ;;> The type of the serious conditions that show a bug: the program has broken a rule.
    ;;> (make-violation)
    ;;> Returns a `&violation` condition, which marks a bug in the program.
    ;;> (violation? object)
    ;;> Tells whether `object` is a condition that reports a broken rule, such as a wrong argument or bad
    ;;> syntax.
    (define-condition-type &violation &serious make-violation violation?)
    ;;> &assertion
    ;;> The type of the violations in which a procedure got wrong arguments or an `assert` failed.
    ;;> (make-assertion-violation)
    ;;> Returns an `&assertion` condition, which marks a call with wrong arguments.
    ;;> (assertion-violation? object)
    ;;> Tells whether `object` is a condition that reports wrong arguments or a failed `assert`.
    (define-condition-type &assertion &violation make-assertion-violation assertion-violation?)
    ;;> &irritants
    ;;> The type of the conditions that carry the values that a message is about.
    ;;> (make-irritants-condition irritants)
    ;;> Returns a condition that carries the list `irritants`, to show after a message.
    ;;> (irritants-condition? object)
    ;;> Tells whether `object` is a condition that carries a list of irritants.
    ;;> (condition-irritants condition)
    ;;> Returns the list of the values that the message of `condition` is about.
    (define-condition-type &irritants &condition make-irritants-condition irritants-condition?
      (irritants condition-irritants))
    ;;> &who
    ;;> The type of the conditions that name the operation that failed.
    ;;> (make-who-condition who)
    ;;> Returns a condition that names `who`, a symbol or a string, as the operation that failed.
    ;;> (who-condition? object)
    ;;> Tells whether `object` is a condition that names the operation that failed.
    ;;> (condition-who condition)
    ;;> Returns the name of the operation whose failure `condition` reports.
    (define-condition-type &who &condition make-who-condition who-condition? (who condition-who))
    ;;> &non-continuable
    ;;> The type of the violation that is raised when a handler returns from `raise`.
    ;;> (make-non-continuable-violation)
    ;;> Returns a `&non-continuable` condition, which says that a handler returned where it must not.
    ;;> (non-continuable-violation? object)
    ;;> Tells whether `object` is a condition that reports a handler's return from `raise`.
    (define-condition-type &non-continuable &violation
      make-non-continuable-violation non-continuable-violation?)
    ;;> &implementation-restriction
    ;;> The type of the violations in which a program passes a limit of Schwa, such as the range of fixnums.
    ;;> (make-implementation-restriction-violation)
    ;;> Returns an `&implementation-restriction` condition, which says that a limit was passed.
    ;;> (implementation-restriction-violation? object)
    ;;> Tells whether `object` is a condition that reports a passed limit, such as a fixnum's overflow.
    (define-condition-type &implementation-restriction &violation
      make-implementation-restriction-violation implementation-restriction-violation?)
    ;;> &lexical
    ;;> The type of the violations in which text cannot be read as a datum.
    ;;> (make-lexical-violation)
    ;;> Returns a `&lexical` condition, which says that text is not a datum.
    ;;> (lexical-violation? object)
    ;;> Tells whether `object` is a condition that reports text that `read` cannot parse.
    (define-condition-type &lexical &violation make-lexical-violation lexical-violation?)
    ;;> &syntax
    ;;> The type of the violations in which a form is not valid code.
    ;;> (make-syntax-violation form subform)
    ;;> Returns a `&syntax` condition about `form`, in which `subform` is the part at fault, or #f.
    ;;> (syntax-violation? object)
    ;;> Tells whether `object` is a condition that reports a form that is not valid code.
    ;;> (syntax-violation-form condition)
    ;;> Returns the whole form that the syntax violation `condition` is about.
    ;;> (syntax-violation-subform condition)
    ;;> Returns the part of the form that the syntax violation `condition` blames, or #f.
    (define-condition-type &syntax &violation make-syntax-violation syntax-violation?
      (form syntax-violation-form)
      (subform syntax-violation-subform))
    ;;> &undefined
    ;;> The type of the violations in which a name has no definition.
    ;;> (make-undefined-violation)
    ;;> Returns an `&undefined` condition, which says that a name has no definition.
    ;;> (undefined-violation? object)
    ;;> Tells whether `object` is a condition that reports the use of an undefined name.
    (define-condition-type &undefined &violation make-undefined-violation undefined-violation?)
    ;;> &i/o
    ;;> The type of the errors of input and output, which the more exact types extend.
    ;;> (make-i/o-error)
    ;;> Returns an `&i/o` condition, which says only that input or output failed.
    ;;> (i/o-error? object)
    ;;> Tells whether `object` is a condition that reports any failure of input or output.
    (define-condition-type &i/o &error make-i/o-error i/o-error?)
    ;;> &i/o-read
    ;;> The type of the errors that arise while reading.
    ;;> (make-i/o-read-error)
    ;;> Returns an `&i/o-read` condition, which says that reading failed.
    ;;> (i/o-read-error? object)
    ;;> Tells whether `object` is a condition that reports a failure to read, such as malformed text given to
    ;;> `read`.
    (define-condition-type &i/o-read &i/o make-i/o-read-error i/o-read-error?)
    ;;> &i/o-write
    ;;> The type of the errors that arise while writing.
    ;;> (make-i/o-write-error)
    ;;> Returns an `&i/o-write` condition, which says that writing failed.
    ;;> (i/o-write-error? object)
    ;;> Tells whether `object` is a condition with an `&i/o-write` part, which marks a failure to write.
    (define-condition-type &i/o-write &i/o make-i/o-write-error i/o-write-error?)
    ;;> &i/o-invalid-position
    ;;> The type of the errors in which a port is sent to a position that it lacks.
    ;;> (make-i/o-invalid-position-error position)
    ;;> Returns a condition which says that a port cannot go to `position`.
    ;;> (i/o-invalid-position-error? object)
    ;;> Tells whether `object` is a condition that reports a position that `set-port-position!` refused.
    ;;> (i/o-error-position condition)
    ;;> Returns the position that a port refused, from an `&i/o-invalid-position` condition.
    (define-condition-type &i/o-invalid-position &i/o
      make-i/o-invalid-position-error i/o-invalid-position-error?
      (position i/o-error-position))
    ;;> &i/o-filename
    ;;> The type of the errors that concern a named file.
    ;;> (make-i/o-filename-error filename)
    ;;> Returns a condition which says that an operation on the file `filename` failed.
    ;;> (i/o-filename-error? object)
    ;;> Tells whether `object` is a condition that reports a failure with a named file.
    ;;> (i/o-error-filename condition)
    ;;> Returns the name of the file whose failure `condition` reports.
    (define-condition-type &i/o-filename &i/o make-i/o-filename-error i/o-filename-error?
      (filename i/o-error-filename))
    ;;> &i/o-file-protection
    ;;> The type of the errors in which the program is not allowed to use a file.
    ;;> (make-i/o-file-protection-error filename)
    ;;> Returns a condition which says that the program may not use the file `filename`.
    ;;> (i/o-file-protection-error? object)
    ;;> Tells whether `object` is a condition that reports a file that permissions or the sandbox keep from
    ;;> the program.
    (define-condition-type &i/o-file-protection &i/o-filename
      make-i/o-file-protection-error i/o-file-protection-error?)
    ;;> &i/o-file-is-read-only
    ;;> The type of the protection errors in which a file may be read but not changed.
    ;;> (make-i/o-file-is-read-only-error filename)
    ;;> Returns a condition which says that the file `filename` cannot be changed.
    ;;> (i/o-file-is-read-only-error? object)
    ;;> Tells whether `object` is a condition that reports a file that cannot be changed, as on a read-only
    ;;> file system.
    (define-condition-type &i/o-file-is-read-only &i/o-file-protection
      make-i/o-file-is-read-only-error i/o-file-is-read-only-error?)
    ;;> &i/o-file-already-exists
    ;;> The type of the errors in which a file that had to be new is there already.
    ;;> (make-i/o-file-already-exists-error filename)
    ;;> Returns a condition which says that the file `filename` is there already.
    ;;> (i/o-file-already-exists-error? object)
    ;;> Tells whether `object` is a condition that reports an attempt to create a file that is there already.
    (define-condition-type &i/o-file-already-exists &i/o-filename
      make-i/o-file-already-exists-error i/o-file-already-exists-error?)
    ;;> &i/o-file-does-not-exist
    ;;> The type of the errors in which a file that was needed is missing.
    ;;> (make-i/o-file-does-not-exist-error filename)
    ;;> Returns a condition which says that there is no file `filename`.
    ;;> (i/o-file-does-not-exist-error? object)
    ;;> Tells whether `object` is a condition that reports a missing file.
    (define-condition-type &i/o-file-does-not-exist &i/o-filename
      make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?)
    ;;> &i/o-port
    ;;> The type of the errors that carry the port on which they arose.
    ;;> (make-i/o-port-error port)
    ;;> Returns a condition which says that an operation on `port` failed.
    ;;> (i/o-port-error? object)
    ;;> Tells whether `object` is a condition that carries the port on which something failed.
    ;;> (i/o-error-port condition)
    ;;> Returns the port whose failure `condition` reports.
    (define-condition-type &i/o-port &i/o make-i/o-port-error i/o-port-error? (port i/o-error-port))
    ;;> &i/o-decoding
    ;;> The type of the errors in which a port's bytes are not text in its encoding.
    ;;> (make-i/o-decoding-error port)
    ;;> Returns a condition which says that `port` met bytes that it cannot decode.
    ;;> (i/o-decoding-error? object)
    ;;> Tells whether `object` is a condition that reports bytes that a transcoder could not decode.
    (define-condition-type &i/o-decoding &i/o-port make-i/o-decoding-error i/o-decoding-error?)
    ;;> &i/o-encoding
    ;;> The type of the errors in which a port's encoding lacks a character.
    ;;> (make-i/o-encoding-error port char)
    ;;> Returns a condition which says that `port` cannot encode `char`.
    ;;> (i/o-encoding-error? object)
    ;;> Tells whether `object` is a condition that reports a character that a transcoder could not encode.
    ;;> (i/o-encoding-error-char condition)
    ;;> Returns the character that could not be encoded, from an `&i/o-encoding` condition.
    (define-condition-type &i/o-encoding &i/o-port make-i/o-encoding-error i/o-encoding-error?
      (char i/o-encoding-error-char))
    ;;> &no-infinities
    ;;> A condition type for Schemes whose flonums lack infinities. Schwa never raises it.
    ;;> (make-no-infinities-violation)
    ;;> Returns a `&no-infinities` condition, which says that an infinity could not be represented.
    ;;> (no-infinities-violation? object)
    ;;> Tells whether `object` is a condition with a `&no-infinities` part, which only a program's own code
    ;;> makes here.
    (define-condition-type &no-infinities &implementation-restriction
      make-no-infinities-violation no-infinities-violation?)
    ;;> &no-nans
    ;;> A condition type for Schemes whose flonums lack NaNs. Schwa never raises it.
    ;;> (make-no-nans-violation)
    ;;> Returns a `&no-nans` condition, which says that a NaN could not be represented.
    ;;> (no-nans-violation? object)
    ;;> Tells whether `object` is a condition with a `&no-nans` part, which only a program's own code makes
    ;;> here.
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

    ;;> (simple-conditions condition)
    ;;> Returns a new list of the simple conditions that `condition` is made of.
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

    ;;> (condition part ...)
    ;;> Joins conditions into a compound one that answers to the predicates and accessors of every `part`. It
    ;;> is also an error object.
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

    ;;> (condition-predicate type)
    ;;> Returns a predicate for the conditions that are of the condition type `type`, or have a part that is.
    (define (condition-predicate type)
      (check-condition-type 'condition-predicate type)
      (lambda (x) (and (find-component (lambda (part) (instance? part type)) x) #t)))

    ;;> (condition-accessor type get)
    ;;> Returns a procedure that finds a condition's first part of the condition type `type`, and calls `get`
    ;;> on it.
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

    ;;> (error who message irritant ...)
    ;;> Raises an `&error` with the string `message` and the irritants. `who` names the operation that failed,
    ;;> or is #f; R7RS's procedure of this name lacks it.
    (define (error who message . irritants)
      (check-description 'error who message)
      (raise-described (make-error) who message irritants))

    ;;> (assertion-violation who message irritant ...)
    ;;> Raises an `&assertion`, to say that the procedure named `who`, which may be #f, was called wrongly.
    (define (assertion-violation who message . irritants)
      (check-description 'assertion-violation who message)
      (raise-described (make-assertion-violation) who message irritants))))
