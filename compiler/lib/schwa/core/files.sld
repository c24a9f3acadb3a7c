(define-library (schwa core files)
  (export open-input-file open-binary-input-file open-output-file open-binary-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file)
  (import (schwa syntax) (schwa primitives) (schwa core checks) (schwa core errors)
          (schwa core parameters) (schwa core ports))
  (calls-back call-with-input-file call-with-output-file with-input-from-file with-output-to-file)
  (begin
    ;; The runtime answers with a negated error number.
    (define (or-file-error who path result)
      (if (%fx< result 0) (raise-file-error who (%fx- 0 result) path) result))

    (define (open-input who path textual?)
      (check-string who path)
      (descriptor-input (or-file-error who path (%open-input-file path)) textual?))

    (define (open-output who path textual?)
      (check-string who path)
      (descriptor-output (or-file-error who path (%open-output-file path)) textual?))

    (define (open-input-file path) (open-input 'open-input-file path #t))
    (define (open-binary-input-file path) (open-input 'open-binary-input-file path #f))
    (define (open-output-file path) (open-output 'open-output-file path #t))
    (define (open-binary-output-file path) (open-output 'open-binary-output-file path #f))

    (define (call-with-file who open path procedure)
      (check-procedure who procedure)
      (call-with-port (open who path #t) procedure))

    (define (with-file who open current-port path thunk)
      (check-procedure who thunk)
      (call-with-port (open who path #t) (lambda (port) (parameterize ((current-port port)) (thunk)))))

    (define (call-with-input-file path procedure)
      (call-with-file 'call-with-input-file open-input path procedure))
    (define (call-with-output-file path procedure)
      (call-with-file 'call-with-output-file open-output path procedure))
    (define (with-input-from-file path thunk)
      (with-file 'with-input-from-file open-input current-input-port path thunk))
    (define (with-output-to-file path thunk)
      (with-file 'with-output-to-file open-output current-output-port path thunk))

    (define (file-exists? path) (%file-exists? path))

    (define (delete-file path)
      (or-file-error 'delete-file path (%delete-file path))
      (if #f #f))))
