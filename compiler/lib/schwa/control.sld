;; Delimited continuations: Guile's prompts, and `shift` and `reset`.
(define-library (schwa control)
  (export make-prompt-tag default-prompt-tag call-with-prompt abort-to-prompt reset shift)
  (import (scheme base) (scheme case-lambda) (schwa core prompts)
          (only (schwa core checks) check-procedure fail-as))
  (begin
    (define-record-type prompt-tag (new-tag name) prompt-tag? (name tag-name))

    ;;> (make-prompt-tag [name])
    ;;> Returns a new tag for `call-with-prompt`, which is `eq?` to no other.
    (define make-prompt-tag
      (case-lambda
        (() (new-tag 'prompt))
        ((name) (new-tag name))))

    (define reset-tag (new-tag 'default))

    ;;> (default-prompt-tag)
    ;;> Returns the tag of the prompts that `reset` makes.
    (define (default-prompt-tag) reset-tag)

    ;;> (call-with-prompt tag thunk handler)
    ;;> Calls `thunk`, or `(handler continuation value ...)` in its place if it calls `abort-to-prompt` with
    ;;> `tag`.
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

    ;;> (abort-to-prompt tag value ...)
    ;;> Leaves the innermost prompt that has `tag`, and gives its handler the continuation up to there and the
    ;;> values.
    (define (abort-to-prompt tag . arguments)
      (abort tag
             (lambda (handler piece) (apply handler (continuation-of piece #f #f) arguments))
             (lambda () (fail-as 'abort-to-prompt "there is no prompt with this tag" tag))))

    (define (run-shifted continuation receiver) (receiver continuation))
    (define (call-reset thunk) (call-under-prompt reset-tag thunk run-shifted))

    ;;> (reset body ...)
    ;;> Runs `body` as the limit of the continuations that `shift` takes inside it.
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

    ;;> (shift name body ...)
    ;;> Runs `body` in place of the innermost `reset`, with `name` bound to a procedure that does the rest of
    ;;> that one's work.
    (define-syntax shift
      (syntax-rules ()
        ((_ name body more ...) (call-shift (lambda (name) body more ...)))))))
