(define-library (schwa core files)
  (export open-input-file open-binary-input-file open-output-file open-binary-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file with-descriptor)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core errors)
          (only (schwa core folders) located) (schwa core parameters) (schwa core ports) (schwa core constants))
  (begin
    ;; The runtime answers with a negated error number.
    (define (or-file-error who path result)
      (if (%fx< result 0) (raise-file-error who (%fx- 0 result) path) result))

    ;; A collection closes the ports that nothing reaches, so it may free a descriptor.
    (define-syntax with-descriptor
      (syntax-rules ()
        ((_ attempt)
         (let ((result attempt))
           (if (lacks-descriptor? (%fx- 0 result)) (begin (%collect) attempt) result)))))

    ;; Wasmtime reports the lack as an error of input or output.
    (define (lacks-descriptor? errno)
      (or (%fx= errno errno/mfile) (%fx= errno errno/nfile) (%fx= errno errno/io)))

    (define (watched port)
      (%close-when-unreachable! port)
      port)

    (define (open-input who path textual?)
      (check-string who path)
      (let ((descriptor (or-file-error who path (with-descriptor (%open-input-file (located path))))))
        (watched (descriptor-input descriptor textual?))))

    (define (open-output who path textual?)
      (check-string who path)
      (let ((channel (or-file-error who path (with-descriptor (%open-output-file (located path))))))
        (watched (descriptor-output channel textual?))))

    ;;> (open-input-file path)
    ;;> Opens the file at `path` and returns a port that reads its text, as UTF-8.
    (define (open-input-file path) (open-input 'open-input-file path #t))
    ;;> (open-binary-input-file path)
    ;;> Opens the file at `path` and returns a port that reads its bytes.
    (define (open-binary-input-file path) (open-input 'open-binary-input-file path #f))
    ;;> (open-output-file path)
    ;;> Creates or empties the file at `path`, and returns a port that writes text to it.
    (define (open-output-file path) (open-output 'open-output-file path #t))
    ;;> (open-binary-output-file path)
    ;;> Creates or empties the file at `path`, and returns a port that writes bytes to it.
    (define (open-binary-output-file path) (open-output 'open-binary-output-file path #f))

    (define (call-with-file who open path procedure)
      (check-procedure who procedure)
      (call-with-port (open who path #t) procedure))

    (define (with-file who open current-port path thunk)
      (check-procedure who thunk)
      (call-with-port (open who path #t) (lambda (port) (parameterize ((current-port port)) (thunk)))))

    ;;> (call-with-input-file path procedure)
    ;;> Calls `procedure` with a port that reads the file at `path`, then closes the port and returns the
    ;;> result.
    (define (call-with-input-file path procedure)
      (call-with-file 'call-with-input-file open-input path procedure))
    ;;> (call-with-output-file path procedure)
    ;;> Calls `procedure` with a port that writes the file at `path` afresh, then closes the port and returns
    ;;> the result.
    (define (call-with-output-file path procedure)
      (call-with-file 'call-with-output-file open-output path procedure))
    ;;> (with-input-from-file path thunk)
    ;;> Calls `thunk` with the file at `path` as the current input port, and closes it afterwards.
    (define (with-input-from-file path thunk)
      (with-file 'with-input-from-file open-input current-input-port path thunk))
    ;;> (with-output-to-file path thunk)
    ;;> Calls `thunk` while the current output port writes the file at `path` afresh, and closes it
    ;;> afterwards.
    (define (with-output-to-file path thunk)
      (with-file 'with-output-to-file open-output current-output-port path thunk))

    ;;> (file-exists? path)
    ;;> Tests whether there is a file or a folder at `path`.
    (define (file-exists? path)
      (check-string 'file-exists? path)
      (%fx= (with-descriptor (%find-file (located path))) 0))

    ;;> (delete-file path)
    ;;> Removes the file at `path`, or raises a file error if it cannot.
    (define (delete-file path)
      (check-string 'delete-file path)
      (or-file-error 'delete-file path (with-descriptor (%delete-file (located path))))
      (if #f #f))))
