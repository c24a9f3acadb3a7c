;; A parameter holds its present value, and `parameterize` swaps that on each way in and out.
;; It reaches the parameter's converter and value by calling it with a private key.
(define-library (schwa core parameters)
  (export make-parameter parameterize parameter-lambda)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core control))
  (begin
    (define-record-type binding
      (make-binding %swap!)
      binding?
      (%swap! binding-swap!))

    (define key (make-binding #f))

    (define-syntax parameter-lambda
      (syntax-rules ()
        ((_ present assign! convert)
         (case-lambda
           (() present)
           ((value) (assign! (convert value)))
           ((request value)
            (unless (eq? request key) (%fail #f "a parameter takes at most one argument"))
            (let ((other (convert value)))
              (make-binding (lambda ()
                              (let ((old present))
                                (assign! other)
                                (set! other old))))))))))

    ;;> (make-parameter value [convert])
    ;;> Returns a parameter: a procedure that gives `value` until `parameterize` binds another; each value
    ;;> first passes through `convert`.
    (define make-parameter
      (case-lambda
        ((initial) (make-parameter initial (lambda (value) value)))
        ((initial convert)
         (check-procedure 'make-parameter convert)
         (let ((value (convert initial)))
           (define parameter (parameter-lambda value (lambda (new) (set! value new)) convert))
           parameter))))

    (define (%bind parameter value)
      (let ((binding (and (procedure? parameter) (parameter key value))))
        (if (and (binding? binding) (not (eq? binding key)))
            (binding-swap! binding)
            (%mismatch 'parameterize "expected a parameter" parameter))))

    ;;> (parameterize ((parameter value) ...) body ...)
    ;;> Runs `body` with each `parameter` giving `value`, in the procedures that it calls too, and restores
    ;;> them afterwards.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body1 body2 ...)
         (bind-all ((parameter value) ...) () (let () body1 body2 ...)))))

    ;; Every value is converted before any parameter changes.
    (define-syntax bind-all
      (syntax-rules ()
        ((_ () () body) body)
        ((_ () (swap! earlier ...) body) (bind-all () (earlier ...) (call-with-swap swap! (lambda () body))))
        ((_ ((parameter value) binding ...) (earlier ...) body)
         (let ((swap! (%bind parameter value)))
           (bind-all (binding ...) (swap! earlier ...) body)))))))
