;; What Schwa adds to R7RS, and the small conveniences that programs for older Schemes expect.
(define-library (schwa extensions)
  (export void null gensym let-optionals* fluid-let assert
          add1 sub1 (rename add1 1+) (rename sub1 1-) (rename sub1 -1+)
          (rename call/cc call/ec) (rename call/cc call-with-escape-continuation) let/cc
          call-with-input-string call-with-output-string with-input-from-string with-output-to-string)
  (re-export (only (schwa keywords) define-macro require-extension) (srfi 69) (schwa arithmetic))
  (import (scheme base)
          (only (schwa keywords) case-lambda define-mutable)
          (only (schwa primitives) %mismatch %uninterned-symbol)
          (only (schwa core checks) check-string))
  (begin
    ;;> (void object ...)
    ;;> Ignores its arguments and returns the unspecified value, which the REPL does not print.
    (define void
      (case-lambda
        (() (if #f #f))
        (ignored (if #f #f))))

    ;;> null
    ;;> The empty list, under Racket's name for it.
    (define null '())

    (define-mutable gensym-count 0)

    ;;> (gensym [prefix])
    ;;> Returns a new symbol that is `eq?` to no other, named by the string or symbol `prefix` and a number.
    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (let ((text (cond ((string? prefix) prefix)
                           ((symbol? prefix) (symbol->string prefix))
                           (else (%mismatch 'gensym "expected a string or a symbol" prefix)))))
           (set! gensym-count (+ gensym-count 1))
           (%uninterned-symbol (string-append text (number->string gensym-count)))))))

    ;;> (let-optionals* list ((name default) ... . rest) body ...)
    ;;> Runs `body` with each `name` bound to the next element of `list`, or to its `default` once the list
    ;;> has ended.
    (define-syntax let-optionals*
      (syntax-rules ()
        ((_ arguments bindings body more ...)
         (let ((remaining arguments))
           (unless (list? remaining) (%mismatch 'let-optionals* "expected a list" remaining))
           (bind-optionals remaining bindings body more ...)))))

    (define-syntax bind-optionals
      (syntax-rules ()
        ((_ remaining () body ...) (let () body ...))
        ((_ remaining ((name default) . bindings) body ...)
         (let ((name (if (pair? remaining) (car remaining) default))
               (others (if (pair? remaining) (cdr remaining) '())))
           (bind-optionals others bindings body ...)))
        ((_ remaining (name . bindings) body ...)
         (bind-optionals remaining ((name (void)) . bindings) body ...))
        ((_ remaining rest body ...) (let ((rest remaining)) body ...))))

    ;;> (fluid-let ((name value) ...) body ...)
    ;;> Assigns each existing variable `name` its `value` while `body` runs, and restores it afterwards.
    (define-syntax fluid-let
      (syntax-rules ()
        ((_ ((name value) ...) body more ...) (with-swaps ((name value) ...) () body more ...))))

    ;; Gives each variable a place of its own for the value that is out of use.
    (define-syntax with-swaps
      (syntax-rules ()
        ((_ ((name value) . bindings) (done ...) body ...)
         (with-swaps bindings (done ... (name other value)) body ...))
        ((_ () ((name other value) ...) body ...)
         (let ((other value) ...)
           (define (swap!)
             (let ((current name)) (set! name other) (set! other current)) ...
             (void))
           (dynamic-wind swap! (lambda () body ...) swap!)))))

    ;;> (assert test detail ...)
    ;;> Gives the value of `test` if it is true, and otherwise raises an error that shows the test and the
    ;;> details.
    (define-syntax assert
      (syntax-rules ()
        ((_ test detail ...) (or test (error "assertion failed" 'test detail ...)))))

    ;;> (add1 number)
    ;;> Returns `number` plus one.
    (define (add1 z) (+ z 1))
    ;;> (sub1 number)
    ;;> Returns `number` minus one.
    (define (sub1 z) (- z 1))

    ;;> (let/cc name body ...)
    ;;> Runs `body` with `name` bound to the continuation, so that calling `name` leaves at once with a value.
    (define-syntax let/cc
      (syntax-rules () ((_ name body more ...) (call/cc (lambda (name) body more ...)))))

    ;;> (call-with-input-string string procedure)
    ;;> Calls `procedure` with a port that reads `string`, and returns its result.
    (define (call-with-input-string text procedure)
      (check-string 'call-with-input-string text)
      (procedure (open-input-string text)))

    ;;> (call-with-output-string procedure)
    ;;> Calls `procedure` with a port, and returns what it wrote there as a string.
    (define (call-with-output-string procedure)
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    ;;> (with-input-from-string string thunk)
    ;;> Calls `thunk` while the current input port reads `string`, and returns its result.
    (define (with-input-from-string text thunk)
      (check-string 'with-input-from-string text)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))

    ;;> (with-output-to-string thunk)
    ;;> Calls `thunk`, and returns what it wrote to the current output port as a string.
    (define (with-output-to-string thunk)
      (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
