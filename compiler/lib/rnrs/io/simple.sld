;; R6RS's simple input and output. Unlike R7RS's, it refuses to write over a file that exists.
(define-library (rnrs io simple)
  (export open-output-file call-with-output-file with-output-to-file)
  (re-export (only (scheme write) display)
             (only (scheme base)
                   newline write-char read-char peek-char eof-object eof-object? input-port? output-port?
                   current-input-port current-output-port current-error-port
                   close-input-port close-output-port)
             (schwa core rnrs notation)
             (only (scheme read) read)
             (only (scheme file) open-input-file call-with-input-file with-input-from-file)
             (schwa core rnrs io-conditions))
  (import (only (scheme base) define lambda quote parameterize call-with-port)
          (only (schwa core checks) check-procedure)
          (only (schwa core rnrs file-ports) open-new-file))
  (begin
    ;;> (open-output-file path)
    ;;> Creates the file `path` and returns a textual port that writes it. A file that exists already is an
    ;;> error.
    (define (open-output-file path) (open-new-file 'open-output-file path))

    ;;> (call-with-output-file path procedure)
    ;;> Creates the file `path`, which must not exist, calls `procedure` with a textual port on it, and closes
    ;;> the port when that returns.
    (define (call-with-output-file path procedure)
      (check-procedure 'call-with-output-file procedure)
      (call-with-port (open-new-file 'call-with-output-file path) procedure))

    ;;> (with-output-to-file path thunk)
    ;;> Creates the file `path`, which must not exist, and calls `thunk` with the current output going there.
    ;;> The file is closed when it returns.
    (define (with-output-to-file path thunk)
      (check-procedure 'with-output-to-file thunk)
      (call-with-port (open-new-file 'with-output-to-file path)
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
