;; R6RS's ports, with transcoders, positions and custom ports. They are R7RS's ports too.
(define-library (rnrs io ports)
  (export port-transcoder output-port-buffer-mode)
  (re-export (only (scheme base)
                   eof-object eof-object? port? textual-port? binary-port? close-port call-with-port
                   input-port? output-port? current-input-port current-output-port current-error-port
                   flush-output-port)
             (schwa core rnrs transfers)
             (schwa core rnrs memory-ports)
             (schwa core rnrs custom-ports)
             (except (schwa core rnrs file-ports) open-new-file)
             (except (schwa core rnrs transcoders)
                     check-transcoder changes-nothing? lenient-utf8->string unread-characters)
             (only (schwa core devices)
                   port-has-port-position? port-position port-has-set-port-position!? set-port-position!)
             (schwa core rnrs io-conditions)
             (only (schwa core conditions)
                   &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
                   &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char))
  (import (only (scheme base) define let cond and or if unless else quote)
          (only (schwa primitives) fixnum? %mismatch)
          (only (schwa core ports) port-source port-sink)
          (only (schwa core devices) port-device device-transcoder device-buffer-mode))
  (begin
    ;;> (port-transcoder port)
    ;;> Returns the transcoder between the text of `port` and its bytes, or #f for a binary port or one with
    ;;> no bytes behind it.
    (define (port-transcoder port)
      (unless (port? port) (%mismatch 'port-transcoder "expected a port" port))
      (cond ((port-device port) (device-transcoder (port-device port)))
            (else (and (textual-port? port)
                       (fixnum? (if (input-port? port) (port-source port) (port-sink port)))
                       (native-transcoder)))))

    ;;> (output-port-buffer-mode port)
    ;;> Returns `'none`, `'line` or `'block`, for whether `port` is flushed after each write, each line or
    ;;> each full buffer.
    (define (output-port-buffer-mode port)
      (unless (output-port? port) (%mismatch 'output-port-buffer-mode "expected an output port" port))
      (let ((device (port-device port)))
        (or (and device (device-buffer-mode device)) 'block)))))
