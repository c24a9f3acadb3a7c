;; Pattern matching in the syntax of Wright and Shinn.
(define-library (schwa match)
  (export match match-lambda match-lambda* match-let match-let* match-letrec)
  (import (scheme base) (only (schwa primitives) %fail)
          (schwa core match patterns) (schwa core match variables))
  (begin
    ;;> (match expression (pattern body ...) ...)
    ;;> Runs the `body` of the first `pattern` that fits the value of `expression`, with the pattern's names
    ;;> bound to its parts; it is an error if none fits.
    (define-syntax match
      (syntax-rules ()
        ((_) (syntax-error "match: expected an expression and clauses"))
        ((_ expression) (syntax-error "match: expected at least one clause after" expression))
        ((_ (operator . operands) clause ...)
         (let ((value (operator . operands))) (try-clauses match value #f clause ...)))
        ((_ name clause ...)
         (let ((value name)) (try-clauses match value (name (set! name)) clause ...)))))

    (define-syntax try-clauses
      (syntax-rules (=>)
        ((_ who value place) (%fail 'who "no pattern matches" value))
        ((_ who value place (pattern (=> name) body1 body2 ...) . others)
         (let-label ((next) (try-clauses who value place . others))
           (match-one value pattern place (finish (let ((name next)) body1 body2 ...)) (next) ())))
        ((_ who value place (pattern body1 body2 ...) . others)
         (let-label ((next) (try-clauses who value place . others))
           (match-one value pattern place (finish (let () body1 body2 ...)) (next) ())))
        ((_ who value place clause . others)
         (syntax-error "match: a clause is a list of a pattern and a body, unlike" clause))))

    ;;> (match-lambda (pattern body ...) ...)
    ;;> Makes a procedure that takes one argument apart with these clauses, as `match` does.
    (define-syntax match-lambda
      (syntax-rules ()
        ((_ clause1 clause2 ...) (lambda (value) (try-clauses match-lambda value #f clause1 clause2 ...)))))

    ;;> (match-lambda* (pattern body ...) ...)
    ;;> Makes a procedure that takes the list of all its arguments apart with these clauses, as `match` does.
    (define-syntax match-lambda*
      (syntax-rules ()
        ((_ clause1 clause2 ...) (lambda value (try-clauses match-lambda* value #f clause1 clause2 ...)))))

    ;;> (match-let [name] ((pattern value) ...) body ...)
    ;;> Runs `body` with the names in each `pattern` bound to the parts of its `value`; with a `name` it
    ;;> loops, as `let` does.
    (define-syntax match-let
      (syntax-rules ()
        ((_ ((pattern value) ...) body1 body2 ...)
         (name-values () ((pattern value) ...) () (let () body1 body2 ...)))
        ((_ name ((pattern value) ...) body1 body2 ...)
         (name-values (name) ((pattern value) ...) () (let () body1 body2 ...)))))

    (define-syntax name-values
      (syntax-rules ()
        ((_ (name ...) () ((pattern temporary value) ...) body)
         (let name ... ((temporary value) ...) (match-all match-let ((pattern temporary) ...) body ())))
        ((_ name ((pattern value) . others) (named ...) body)
         (name-values name others (named ... (pattern temporary value)) body))))

    (define-syntax match-all
      (syntax-rules ()
        ((_ who () body bound) body)
        ((_ who ((pattern value) . others) body bound)
         (let-label ((refuse) (%fail 'who "the pattern does not match" value))
           (match-one value pattern #f (match-all who others body) (refuse) bound)))))

    ;;> (match-let* ((pattern value) ...) body ...)
    ;;> Matches each `value` to its `pattern` in turn, so that later ones can use the names, and then runs
    ;;> `body`.
    (define-syntax match-let*
      (syntax-rules ()
        ((_ () body1 body2 ...) (let () body1 body2 ...))
        ((_ ((pattern expression) binding ...) body1 body2 ...)
         (let ((value expression))
           (match-all match-let* ((pattern value)) (match-let* (binding ...) body1 body2 ...) ())))))

    ;;> (match-letrec ((pattern value) ...) body ...)
    ;;> Runs `body` with the names in each `pattern` bound to the parts of its `value`, where procedures can
    ;;> see all the names.
    (define-syntax match-letrec
      (syntax-rules ()
        ((_ ((pattern value) ...) body1 body2 ...)
         (new-variables (pattern ...) () () (bind-recursively ((pattern value) ...) (body1 body2 ...))))))

    (define-syntax bind-recursively
      (syntax-rules ()
        ((_ ((pattern value) ...) body ((variable temporary) ...))
         (let ()
           (define-values (variable ...)
             (let ((all (list value ...)))
               (match-all match-letrec ((((and pattern) ...) all)) (values variable ...) ())))
           (let () . body)))))))

;; Local Variables:
;; eval: (put 'let-label 'scheme-indent-function 1)
;; End:
