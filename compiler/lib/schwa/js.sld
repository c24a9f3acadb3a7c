;; JavaScript from Scheme. `www/src/loader/js.ts` carries the operations out.
(define-library (schwa js)
  (export js-global js-get js-set! js-call js-new js-await js-object js-reference js->scheme
          js-null js-null? js-value? js-error? js-error-value)
  (import (scheme base) (only (schwa core errors) raise-mismatch) (schwa core loader))
  (begin
    (define (property who key)
      (cond ((symbol? key) (symbol->string key))
            ((or (string? key) (exact-integer? key) (js-value? key)) key)
            (else (raise-mismatch who "expected a string, a symbol or an index as the key" key))))

    (define (properties who keys) (map (lambda (key) (property who key)) keys))

    (define (js-global . keys) (apply call-host "js-global" (properties 'js-global keys)))

    (define (js-get object key . keys)
      (apply call-host "js-get" object (properties 'js-get (cons key keys))))

    (define (js-reference object . keys)
      (apply call-host "js-reference" object (properties 'js-reference keys)))

    (define (js->scheme object) (call-host "js-get" object))

    (define (js-set! object key value) (call-host "js-set!" object (property 'js-set! key) value))

    (define (js-call object key . arguments)
      (apply call-host "js-call" object (property 'js-call key) arguments))

    (define (js-new constructor . arguments)
      (unless (procedure? constructor) (raise-mismatch 'js-new "expected a constructor" constructor))
      (apply call-host "js-new" constructor arguments))

    (define (js-await promise) (await-promise promise))

    (define (js-object . keys-and-values)
      (let collect ((rest keys-and-values) (entries '()))
        (cond ((null? rest) (call-host "js-object" (reverse entries)))
              ((null? (cdr rest)) (raise-mismatch 'js-object "expected a value after the key" (car rest)))
              (else (collect (cddr rest) (cons (list (property 'js-object (car rest)) (cadr rest)) entries))))))

    (define (js-null) (call-host "js-null"))
    (define (js-null? value) (call-host "js-null?" value))))
