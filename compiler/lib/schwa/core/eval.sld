;; Evaluation by the host's compiler. `operation` in the runtime's protocol describes the requests.
(define-library (schwa core eval)
  (export eval environment interaction-environment load null-environment scheme-report-environment
          run-unit unit-arguments)
  (import (schwa syntax) (schwa primitives) (schwa core checks) (schwa core errors)
          (schwa core ports) (schwa core files) (schwa core input) (schwa core output)
          (schwa core constants))
  (begin
    (define-record-type environment-specifier
      (make-environment %number)
      environment?
      (%number environment-number))

    ;; The session learns from this name that a program needs it.
    (define (ask-compiler who request a b)
      (let ((answer (%host-call request a b)))
        (cond ((string? answer) (raise-error who answer))
              ((eq? answer #t) (raise-error who "cannot be used inside a define-macro transformer, or without the compiler"))
              (else answer))))

    (define-mutable unit-arguments #f)

    (define (run-unit unit)
      (set! unit-arguments (%cdr unit))
      ((%car unit)))

    (define (number-of who environment)
      (if (environment? environment)
          (environment-number environment)
          (raise-mismatch who "expected an environment" environment)))

    (define eval
      (case-lambda
        ((datum) (eval datum (interaction-environment)))
        ((datum environment)
         (run-unit (ask-compiler 'eval operation/eval datum (number-of 'eval environment))))))

    (define (environment . import-sets)
      (let ((answer (ask-compiler 'environment operation/environment import-sets #f)))
        (when (%cdr answer) ((%cdr answer)))
        (make-environment (%car answer))))

    (define-mutable interaction #f)

    (define (interaction-environment)
      (unless interaction
        (let ((number (ask-compiler 'interaction-environment operation/interaction-environment #f #f)))
          (set! interaction (make-environment number))))
      interaction)

    (define (report-environment who version import-set)
      (unless (eq? version 5) (raise-error who "the only supported version is 5" version))
      (environment import-set))

    (define (scheme-report-environment version)
      (report-environment 'scheme-report-environment version '(scheme r5rs)))

    (define (null-environment version)
      (report-environment
       'null-environment version
       '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if lambda let let*
              let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote unquote-splicing)))

    (define (file-bytes path)
      (let ((input (open-input 'load path #f))
            (output (open-output-bytevector)))
        (let copy ()
          (let ((chunk (read-bytevector 65536 input)))
            (unless (eof-object? chunk)
              (write-bytevector chunk output)
              (copy))))
        (close-port input)
        (get-output-bytevector output)))

    (define load
      (case-lambda
        ((path) (load path (interaction-environment)))
        ((path environment)
         (check-string 'load path)
         (let* ((number (number-of 'load environment))
                (file (ask-compiler 'load operation/open path (file-bytes path))))
           (let next-form ()
             (let ((unit (ask-compiler 'load operation/next file number)))
               (when unit
                 (run-unit unit)
                 (next-form))))))))))
