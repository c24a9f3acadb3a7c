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
    (define void
      (case-lambda
        (() (if #f #f))
        (ignored (if #f #f))))

    (define null '())

    (define-mutable gensym-count 0)

    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (let ((text (cond ((string? prefix) prefix)
                           ((symbol? prefix) (symbol->string prefix))
                           (else (%mismatch 'gensym "expected a string or a symbol" prefix)))))
           (set! gensym-count (+ gensym-count 1))
           (%uninterned-symbol (string-append text (number->string gensym-count)))))))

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

    (define-syntax assert
      (syntax-rules ()
        ((_ test detail ...) (or test (error "assertion failed" 'test detail ...)))))

    (define (add1 z) (+ z 1))
    (define (sub1 z) (- z 1))

    (define-syntax let/cc
      (syntax-rules () ((_ name body more ...) (call/cc (lambda (name) body more ...)))))

    (define (call-with-input-string text procedure)
      (check-string 'call-with-input-string text)
      (procedure (open-input-string text)))

    (define (call-with-output-string procedure)
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    (define (with-input-from-string text thunk)
      (check-string 'with-input-from-string text)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))

    (define (with-output-to-string thunk)
      (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
