;; R6RS's ports on bytevectors and strings.
(define-library (schwa core rnrs memory-ports)
  (export open-bytevector-input-port open-bytevector-output-port call-with-bytevector-output-port
          open-string-input-port open-string-output-port call-with-string-output-port
          bytevector->string string->bytevector)
  (import (scheme base) (scheme case-lambda)
          (only (schwa primitives) %vector-set!)
          (only (schwa core checks) check-procedure check-string)
          (only (schwa core constants) output-slot/sink sink/empty)
          (schwa core devices) (schwa core rnrs transcoders)
          (only (schwa core rnrs transfers) get-string-all))
  (begin
    ;;> (open-bytevector-input-port bytes [transcoder])
    ;;> Returns a port that reads `bytes`: as text if there is a `transcoder`, and otherwise as they are.
    (define open-bytevector-input-port
      (case-lambda
        ((bytes)
         (let ((length (bytevector-length bytes)))
           (with-device (open-input-bytevector bytes)
                        (make-device (tell (lambda () length))
                                     (seek (lambda (position)
                                             (when (> position length) (refuse-position position))
                                             position))))))
        ((bytes transcoder) (through transcoder (open-bytevector-input-port bytes)))))

    (define (through transcoder port) (if transcoder (transcoded-port port transcoder) port))

    ;;> (open-bytevector-output-port [transcoder])
    ;;> Returns two values: a port, textual if there is a `transcoder`, and a thunk that empties it and
    ;;> returns the bytes written so far.
    (define open-bytevector-output-port
      (case-lambda
        (() (open-bytevector-output-port #f))
        ((transcoder)
         (let-values (((port extract) (collecting-port)))
           (values (through transcoder port) extract)))))

    (define (collecting-port)
      (define contents (bytevector))
      (define length 0)
      (define position 0)
      (define (write who port bytes)
        (let ((end (+ position (bytevector-length bytes))))
          (when (> end (bytevector-length contents))
            (let ((larger (make-bytevector (max end (* 2 length)))))
              (bytevector-copy! larger 0 contents 0 length)
              (set! contents larger)))
          (bytevector-copy! contents position bytes)
          (set! position end)
          (set! length (max length end))))
      (define (seek target) (if (<= target length) (set! position target) (refuse-position target)))
      (define port
        (output-to-device (make-device (write write) (tell (lambda () position)) (seek seek)
                                       (keeps-output? #t))
                          #f))
      (define (extract)
        (drain! #f port)
        (let ((bytes (bytevector-copy contents 0 length)))
          (set! length 0)
          (set! position 0)
          bytes))
      (values port extract))

    (define (collect port extract procedure)
      (procedure port)
      (let ((result (extract)))
        (close-port port)
        result))

    ;;> (call-with-bytevector-output-port procedure [transcoder])
    ;;> Calls `procedure` with a new port, textual if there is a `transcoder`, and returns a bytevector of
    ;;> what it wrote.
    (define call-with-bytevector-output-port
      (case-lambda
        ((procedure) (call-with-bytevector-output-port procedure #f))
        ((procedure transcoder)
         (check-procedure 'call-with-bytevector-output-port procedure)
         (let-values (((port extract) (open-bytevector-output-port transcoder)))
           (collect port extract procedure)))))

    ;;> (open-string-input-port text)
    ;;> Returns a textual port that reads the string `text`.
    (define (open-string-input-port text) (open-input-string text))

    ;;> (open-string-output-port)
    ;;> Returns two values: a textual port, and a thunk that empties it and returns the string written so far.
    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port
                (lambda ()
                  (let ((text (get-output-string port)))
                    (%vector-set! port output-slot/sink sink/empty)
                    text)))))

    ;;> (call-with-string-output-port procedure)
    ;;> Calls `procedure` with a new textual port, and returns a string of what it wrote.
    (define (call-with-string-output-port procedure)
      (check-procedure 'call-with-string-output-port procedure)
      (let-values (((port extract) (open-string-output-port)))
        (collect port extract procedure)))

    ;;> (bytevector->string bytes transcoder)
    ;;> Decodes all of `bytes` with `transcoder`, and returns the string.
    (define (bytevector->string bytes transcoder)
      (check-transcoder 'bytevector->string transcoder)
      (let ((text (get-string-all (open-bytevector-input-port bytes transcoder))))
        (if (eof-object? text) (string) text)))

    ;;> (string->bytevector text transcoder)
    ;;> Encodes all of `text` with `transcoder`, and returns the bytevector.
    (define (string->bytevector text transcoder)
      (check-string 'string->bytevector text)
      (check-transcoder 'string->bytevector transcoder)
      (call-with-bytevector-output-port (lambda (port) (write-string text port)) transcoder))))
