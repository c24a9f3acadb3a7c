;; JavaScript from Scheme. `www/src/loader/js.ts` carries the operations out.
(define-library (schwa js)
  (export js-global js-get js-set! js-call js-new js-await js-object js-reference js->scheme
          js->data data->js js-lend js-lend-image js-null js-null? js-value? js-error? js-error-value)
  (import (scheme base) (scheme case-lambda) (schwa primitives) (only (schwa core errors) raise-mismatch)
          (only (schwa core constants) tag/numeric-vector) (schwa core loader))
  (begin
    ;; The compiler links the loader's part for this library if a program reaches this or make-loan.
    (define (call-script call) (call-directly call))

    (define (call-with-list name arguments) (call-script (list->vector (cons name arguments))))

    (define (property who key)
      (if (symbol? key) (symbol->string key) (other-property who key)))

    (define (other-property who key)
      (if (or (string? key) (exact-integer? key) (js-value? key))
          key
          (raise-mismatch who "expected a string, a symbol or an index as the key" key)))

    (define (properties who keys) (map (lambda (key) (property who key)) keys))

    ;;> (js-global key ...)
    ;;> Returns what each `key` in turn leads to from JavaScript's global object.
    (define js-global
      (case-lambda
        ((key) (call-script (%vector "js-global" (property 'js-global key))))
        (keys (call-with-list "js-global" (properties 'js-global keys)))))

    ;;> (js-get object key key ...)
    ;;> Follows the keys from `object`.
    (define js-get
      (case-lambda
        ((object key) (call-script (%vector "js-get" object (property 'js-get key))))
        ((object key other)
         (call-script (%vector "js-get" object (property 'js-get key) (property 'js-get other))))
        ((object key . keys) (call-with-list "js-get" (cons object (properties 'js-get (cons key keys)))))))

    ;;> (js-reference object key ...)
    ;;> Like `js-get`, but an array or a typed array stays a handle, and so can be changed in place.
    (define (js-reference object . keys)
      (call-with-list "js-reference" (cons object (properties 'js-reference keys))))

    ;;> (js->scheme handle)
    ;;> Copies a handle on an array or a typed array into a list, a bytevector or a numeric vector.
    (define (js->scheme object) (call-script (%vector "js-get" object)))

    ;;> (js-set! object key value)
    ;;> Sets a property of `object`.
    (define (js-set! object key value) (call-script (%vector "js-set!" object (property 'js-set! key) value)))

    (define-syntax method-caller
      (syntax-rules ()
        ((_ (argument ...) ...)
         (case-lambda
           ((object key argument ...)
            (call-script (%vector "js-call" object (property 'js-call key) argument ...)))
           ...
           ((object key . arguments)
            (call-with-list "js-call" (cons object (cons (property 'js-call key) arguments))))))))

    ;;> (js-call object key argument ...)
    ;;> Calls a method of `object`, and returns its result.
    (define js-call
      (method-caller () (a) (a b) (a b c) (a b c d) (a b c d e) (a b c d e f) (a b c d e f g)
                     (a b c d e f g h) (a b c d e f g h i)))

    ;;> (js-new constructor argument ...)
    ;;> Makes an object as `new constructor(...)` does; an array or a typed array stays a handle.
    (define (js-new constructor . arguments)
      (unless (procedure? constructor) (raise-mismatch 'js-new "expected a constructor" constructor))
      (call-with-list "js-new" (cons constructor arguments)))

    ;;> (js-await promise)
    ;;> Waits for `promise`, and returns its value or raises its rejection.
    (define (js-await promise) (await-promise promise))

    ;;> (js-object key value ...)
    ;;> Makes a plain object from keys and values in turn.
    (define (js-object . keys-and-values)
      (let collect ((rest keys-and-values) (entries '()))
        (cond ((null? rest) (call-script (%vector "js-object" (reverse entries))))
              ((null? (cdr rest)) (raise-mismatch 'js-object "expected a value after the key" (car rest)))
              (else (collect (cddr rest) (cons (list (property 'js-object (car rest)) (cadr rest)) entries))))))

    ;;> (js->data value)
    ;;> Converts deeply: plain objects to association lists, arrays to vectors and `null` to a symbol.
    (define (js->data value) (call-script (%vector "js->data" value)))

    ;;> (data->js data)
    ;;> Converts deeply: association lists to plain objects, and vectors and other lists to arrays.
    (define (data->js data) (call-script (%vector "js-reference" (mark-deep data))))

    ;; A literal must not change, so it is a copy that is lent.
    (define (make-loan vector width)
      (mark-loan (if (and (bytevector? vector) (odd? (%tag vector))) (bytevector-copy vector) vector) width))

    ;; The complex vectors' tags come after these.
    (define typed-array-count 9)

    ;;> (js-lend vector)
    ;;> Returns what crosses as a view of a bytevector or numeric vector, good until Scheme next runs.
    (define (js-lend vector)
      (unless (or (bytevector? vector) (%index? (%fx- (%tag vector) tag/numeric-vector) typed-array-count))
        (raise-mismatch 'js-lend "expected a bytevector, or a numeric vector of real numbers" vector))
      (make-loan vector 0))

    ;;> (js-lend-image pixels width)
    ;;> Like `js-lend` for a bytevector of red, green, blue and alpha, which crosses as an `ImageData`.
    (define (js-lend-image pixels width)
      (unless (bytevector? pixels) (raise-mismatch 'js-lend-image "expected a bytevector" pixels))
      (unless (and (exact-integer? width)
                   (<= 4 (* 4 width) (bytevector-length pixels))
                   (zero? (remainder (bytevector-length pixels) (* 4 width))))
        (raise-mismatch 'js-lend-image "expected a width that parts the pixels into whole rows" width))
      (make-loan pixels width))

    ;;> (js-null)
    ;;> Returns JavaScript's `null`.
    (define (js-null) (call-script (%vector "js-null")))

    ;;> (js-null? value)
    ;;> Returns whether `value` is JavaScript's null or undefined.
    (define (js-null? value) (call-script (%vector "js-null?" value)))))
