;; Delimited continuations: Guile's prompts, and `shift` and `reset`.
(define-library (schwa control)
  (export make-prompt-tag default-prompt-tag call-with-prompt abort-to-prompt reset shift)
  (import (scheme base) (scheme case-lambda) (schwa core prompts)
          (only (schwa core checks) check-procedure fail-as))
  (begin
    (define-record-type prompt-tag (new-tag name) prompt-tag? (name tag-name))

    ;; A tag that is `eq?` to no other. Any object may serve as a tag.
    (define make-prompt-tag
      (case-lambda
        (() (new-tag 'prompt))
        ((name) (new-tag name))))

    (define reset-tag (new-tag 'default))

    ;; The tag of `reset`.
    (define (default-prompt-tag) reset-tag)

    ;; Calls a thunk, or `(handler continuation value ...)` in its place if it aborts to the tag.
    (define (call-with-prompt tag thunk handler)
      (check-procedure 'call-with-prompt thunk)
      (check-procedure 'call-with-prompt handler)
      (call-under-prompt tag thunk handler))

    (define (continuation-of piece tag handler)
      (define continuation
        (case-lambda
          ((value) (compose-continuation piece tag handler value))
          (all (compose-continuation piece tag handler (apply values all)))))
      continuation)

    ;; Leaves the innermost prompt with the tag, and gives its handler the continuation up to it.
    (define (abort-to-prompt tag . arguments)
      (abort tag
             (lambda (handler piece) (apply handler (continuation-of piece #f #f) arguments))
             (lambda () (fail-as 'abort-to-prompt "there is no prompt with this tag" tag))))

    (define (run-shifted continuation receiver) (receiver continuation))
    (define (call-reset thunk) (call-under-prompt reset-tag thunk run-shifted))

    ;; Runs the body under a prompt for `shift`.
    (define-syntax reset
      (syntax-rules ()
        ((_ body more ...) (call-reset (lambda () body more ...)))))

    ;; A handler of the program's own gets the plain continuation, and a procedure to call on it.
    (define (call-shift receiver)
      (abort reset-tag
             (lambda (handler piece)
               (if (eq? handler run-shifted)
                   (call-reset (lambda () (receiver (continuation-of piece reset-tag run-shifted))))
                   (handler (continuation-of piece #f #f)
                            (lambda (plain)
                              (reset (receiver (lambda all (reset (apply plain all)))))))))
             (lambda () (fail-as 'shift "there is no `reset` around it"))))

    ;; Runs the body in place of the innermost `reset`, with the name bound to the continuation up to it.
    (define-syntax shift
      (syntax-rules ()
        ((_ name body more ...) (call-shift (lambda (name) body more ...)))))))
