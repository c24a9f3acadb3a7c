;; Conditions and handlers.
;;
;; Every failed check and every `raise` arrives at `on-failure`. While a handler runs, the list of
;; handlers starts with the origin of its condition, so one that `guard` passes on is still
;; reported at the place where it arose. A program that installs no handler makes no conditions:
;; the runtime reports its failures directly.
(define-library (schwa core errors)
  (export error error-object? error-object-message error-object-irritants file-error? read-error?
          raise raise-continuable with-exception-handler guard
          raise-error raise-mismatch raise-file-error raise-read-error raise-read-mismatch on-failure
          raise-as set-uncaught-hook! offer-to-host condition-text
          call-with-handlers may-handle?
          make-error error-who error-kind make-handler-joint skip-origins)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core control)
          (schwa core constants))
  (begin
    ;; The runtime reads and writes the first four fields, as `error_slot` in its protocol. The kind
    ;; is #f for a failed check, #t for `error`, a symbol such as `file` or `read`, or a JavaScript exception.
    ;;> (error-object? object)
    ;;> Tests whether `object` is what `error` raises, or what a standard procedure does when it fails.
    ;;> (error-object-message error)
    ;;> Returns the message of the error object `error`.
    ;;> (error-object-irritants error)
    ;;> Returns the list of the values that came with the message of the error object `error`.
    (define-record-type error-object
      (make-error message irritants %phrasing %who %kind)
      error-object?
      (message error-object-message)
      (irritants error-object-irritants)
      (%phrasing)
      (%who error-who)
      (%kind error-kind))

    (define-record-type origin
      (make-origin condition failure library-call frames)
      origin?
      (condition origin-condition)
      (failure origin-failure)
      (library-call origin-library-call)
      (frames origin-frames))

    ;;> (file-error? object)
    ;;> Tests whether `object` is an error from opening, reading, writing or deleting a file.
    (define (file-error? x) (and (error-object? x) (eq? (error-kind x) 'file)))
    ;;> (read-error? object)
    ;;> Tests whether `object` is an error that `read` raised for malformed text.
    (define (read-error? x) (and (error-object? x) (eq? (error-kind x) 'read)))

    ;;> (raise object)
    ;;> Throws `object`, which may be anything, to the nearest `guard` or handler, and does not return.
    (define (raise condition) (%raise condition))
    (define (plain-error message irritants) (make-error message irritants phrasing/continued #f #t))
    ;;> (error message irritant ...)
    ;;> Raises an error with the string `message` and the values at fault; unless something catches it, the
    ;;> program stops and shows them.
    (define (error message . irritants) (%raise (plain-error message irritants)))

    (define (raise-as kind phrasing who message irritants)
      (%raise (make-error (%error-message who message) irritants phrasing who kind)))

    ;; The message of a mismatch says what was expected in place of the irritants.
    (define (raise-error who message . irritants) (raise-as #f phrasing/detail who message irritants))
    (define (raise-mismatch who message . irritants) (raise-as #f phrasing/mismatch who message irritants))
    (define (raise-read-error message . irritants) (raise-as 'read phrasing/detail 'read message irritants))
    (define (raise-read-mismatch message . irritants) (raise-as 'read phrasing/mismatch 'read message irritants))
    (define (raise-file-error who errno . irritants)
      (raise-as 'file phrasing/detail who (%errno-text errno) irritants))

    ;;> (with-exception-handler handler thunk)
    ;;> Calls `thunk`, and passes whatever it raises to `handler`, which may return only to a
    ;;> `raise-continuable`.
    (define (with-exception-handler handler thunk)
      (check-procedure 'with-exception-handler handler)
      (check-procedure 'with-exception-handler thunk)
      (call-with-handlers (cons handler (current-handlers)) thunk))

    ;; #f until there has been a handler or a hook. Only then does a module link the code for them.
    (define-mutable deliver #f)
    (define (may-handle?) (procedure? deliver))

    ;; The one way to add a handler.
    (define (call-with-handlers handlers thunk)
      (set! deliver deliver-to-handlers)
      (call-among-handlers handlers thunk))

    (define (skip-origins handlers)
      (if (and (pair? handlers) (origin? (%car handlers))) (skip-origins (%cdr handlers)) handlers))

    ;; A list of handlers that adds none to whatever its cdr is set to.
    (define (make-handler-joint) (cons (make-origin (cons #f #f) 0 (cons 0 0) '()) '()))

    (define (origin-being-handled condition)
      (let ((handlers (current-handlers)))
        (and (pair? handlers)
             (let ((first (%car handlers)))
               (and (origin? first) (eq? (origin-condition first) condition) first)))))

    ;;> (raise-continuable object)
    ;;> Calls the current handler with `object`, and returns what the handler does.
    (define (raise-continuable condition)
      (let ((handlers (skip-origins (current-handlers)))
            (origin (origin-being-handled condition)))
        (if (pair? handlers)
            (call-among-handlers (if origin (cons origin (%cdr handlers)) (%cdr handlers))
                                 (lambda () ((%car handlers) condition)))
            (%raise condition))))

    (define (on-failure failure a b)
      (if (may-handle?)
          (deliver (cons (%peek-u32 cell/library-call) (%peek-u32 cell/library-call-site)) failure a b)
          (%exit-with-failure failure a b (error-object? a))))

    (define (deliver-to-handlers library-call failure a b)
      (%capture
       (lambda (frames)
         (let ((condition (%failure-condition! (make-error #f '() phrasing/continued #f #f)
                                               failure library-call frames a b)))
           (signal (or (origin-being-handled condition)
                       (make-origin condition failure library-call frames)))))))

    (define (handler-returned condition)
      (make-error "a handler returned from a raise that is not continuable:" (cons condition '())
                  phrasing/continued #f 'non-continuable))

    ;; It never returns, so it need not put the handlers back.
    (define (signal origin)
      (let ((handlers (skip-origins (current-handlers)))
            (condition (origin-condition origin))
            (failure (origin-failure origin))
            (library-call (origin-library-call origin))
            (frames (origin-frames origin)))
        (cond ((pair? handlers)
               (set-handlers! (cons origin (%cdr handlers)))
               ((%car handlers) condition)
               (signal (make-origin (handler-returned condition) failure library-call frames)))
              (else
               (uncaught condition
                         (%error-report condition (error-object? condition) failure library-call frames))))))

    ;; A host that keeps the instance alive sets (hook condition report), which must not return.
    (define-mutable uncaught-hook #f)
    (define (set-uncaught-hook! hook)
      (set! deliver deliver-to-handlers)
      (set! uncaught-hook hook))

    (define (offer-to-host message report)
      (when (procedure? uncaught-hook) (uncaught-hook (plain-error message '()) report)))

    (define (uncaught condition report)
      (when (procedure? uncaught-hook) (uncaught-hook condition report))
      (%exit-with-report report))

    ;; The report's first line, without "error: ".
    (define (condition-text condition) (%condition-text condition (error-object? condition)))

    (define-record-type caught
      (make-caught condition frames state)
      caught?
      (condition caught-condition)
      (frames caught-frames)
      (state caught-state))

    ;; The body's value, or a `caught` record.
    (define (try body)
      (%capture
       (lambda (guard-frames)
         (let ((guard-state (dynamic-state)))
           (call-with-handlers
            (cons (lambda (condition)
                    (%capture
                     (lambda (frames)
                       (jump guard-frames guard-state (make-caught condition frames (dynamic-state)))))
                    (raise-continuable condition))
                  (current-handlers))
            body)))))

    (define (pass-on caught) (jump (caught-frames caught) (caught-state caught) #f))

    ;;> (guard (variable (test expression ...) ... [(else expression ...)]) body ...)
    ;;> Runs `body`; if that raises something, binds it to `variable` and chooses a clause as `cond` does, or
    ;;> raises it again if none fits.
    (define-syntax guard
      (syntax-rules ()
        ((_ (variable clause ...) body1 body2 ...)
         (let ((result (try (lambda () body1 body2 ...))))
           (if (caught? result)
               (let ((variable (caught-condition result)))
                 (guard-clauses result clause ...))
               result)))))

    (define-syntax guard-clauses
      (syntax-rules (else)
        ((_ result clause ... (else . body)) (cond clause ... (else . body)))
        ((_ result clause ...) (cond clause ... (else (pass-on result))))))))
