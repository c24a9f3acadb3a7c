(define-library (schwa core input)
  (export read-char peek-char read-line read-string char-ready? eof-object
          read-u8 peek-u8 read-bytevector read-bytevector! u8-ready?
          check-text-input check-binary-input fill! take-end! set-input-wait-hook! set-before-read-hook!)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core errors) (schwa core ports)
          (schwa core constants))
  (begin
    ;;> (eof-object)
    ;;> Returns the object that stands for the end of the input.
    (define (eof-object) (%eof-object))

    (define (check-open who port)
      (unless (port-source port) (fail-as who "the port is closed" port)))

    (define (check-text-input who port)
      (unless (text-input? port) (mismatch-as who "expected a textual input port" port))
      (check-open who port))

    ;; Standard input also gives bytes.
    (define (check-binary-input who port)
      (unless (or (binary-input? port) (eq? (and (text-input? port) (port-source port)) descriptor/standard-input))
        (mismatch-as who "expected a binary input port" port))
      (check-open who port))

    (define (available port) (%fx- (port-limit port) (port-position port)))

    ;; A host that cannot block sets a thunk that returns once there may be input.
    (define-mutable wait-hook #f)
    (define (set-input-wait-hook! hook) (set! wait-hook hook))

    ;; Threads set (hook descriptor), which lets the others run until a read would not block.
    (define-mutable before-read-hook #f)
    (define (set-before-read-hook! hook) (set! before-read-hook hook))

    ;; Adds to the buffer; #f at the end of the input.
    (define (fill! who port)
      (when (and (procedure? before-read-hook) (fixnum? (port-source port)))
        (before-read-hook (port-source port)))
      (check-open who port)
      (if (fixnum? (port-source port)) (fill-from-descriptor! who port) (ask-device fill who port)))

    (define (fill-from-descriptor! who port)
      (and (not (port-at-end? port))
           (let ((count (%fill-input! port)))
             (cond ((%fx> count 0) #t)
                   ((%fx= count 0) (set-port-at-end! port #t) #f)
                   ((%fx= (%fx- 0 count) errno/again)
                    (if (procedure? wait-hook) (wait-hook) (%poll-input (port-source port) #t))
                    (fill! who port))
                   (else (raise-file-error who (%fx- 0 count)))))))

    (define (take-end! port)
      (set-port-at-end! port #f)
      (eof-object))

    ;; Buffers `wanted` bytes if the input has them, and gives how many it has, up to that.
    (define (gather! who port wanted)
      (cond ((%fx>= (available port) wanted) wanted)
            ((fill! who port) (gather! who port wanted))
            (else (available port))))

    ;; Gives (convert byte) at once for a buffered byte below `bound`.
    (define-syntax define-byte-reader
      (syntax-rules ()
        ((_ name type? bound convert consume? slowly)
         (define name
           (case-lambda
             (() (name (current-input-port)))
             ((port)
              (let ((byte (if (and (type? port) (%fx< (port-position port) (port-limit port)))
                              (%u8-ref (port-buffer port) (port-position port))
                              256)))
                (cond ((%fx< byte bound)
                       (when consume? (set-port-position! port (%fx+ (port-position port) 1)))
                       (convert byte))
                      (else (slowly 'name port consume?))))))))))

    ;;> (read-char [port])
    ;;> Takes the next character from `port`, or returns the end-of-file object.
    (define-byte-reader read-char text-input? 128 %integer->char #t next-char)
    ;;> (peek-char [port])
    ;;> Returns the next character of `port` and leaves it to be read, or returns the end-of-file object.
    (define-byte-reader peek-char text-input? 128 %integer->char #f next-char)
    ;;> (read-u8 [port])
    ;;> Takes the next byte from the binary `port`, or returns the end-of-file object.
    (define-byte-reader read-u8 binary-input? 256 begin #t next-byte)
    ;;> (peek-u8 [port])
    ;;> Returns the next byte of the binary `port` and leaves it to be read, or returns the end-of-file
    ;;> object.
    (define-byte-reader peek-u8 binary-input? 256 begin #f next-byte)

    (define (next-char who port consume?)
      (check-text-input who port)
      (let retry ((final? #f))
        (cond ((%decode-char! port final? consume?))
              ((not final?) (retry (not (fill! who port))))
              (consume? (take-end! port))
              (else (eof-object)))))

    (define (next-byte who port consume?)
      (check-binary-input who port)
      (cond ((%fx= (gather! who port 1) 1)
             (let ((position (port-position port)))
               (when consume? (set-port-position! port (%fx+ position 1)))
               (%u8-ref (port-buffer port) position)))
            (consume? (take-end! port))
            (else (eof-object))))

    ;;> (read-line [port])
    ;;> Takes the next line from `port` as a string without its line ending, or returns the end-of-file
    ;;> object.
    (define read-line
      (case-lambda
        (() (read-line (current-input-port)))
        ((port)
         (check-text-input 'read-line port)
         (let retry ((searched 0) (final? #f))
           (cond ((%take-line! port searched final?))
                 (final? (take-end! port))
                 (else (let ((searched (available port)))
                         (retry searched (not (fill! 'read-line port))))))))))

    ;;> (read-string count [port])
    ;;> Takes up to `count` characters from `port` as a string, or returns the end-of-file object if none are
    ;;> left.
    (define read-string
      (case-lambda
        ((count) (read-string count (current-input-port)))
        ((count port)
         (check-count 'read-string count)
         (check-text-input 'read-string port)
         (let retry ((final? (%fx< (gather! 'read-string port count) count)))
           (cond ((%take-string! port count final?))
                 (final? (take-end! port))
                 (else (retry (not (fill! 'read-string port)))))))))

    ;; Consumes up to `wanted` bytes and gives (use start end) on their place in the buffer.
    (define (take-bytes! who port wanted use)
      (check-binary-input who port)
      (let* ((count (gather! who port wanted))
             (start (port-position port)))
        (cond ((and (%fx= count 0) (%fx> wanted 0)) (take-end! port))
              (else (set-port-position! port (%fx+ start count))
                    (use start (%fx+ start count))))))

    ;;> (read-bytevector count [port])
    ;;> Takes up to `count` bytes from the binary `port` as a bytevector, or returns the end-of-file object if
    ;;> none are left.
    (define read-bytevector
      (case-lambda
        ((count) (read-bytevector count (current-input-port)))
        ((count port)
         (check-count 'read-bytevector count)
         (take-bytes! 'read-bytevector port count
                      (lambda (start end) (%subbytevector (port-buffer port) start end))))))

    ;;> (read-bytevector! target [port [start [end]]])
    ;;> Fills the bytevector `target` from `start` up to `end` with bytes from `port`, and returns how many it
    ;;> read or the end-of-file object.
    (define read-bytevector!
      (case-lambda
        ((target) (read-bytevector! target (current-input-port)))
        ((target port) (read-bytevector! target port 0))
        ((target port at) (read-bytevector! target port at (bytevector-length target)))
        ((target port at until)
         (check-mutable-bytevector 'read-bytevector! target)
         (check-range 'read-bytevector! at until (%length target))
         (take-bytes! 'read-bytevector! port (%fx- until at)
                      (lambda (start end)
                        (%bytevector-copy! target at (port-buffer port) start end)
                        (%fx- end start))))))

    (define (source-ready? port)
      (or (not (fixnum? (port-source port))) (port-at-end? port) (%poll-input (port-source port) #f)))

    ;;> (char-ready? [port])
    ;;> Tests whether `read-char` on `port` would return without waiting.
    (define char-ready?
      (case-lambda
        (() (char-ready? (current-input-port)))
        ((port)
         (check-text-input 'char-ready? port)
         (or (char? (%decode-char! port #f #f)) (source-ready? port)))))

    ;;> (u8-ready? [port])
    ;;> Tests whether `read-u8` on `port` would return without waiting.
    (define u8-ready?
      (case-lambda
        (() (u8-ready? (current-input-port)))
        ((port)
         (check-binary-input 'u8-ready? port)
         (or (%fx> (available port) 0) (source-ready? port)))))))
