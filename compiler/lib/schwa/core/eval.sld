;; `eval` and `load`: the host's compiler expands each form, and the interpreter runs it.
(define-library (schwa core eval)
  (export eval environment interaction-environment load null-environment scheme-report-environment
          run-script loading top-level)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core compiler)
          (schwa core constants) (schwa core errors) (schwa core interpreter)
          (schwa core files) (schwa core ports) (schwa core input) (schwa core output)
          (only (schwa core folders) located) (schwa core parameters) (schwa core process))
  (begin
    ;; The compiler reads and writes the number.
    (define-record-type environment-specifier
      (make-environment %number)
      environment?
      (%number))

    ;; The interaction environment, for `eval` and `load`.
    (define top-level (make-environment #f))

    (define (checked who environment)
      (cond ((eq? environment top-level) (interaction-environment))
            ((environment? environment) environment)
            (else (raise-mismatch who "expected an environment" environment))))

    ;;> (eval expression [environment])
    ;;> Runs the data `expression` as code in `environment`, by default the interaction environment, and
    ;;> returns its value.
    (define eval
      (case-lambda
        ((datum) (eval datum (interaction-environment)))
        ((datum environment)
         (let ((answer (ask operation/eval datum (checked 'eval environment))))
           (if (string? answer)
               (raise-as 'syntax phrasing/detail 'eval answer '())
               (interpret answer))))))

    ;;> (environment import-set ...)
    ;;> Returns an environment for `eval` that has the names of each `import-set`, such as `'(scheme base)`.
    (define (environment . import-sets)
      (let ((answer (ask-compiler 'environment operation/environment import-sets #f)))
        (interpret (%cdr answer))
        (make-environment (%car answer))))

    (define-mutable interaction #f)
    ;;> (interaction-environment)
    ;;> Returns the environment of the REPL and of a script's top level, in which `eval` may define names.
    (define (interaction-environment)
      (unless interaction
        (set! interaction (make-environment (ask operation/interaction-environment #f #f))))
      interaction)

    (define (report-environment who version import-set)
      (unless (eq? version 5) (raise-error who "the only supported version is 5" version))
      (environment import-set))

    ;;> (scheme-report-environment version)
    ;;> Returns an environment for `eval` with all the names of R5RS; `version` must be 5.
    (define (scheme-report-environment version)
      (report-environment 'scheme-report-environment version '(scheme r5rs)))

    ;;> (null-environment version)
    ;;> Returns an environment for `eval` with the syntax of R5RS and no procedures; `version` must be 5.
    (define (null-environment version)
      (report-environment
       'null-environment version
       '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if lambda let let*
              let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote unquote-splicing)))

    (define (contents descriptor)
      (let ((input (descriptor-input descriptor #f))
            (output (open-output-bytevector)))
        (let copy ()
          (let ((chunk (read-bytevector 65536 input)))
            (unless (eof-object? chunk)
              (write-bytevector chunk output)
              (copy))))
        (close-port input)
        (get-output-bytevector output)))

    ;; The path of the file that is being loaded, or #f for the program's own.
    (define loading (make-parameter #f))

    ;; Gives the path and bytes of the first candidate that is a file.
    (define (find-source path)
      (let try ((paths (ask operation/load-candidates (located path) (loading))) (first-errno #f))
        (if (null? paths)
            (raise-file-error 'load first-errno path)
            (let* ((descriptor (with-descriptor (%open-input-file (%car paths))))
                   (errno (%fx- 0 descriptor)))
              (cond ((%fx>= descriptor 0) (cons (%car paths) (contents descriptor)))
                    ((or (eq? errno errno/noent) (eq? errno errno/isdir) (eq? errno errno/notdir))
                     (try (%cdr paths) (or first-errno errno)))
                    (else (raise-file-error 'load (or first-errno errno) path)))))))

    ;; Runs the forms that have not been started, and gives the value of the last. A continuation
    ;; that comes back into an earlier form so goes on with the next one not yet run.
    (define (run-forms source environment refuse)
      (let next-form ((value (if #f #f)))
        (let ((code (ask operation/next source environment)))
          (cond ((string? code) (refuse code))
                (code (next-form (interpret code)))
                (else value)))))

    ;;> (load path [environment])
    ;;> Runs the forms of the file at `path` one after another in `environment`, by default the interaction
    ;;> environment.
    (define load
      (case-lambda
        ((path) (load path (interaction-environment)))
        ((path environment)
         (check-string 'load path)
         (let* ((environment (checked 'load environment))
                (file (find-source path))
                (source (ask-compiler 'load operation/open (%car file) (%cdr file))))
           (parameterize ((loading (%car file)))
             (run-forms source environment (lambda (message) (raise-error 'load message))))
           (if #f #f)))))

    ;; The session has the script open as its first source, and gives a whole report for a mistake in it.
    (define (run-script)
      (run-forms 0 (interaction-environment) refuse-script))

    (define (refuse-script report)
      (offer-to-host "the program has an error" report)
      (write-string report (current-error-port))
      (emergency-exit exit-status/syntax))))
