(define-library (schwa core process)
  (export command-line exit emergency-exit get-environment-variable get-environment-variables
          current-second current-jiffy jiffies-per-second features set-exit-hook!)
  (import (schwa keywords) (schwa primitives) (schwa core control) (schwa core lists))
  (begin
    (define (command-line) (%command-line))
    (define (get-environment-variable name) (%environment-variable name))
    (define (get-environment-variables) (%environment-variables))

    (define (current-second) (%current-second))
    (define (current-jiffy) (%current-microsecond))
    (define (jiffies-per-second) 1000000)

    (define (features) (list-copy (%features)))

    ;; A host that keeps the instance alive sets (hook status), which must not return.
    (define-mutable exit-hook #f)
    (define (set-exit-hook! hook) (set! exit-hook hook))

    (define exit
      (case-lambda
        (() (exit #t))
        ((outcome) (unwind-all!) (emergency-exit outcome))))

    (define emergency-exit
      (case-lambda
        (() (emergency-exit #t))
        ((outcome)
         (let ((status (cond ((or (eq? outcome #t) (%void? outcome)) 0)
                             ((fixnum? outcome) (%fxand outcome 255))
                             (else 1))))
           (%flush-channels)
           (when (procedure? exit-hook) (exit-hook status))
           (%exit-process status)))))))
