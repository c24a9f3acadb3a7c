;; Scheme's half of the bridge to JavaScript; `www/src/loader/bridge.ts` is the other and gives
;; the idea. To ask anything of JavaScript, Scheme seals its stack and returns a request.
(define-library (schwa core loader)
  (export connect-loader loader-present? call-host await-host await-promise set-await-hook!
          call-directly mark-deep mark-loan js-value? js-error? js-error-value)
  (import (schwa primitives) (scheme base)
          (only (schwa core control) call-with-swap dynamic-state initial-dynamic-state
                jump reset-dynamic-state! switch-dynamic-state!)
          (only (schwa core errors) call-with-handlers condition-text error-kind make-error raise-error
                set-uncaught-hook!)
          (only (schwa core input) set-input-wait-hook!)
          (only (schwa core process) set-exit-hook!)
          (only (schwa keywords) define-mutable) (schwa core constants))
  (begin
    ;; How many calls from JavaScript are in progress; always 0 under any other host.
    (define (depth) (%peek-u32 cell/host-depth))
    (define (loader-present?) (%fx> (depth) 0))

    ;;> (js-value? object)
    ;;> Tests whether `object` is a handle to a JavaScript value.
    ;; The loader makes these two wrappers itself, from the headers of one sample each.
    (define-record-type js-value
      (make-js-value of %watch)
      js-value?
      (of js-value-of)
      (%watch js-value-watch))

    ;; A negative watch marks a Scheme value that is to cross in another way: converted deeply, or
    ;; as a view of the heap. A loan with a width is an image.
    (define (mark-deep value) (make-js-value value -1))
    (define (mark-loan vector width) (make-js-value vector (%fx- -2 width)))

    (define (wrap-function self)
      (lambda arguments (call-javascript self arguments)))

    (define (header-payload object) (%peek-u32 (%payload object)))

    ;; The innermost callback that the running code is part of, or #f. It follows continuations
    ;; as a parameter does. `outside` is the dynamic state in which JavaScript called it.
    (define-record-type callback
      (make-callback level outside)
      callback?
      (level callback-level set-callback-level!)
      (outside callback-outside))

    (define-mutable current #f)
    (define (current-level) (if current (callback-level current) 1))

    (define (send kind level resumer contents)
      (%resume '() (%box (%vector kind level resumer contents))))

    ;; Goes back to the dynamic state that the JavaScript caller left, and answers that caller.
    (define (answer kind resumer contents)
      (let ((level (current-level)))
        (switch-dynamic-state! (if (%fx> level 1) (callback-outside current) initial-dynamic-state))
        (send kind level resumer contents)))

    ;; Hands `leave` a resumer, which the loader calls with a result and #f, or else with what
    ;; JavaScript threw and its message. It goes on in the dynamic state `state`.
    (define (suspend state leave)
      (let ((reply (%capture
                    (lambda (frames)
                      (leave (lambda (value message) (%resume frames (cons value message))))))))
        (unless (eq? state (dynamic-state)) (switch-dynamic-state! state))
        (if (%cdr reply) (raise-thrown (%car reply) (%cdr reply)) (%car reply))))

    (define (call-javascript target arguments)
      (request-call (dynamic-state) (current-level) target arguments))

    (define (request-call state level target arguments)
      (suspend state (lambda (resumer) (send request/call level resumer (%vector target arguments)))))

    (define (require-loader who)
      (unless (loader-present?)
        (raise-error who "needs JavaScript; build the program with --web and load it in a page or in Node")))

    (define (call-host name . arguments)
      (unless (loader-present?) (require-loader (string->symbol name)))
      (call-javascript name arguments))

    ;; Like call-host for #(name argument ...), with no sealing if it can be helped. After a jump out of a
    ;; callback there are JavaScript frames to unwind first, which takes a request.
    (define (call-directly call)
      (if (and (loader-present?) (%fx>= (current-level) (depth)))
          (let* ((state (dynamic-state))
                 (result (%call-directly call)))
            (cond ((not (%unbound? result)) result)
                  ((%fx= (%peek-u32 cell/outcome-kept) 0) (apply call-host (vector->list call)))
                  (else (request-call state (depth) "loader-outcome" '()))))
          (apply call-host (vector->list call))))

    (define (await-host name . arguments)
      (await-promise (apply call-host name arguments)))

    ;; Threads set (hook promise), which runs the others first and gives a thunk to call on coming back.
    (define-mutable await-hook #f)
    (define (set-await-hook! hook) (set! await-hook hook))

    ;; The JavaScript caller gets a promise and moves on, so the rest runs with no frame beneath.
    (define (await-promise promise)
      (require-loader 'js-await)
      (let ((come-back (and (procedure? await-hook) (await-hook promise))))
        (suspend
         (dynamic-state)
         (lambda (resumer)
           (let ((callback current))
             (answer request/await
                     (lambda (value message)
                       (when callback (set-callback-level! callback 1))
                       (when (procedure? come-back) (come-back))
                       (resumer value message))
                     (%vector promise)))))))

    ;; A callback sees its caller's parameters but not its handlers: what it raises must pass
    ;; through the JavaScript in between, which may catch it.
    (define (enter procedure arguments)
      (let ((other (make-callback (depth) (dynamic-state))))
        (call-with-swap
         (lambda ()
           (let ((previous current))
             (set! current other)
             (set! other previous)))
         (lambda ()
           (call-with-handlers
            '()
            (lambda ()
              (let ((result (%apply procedure arguments)))
                (when (%fx> (current-level) (depth))
                  (raise-error 'callback "cannot return again to a JavaScript caller that has moved on"))
                (answer request/return #f (%vector result)))))))))

    ;; An uncaught condition on its way through JavaScript.
    (define-record-type failure
      (make-failure condition report)
      failure?
      (condition failure-condition)
      (report failure-report))

    (define-record-type js-exception
      (make-js-exception %value)
      js-exception?
      (%value js-exception-value))

    ;;> (js-error? object)
    ;;> Tests whether `object` is the error that an exception thrown in JavaScript became.
    (define (js-error? x) (and (error-object? x) (js-exception? (error-kind x))))

    ;;> (js-error-value error)
    ;;> Returns what JavaScript threw, given the `error` that it became.
    (define (js-error-value condition)
      (unless (js-error? condition) (%mismatch 'js-error-value "expected a JavaScript error" condition))
      (js-exception-value (error-kind condition)))

    ;; Kept so that the condition is still reported at the place where it first arose.
    (define-mutable raised-again #f)

    (define (raise-thrown thrown message)
      (cond ((failure? thrown)
             (set! raised-again thrown)
             (raise (failure-condition thrown)))
            (else (raise (make-error message '() phrasing/continued #f (make-js-exception thrown))))))

    (define-mutable in-body? #f)

    ;; Binds `in-body?` for the rest of the body, after which the loader resets the dynamic state.
    (define (begin-body)
      (%capture
       (lambda (frames)
         (call-with-swap (lambda () (set! in-body? (not in-body?)))
                         (lambda () (%resume frames #f))))))

    (define (on-uncaught condition report)
      (let ((failure (if (and raised-again (eq? (failure-condition raised-again) condition))
                         raised-again
                         (make-failure condition report)))
            (level (current-level))
            (outside (if current (callback-outside current) initial-dynamic-state)))
        (set! raised-again #f)
        ;; A call from JavaScript cleans up, since the instance lives on. A program's body just
        ;; ends, as it does under any other host.
        (when (or current (not in-body?))
          (%capture (lambda (frames) (jump frames outside #f))))
        (when (%fx= level 1) (reset-dynamic-state!))
        (send request/fail level #f
              (if (js-error? condition)
                  (%vector (error-object-message condition) (failure-report failure) failure condition
                           (js-error-value condition))
                  (%vector (condition-text condition) (failure-report failure) failure condition)))))

    (define (on-exit status)
      (reset-dynamic-state!)
      (send request/exit 1 #f (%vector status)))

    (define (describe object) (%written-form object))
    (define (call-deeply procedure . arguments) (mark-deep (%apply procedure arguments)))

    (define (connect-loader)
      (when (loader-present?)
        (set-uncaught-hook! on-uncaught)
        (set-exit-hook! on-exit)
        (set-input-wait-hook! (lambda () (await-promise (call-host "loader-input"))))
        ;; The samples hold a value that the compiler cannot know, so that it keeps their slots.
        (let ((unknown current))
          (call-javascript "loader-connect"
                           (list (header-payload (make-js-value unknown unknown))
                                 (header-payload (wrap-function unknown))
                                 enter reset-dynamic-state! describe call-deeply)))
        (begin-body)))))
