(define-library (schwa core output)
  (export write-char write-string newline write-u8 write-bytevector flush-output-port
          display write write-shared write-simple write-with-shared-strings)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core ports)
          (only (schwa core errors) may-handle?)
          (schwa core constants))
  (begin
    (define (check-open who port)
      (unless (port-writable? port) (fail-as who "the port is closed" port)))

    (define (check-text-output who port)
      (unless (text-output? port) (mismatch-as who "expected a textual output port" port))
      (check-open who port))

    ;; The standard ports also take bytes.
    (define (check-binary-output who port)
      (unless (or (binary-output? port) (and (text-output? port) (standard-port? port)))
        (mismatch-as who "expected a binary output port" port))
      (check-open who port))

    ;; Checks the port, or its writing side, and runs a primitive that writes to that.
    (define-syntax write-to
      (syntax-rules ()
        ((_ who check port (put argument ...))
         (let ((port (writing-side port)))
           (check who port)
           (finish-write who port (put port argument ...))))))

    ;; Both kinds of sink keep the offsets of the next byte and of the end of the room.
    ;; This is a macro so that no collection can come in between.
    (define-syntax stored?
      (syntax-rules ()
        ((_ port byte)
         (let* ((base (%payload (port-sink port)))
                (next (%peek-u32 (%fx+ base sink/next))))
           (and (%fx< next (%peek-u32 (%fx+ base sink/limit)))
                (begin (%poke-u8! (%fx+ base next) byte)
                       (%poke-u32! (%fx+ base sink/next) (%fx+ next 1))
                       #t))))))

    (define (put-char who char port)
      (unless (and (char? char)
                   (%fx< (char->integer char) 128)
                   (text-output? port)
                   (stored? port (char->integer char)))
        (put-char-slowly who char port)))

    (define (put-char-slowly who char port)
      (check-char who char)
      (write-to who check-text-output port (%put-char char)))

    (define (put-string who text port start end)
      (write-to who check-text-output port (%put-string text start end)))

    ;; These two are all that a program links if it only prints text to the current port.
    (define (print-string who text)
      (let ((redirect (redirection)))
        (if (procedure? redirect) (redirect who text) (%print-string text))))

    (define (print-char who char)
      (let ((redirect (redirection)))
        (if (procedure? redirect) (redirect who char) (%print-char char))))

    ;;> (write-char char [port])
    ;;> Writes the character `char` itself to `port`, by default the current output port.
    (define write-char
      (case-lambda
        ((char)
         (if (%known (char? char))
             (print-char 'write-char char)
             (put-char 'write-char char (current-output-port))))
        ((char port) (put-char 'write-char char port))))

    ;;> (newline [port])
    ;;> Ends the line on `port`, by default the current output port.
    (define newline
      (case-lambda
        (() (print-char 'newline #\newline))
        ((port) (put-char 'newline #\newline port))))

    ;;> (write-string string [port [start [end]]])
    ;;> Writes the characters of `string` from `start` up to `end` to `port`, without quotes.
    (define write-string
      (case-lambda
        ((text)
         (if (%known (string? text))
             (print-string 'write-string text)
             (put-string 'write-string text (current-output-port) 0 (string-length text))))
        ((text port) (put-string 'write-string text port 0 (string-length text)))
        ((text port start) (write-string text port start (string-length text)))
        ((text port start end)
         (check-range 'write-string start end (string-length text))
         (put-string 'write-string text port start end))))

    ;;> (write-u8 byte [port])
    ;;> Writes one `byte` to the binary `port`, by default the current output port.
    (define write-u8
      (case-lambda
        ((byte) (write-u8 byte (current-output-port)))
        ((byte port)
         (unless (and (%index? byte 256) (binary-output? port) (stored? port byte))
           (put-byte-slowly byte port)))))

    (define (put-byte-slowly byte port)
      (check-byte 'write-u8 byte)
      (write-to 'write-u8 check-binary-output port (%put-byte byte)))

    ;;> (write-bytevector bytevector [port [start [end]]])
    ;;> Writes the bytes of `bytevector` from `start` up to `end` to the binary `port`.
    (define write-bytevector
      (case-lambda
        ((bytes) (write-bytevector bytes (current-output-port)))
        ((bytes port) (write-bytevector bytes port 0))
        ((bytes port start) (write-bytevector bytes port start (bytevector-length bytes)))
        ((bytes port start end)
         (check-range 'write-bytevector start end (bytevector-length bytes))
         (write-to 'write-bytevector check-binary-output port (%put-bytes bytes start end)))))

    ;;> (flush-output-port [port])
    ;;> Sends on whatever has been written to `port` and still waits in its buffer.
    (define flush-output-port
      (case-lambda
        (() (flush-output-port (current-output-port)))
        ((port)
         (unless (output-port? port) (%mismatch 'flush-output-port "expected an output port" port))
         (let ((port (writing-side port)))
           (check-open 'flush-output-port port)
           (ask-device flush 'flush-output-port port)
           (check-errno 'flush-output-port (%flush-output! port))))))

    (define (put-datum who datum port quote? sharing)
      (write-to who check-text-output port (%put-datum datum quote? sharing)))

    ;; The port matters only if it is not the standard one, or if a handler could hear of its failure.
    (define (port-matters?) (or (procedure? (redirection)) (may-handle?)))

    (define (display-datum datum)
      (if (port-matters?)
          (put-datum 'display datum (current-output-port) #f sharing/cycles)
          (%display datum)))

    (define (write-datum datum)
      (if (port-matters?)
          (put-datum 'write datum (current-output-port) #t sharing/cycles)
          (%write datum)))

    ;;> (display object [port])
    ;;> Prints `object` for people to read, so strings and characters appear without quotes; it adds no
    ;;> newline.
    (define display
      (case-lambda
        ((datum)
         (cond ((%known (string? datum)) (print-string 'display datum))
               ((%known (char? datum)) (print-char 'display datum))
               (else (display-datum datum))))
        ((datum port) (put-datum 'display datum port #f sharing/cycles))))

    ;;> (write object [port])
    ;;> Prints `object` in the notation that `read` takes, so strings are quoted; cycles get labels such as
    ;;> `#0=`.
    (define write
      (case-lambda
        ((datum) (write-datum datum))
        ((datum port) (put-datum 'write datum port #t sharing/cycles))))

    (define-syntax define-writer
      (syntax-rules ()
        ((_ name sharing)
         (define name
           (case-lambda
             ((datum) (put-datum 'name datum (current-output-port) #t sharing))
             ((datum port) (put-datum 'name datum port #t sharing)))))))

    ;;> (write-shared object [port])
    ;;> Prints `object` as `write` does, with a label for every pair or vector that appears more than once.
    (define-writer write-shared sharing/containers)
    (define-writer write-with-shared-strings sharing/containers-and-strings)
    ;;> (write-simple object [port])
    ;;> Prints `object` as `write` does: shared parts are printed again, and only cycles get labels.
    ;; The report lets it loop on a cycle; labels are kinder.
    (define-writer write-simple sharing/cycles)))
