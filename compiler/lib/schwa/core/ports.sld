;; Ports. Every port is a buffer of bytes, UTF-8 if it is textual. The four kinds are four record
;; types, so one test admits a port to a fast path, and a closed port only has an empty buffer.
;; The fields are in the order of `input_slot` and `output_slot` in the runtime's protocol.
(define-library (schwa core ports)
  (export port? input-port? output-port? textual-port? binary-port? input-port-open? output-port-open?
          close-port close-input-port close-output-port call-with-port
          current-input-port current-output-port current-error-port
          open-input-string open-input-bytevector open-output-string open-output-bytevector
          get-output-string get-output-bytevector
          text-input? binary-input? text-output? binary-output? standard-port?
          descriptor-input descriptor-output
          port-buffer port-position set-port-position! port-limit port-source port-token
          port-at-end? set-port-at-end! port-sink port-writable?
          make-text-input standard-input redirection check-errno
          set-device-hook! ask-device writing-side finish-write)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core errors)
          (schwa core parameters) (schwa core constants))
  (begin
    ;; The source is a descriptor, #t when the buffer is all there is, or #f once closed.
    (define-record-type textual-input-port
      (make-text-input %buffer %position %limit %source %fold-case? %token %at-end?)
      text-input?
      (%buffer) (%position) (%limit) (%source) (%fold-case?) (%token) (%at-end?))

    (define-record-type binary-input-port
      (make-binary-input %buffer %position %limit %source %fold-case? %token %at-end?)
      binary-input?
      (%buffer) (%position) (%limit) (%source) (%fold-case?) (%token) (%at-end?))

    (define (port-buffer port) (%vector-ref port input-slot/buffer))
    (define (port-position port) (%vector-ref port input-slot/position))
    (define (set-port-position! port position) (%vector-set! port input-slot/position position))
    (define (port-limit port) (%vector-ref port input-slot/limit))
    (define (port-source port) (%vector-ref port input-slot/source))
    (define (port-token port) (%vector-ref port input-slot/token))
    ;; An end of file that was peeked at but not yet read: a terminal reports it only once.
    (define (port-at-end? port) (%vector-ref port input-slot/at-end))
    (define (set-port-at-end! port at-end?) (%vector-set! port input-slot/at-end at-end?))

    ;; The sink is a bytevector, or the address of a channel to a descriptor.
    (define-record-type textual-output-port (make-text-output %sink %open?) text-output? (%sink) (%open?))
    (define-record-type binary-output-port (make-binary-output %sink %open?) binary-output? (%sink) (%open?))

    (define (port-sink port) (%vector-ref port output-slot/sink))
    (define (port-writable? port) (%vector-ref port output-slot/open))

    ;; `(schwa core devices)` sets (hook request who object) when it first makes a port, so a program
    ;; without such ports links none of these calls. It gives #f for any other object.
    (define-mutable device-hook #f)
    (define (set-device-hook! hook) (set! device-hook hook))

    (define-syntax ask-device
      (syntax-rules ()
        ((_ request who object) (and (procedure? device-hook) (device-hook 'request who object)))))

    ;; A port for both input and output is an input port whose device has an output port.
    (define-syntax writing-side
      (syntax-rules ()
        ((_ port) (or (ask-device output #f port) port))))

    (define-syntax finish-write
      (syntax-rules ()
        ((_ who port errno)
         (let ((result (check-errno who errno)))
           (ask-device wrote who port)
           result))))

    ;;> (input-port? object)
    ;;> Tests whether `object` is a port for reading, open or closed.
    (define (input-port? x) (or (text-input? x) (binary-input? x)))
    ;;> (output-port? object)
    ;;> Tests whether `object` is a port for writing, open or closed.
    (define (output-port? x) (or (text-output? x) (binary-output? x) (and (ask-device output #f x) #t)))
    ;;> (textual-port? object)
    ;;> Tests whether `object` is a port for characters.
    (define (textual-port? x) (or (text-input? x) (text-output? x)))
    ;;> (binary-port? object)
    ;;> Tests whether `object` is a port for bytes.
    (define (binary-port? x) (or (binary-input? x) (binary-output? x)))
    ;;> (port? object)
    ;;> Tests whether `object` is a port of any kind.
    (define (port? x) (or (input-port? x) (output-port? x)))

    (define (check-port who x)
      (unless (port? x) (mismatch-as who "expected a port" x)))

    ;;> (input-port-open? port)
    ;;> Tests whether `port` is for reading and has not been closed.
    (define (input-port-open? port)
      (check-port 'input-port-open? port)
      (and (input-port? port) (port-source port) #t))

    ;;> (output-port-open? port)
    ;;> Tests whether `port` is for writing and has not been closed.
    (define (output-port-open? port)
      (check-port 'output-port-open? port)
      (and (output-port? port) (port-writable? (writing-side port))))

    ;;> (open-input-string string)
    ;;> Returns a port that reads the characters of `string`.
    (define (open-input-string text)
      (let ((bytes (%string->utf8 text 0 (string-length text))))
        (make-text-input bytes 0 (%length bytes) #t #f 0 #f)))

    ;;> (open-input-bytevector bytevector)
    ;;> Returns a port that reads the bytes of `bytevector`.
    (define (open-input-bytevector bytes)
      (let ((length (bytevector-length bytes)))
        (make-binary-input (%subbytevector bytes 0 length) 0 length #t #f 0 #f)))

    (define (descriptor-input descriptor textual?)
      (if textual?
          (make-text-input #u8() 0 0 descriptor #f 0 #f)
          (make-binary-input #u8() 0 0 descriptor #f 0 #f)))

    (define (descriptor-output channel textual?)
      (if textual? (make-text-output channel #t) (make-binary-output channel #t)))

    ;;> (open-output-string)
    ;;> Returns a port that collects the text written to it, for `get-output-string`.
    (define (open-output-string) (make-text-output sink/empty #t))
    ;;> (open-output-bytevector)
    ;;> Returns a port that collects the bytes written to it, for `get-output-bytevector`.
    (define (open-output-bytevector) (make-binary-output sink/empty #t))

    ;;> (get-output-string port)
    ;;> Returns all that has been written so far to `port`, which `open-output-string` made.
    (define (get-output-string port)
      (if (and (text-output? port) (bytevector? (port-sink port)))
          (%output->string port)
          (%mismatch 'get-output-string "expected a port from open-output-string" port)))

    ;;> (get-output-bytevector port)
    ;;> Returns all that has been written so far to `port`, which `open-output-bytevector` made.
    (define (get-output-bytevector port)
      (if (and (binary-output? port) (bytevector? (port-sink port)))
          (%output->bytevector port)
          (%mismatch 'get-output-bytevector "expected a port from open-output-bytevector" port)))

    (define standard-input (make-text-input #u8() 0 0 descriptor/standard-input #f 0 #f))
    (define standard-output (make-text-output (%standard-channel descriptor/standard-output) #t))
    (define standard-error (make-text-output (%standard-channel descriptor/standard-error) #t))

    (define (standard-port? x)
      (or (eq? x standard-input) (eq? x standard-output) (eq? x standard-error)))

    (define-mutable input standard-input)
    (define-mutable output standard-output)
    (define-mutable errors standard-error)

    ;; #f while the current output port is the open standard output; otherwise a procedure that
    ;; prints a string or character. A program that never redirects thus links no port code.
    (define-mutable redirect #f)
    (define (redirection) redirect)

    (define (set-output! port)
      (set! output port)
      (set! redirect (and (not (and (eq? port standard-output) (port-writable? port))) print-to-output)))

    (define (print-to-output who text)
      (let ((port (writing-side output)))
        (cond ((not (text-output? port)) (mismatch-as who "expected a textual output port" port))
              ((not (port-writable? port)) (fail-as who "the port is closed" port))
              ((char? text) (finish-write who port (%put-char port text)))
              (else (finish-write who port (%put-string port text 0 (%length text)))))))

    (define (as-input x)
      (if (input-port? x) x (%mismatch 'current-input-port "expected an input port" x)))
    (define (as-output x)
      (if (output-port? x) x (%mismatch 'current-output-port "expected an output port" x)))

    ;;> (current-input-port [port])
    ;;> Returns the port that reading uses when it is given none, at first standard input; `parameterize`, or
    ;;> a call with a `port`, changes it.
    (define current-input-port (parameter-lambda input (lambda (port) (set! input port)) as-input))
    ;;> (current-output-port [port])
    ;;> Returns the port that writing uses when it is given none, at first standard output; `parameterize`, or
    ;;> a call with a `port`, changes it.
    (define current-output-port (parameter-lambda output set-output! as-output))
    ;;> (current-error-port [port])
    ;;> Returns the port for warnings and errors, at first standard error; `parameterize`, or a call with a
    ;;> `port`, changes it.
    (define current-error-port (parameter-lambda errors (lambda (port) (set! errors port)) as-output))

    (define (check-errno who errno)
      (unless (%fx= errno errno/success) (raise-file-error who errno)))

    ;;> (close-input-port port)
    ;;> Closes the input port `port`; closing it again does nothing.
    (define (close-input-port port)
      (unless (input-port? port) (%mismatch 'close-input-port "expected an input port" port))
      (ask-device close 'close-input-port port)
      (%close-input! port))

    ;;> (close-output-port port)
    ;;> Writes out what the output port `port` still holds, and closes it.
    (define (close-output-port port)
      (unless (output-port? port) (%mismatch 'close-output-port "expected an output port" port))
      (ask-device close 'close-output-port port)
      (cond ((ask-device output #f port) (%close-input! port))
            ((port-writable? port)
             (%vector-set! port output-slot/open #f)
             (set-output! output)
             (check-errno 'close-output-port (%close-output! port)))))

    ;;> (close-port port)
    ;;> Closes `port`, whether it is for reading or for writing.
    (define (close-port port)
      (check-port 'close-port port)
      (if (input-port? port) (close-input-port port) (close-output-port port)))

    ;;> (call-with-port port procedure)
    ;;> Calls `procedure` with `port`, closes the port if that returns, and gives its result.
    (define (call-with-port port procedure)
      (check-port 'call-with-port port)
      (let ((result (procedure port)))
        (close-port port)
        result))))
