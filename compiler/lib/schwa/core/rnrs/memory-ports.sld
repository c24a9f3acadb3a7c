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
    ;; A port that reads the bytes, as text if there is a transcoder.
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

    ;; Two values: a port, and a procedure that takes away the bytes that have been written to it.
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

    ;; The bytes that the procedure writes to the port that it is given.
    (define call-with-bytevector-output-port
      (case-lambda
        ((procedure) (call-with-bytevector-output-port procedure #f))
        ((procedure transcoder)
         (check-procedure 'call-with-bytevector-output-port procedure)
         (let-values (((port extract) (open-bytevector-output-port transcoder)))
           (collect port extract procedure)))))

    ;; A port that reads the string.
    (define (open-string-input-port text) (open-input-string text))

    ;; Two values: a port, and a procedure that takes away the text that has been written to it.
    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port
                (lambda ()
                  (let ((text (get-output-string port)))
                    (%vector-set! port output-slot/sink sink/empty)
                    text)))))

    ;; The text that the procedure writes to the port that it is given.
    (define (call-with-string-output-port procedure)
      (check-procedure 'call-with-string-output-port procedure)
      (let-values (((port extract) (open-string-output-port)))
        (collect port extract procedure)))

    ;; The text that a transcoder makes of the bytes.
    (define (bytevector->string bytes transcoder)
      (check-transcoder 'bytevector->string transcoder)
      (let ((text (get-string-all (open-bytevector-input-port bytes transcoder))))
        (if (eof-object? text) (string) text)))

    ;; The bytes that a transcoder makes of the text.
    (define (string->bytevector text transcoder)
      (check-string 'string->bytevector text)
      (check-transcoder 'string->bytevector transcoder)
      (call-with-bytevector-output-port (lambda (port) (write-string text port)) transcoder))))
