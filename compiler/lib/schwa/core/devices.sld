;; Ports with more behind them than a buffer or a descriptor: positions, transcoders, a program's own
;; procedures.
;;
;; Such a port is an ordinary one with a *device* in one more slot, so every procedure on ports takes
;; it, and buffered input keeps its fast path. A device fills the buffer of an input port. An output
;; port collects each write as a bytevector port would, and its device then takes the bytes away.
(define-library (schwa core devices)
  (export make-device port-device device-transcoder device-buffer-mode
          with-device input-from-device output-to-device both-ways drain! take-buffered! buffered-count
          port-has-port-position? port-has-set-port-position!? (rename position-of port-position)
          (rename move-port! set-port-position!) refuse-position)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core constants)
          (schwa core ports) (schwa core input)
          (only (schwa core conditions) raise-described make-i/o-invalid-position-error))
  (begin
    (define-record-type device
      (new-device %read %write %flush %close %tell %seek %unread %transcoder %buffer-mode %keeps-output?)
      device?
      (%read device-read)
      (%write device-write)
      (%flush device-flush)
      (%close device-close set-device-close!)
      (%tell device-tell)
      (%seek device-seek)
      (%unread device-unread)
      (%transcoder device-transcoder)
      (%buffer-mode device-buffer-mode)
      (%keeps-output? device-keeps-output?)
      (%output device-output set-device-output!))

    ;; Takes any of these, each as (name value), and makes the others #f:
    ;;
    ;;   (read who port)         more bytes for the buffer, or #f at the end
    ;;   (write who port bytes)  takes what has been written
    ;;   (flush), (close)
    ;;   (tell), (seek position) where the device itself is, whatever is buffered
    ;;   (unread port)           how much of a position the buffer holds, if not one for each byte
    ;;   keeps-output?           that writes may wait in the port until `drain!`
    (define-syntax make-device
      (syntax-rules ()
        ((_ . options)
         (new-device (option read . options) (option write . options) (option flush . options)
                     (option close . options) (option tell . options) (option seek . options)
                     (option unread . options) (option transcoder . options) (option buffer-mode . options)
                     (option keeps-output? . options)))))

    (define-syntax option
      (syntax-rules ()
        ((_ wanted) #f)
        ((_ wanted (name value) . options) (if (eq? 'wanted 'name) value (option wanted . options)))))

    (define (port-device x)
      (and (or (text-input? x) (binary-input? x) (text-output? x) (binary-output? x))
           (let ((last (%record-slot x (%fx- (%record-size x) 1))))
             (and (device? last) last))))

    ;; A port like this new one, which must not be used itself.
    (define (with-device port device)
      (set-device-hook! answer)
      (%extend-record port device))

    (define (input-from-device device textual?) (with-device (descriptor-input #t textual?) device))

    (define (output-to-device device textual?)
      (with-device (if textual? (open-output-string) (open-output-bytevector)) device))

    ;; Both sides have the device's one position, so writing first gives back what was read ahead.
    (define (both-ways device textual?)
      (define port (input-from-device device textual?))
      (define (write who output bytes)
        (when (and (device-tell device) (device-seek device))
          (if (%fx> (buffered-count port) 0) (move-port! port (position-of port)) (set-port-at-end! port #f)))
        ((device-write device) who port bytes))
      (set-device-output! device
                          (output-to-device (make-device (write write) (flush (device-flush device)))
                                            textual?))
      port)

    (define (answer request who port)
      (let ((device (port-device port)))
        (and device
             (case request
               ((output) (device-output device))
               ((wrote) (unless (device-keeps-output? device) (drain! who port)))
               ((fill) (fill-from-device! who port device))
               ((flush) (drain! who port) (when (device-flush device) ((device-flush device))))
               (else (close-device! who port device))))))

    (define (close-device! who port device)
      (drain! who port)
      (when (device-output device) (close-output-port (device-output device)))
      (let ((close (device-close device)))
        (set-device-close! device #f)
        (when close (close))))

    ;; Hands the device whatever has been written to the port.
    (define (drain! who port)
      (let ((device (port-device port)))
        (when (and (not (input-port? port)) (port-writable? port) (device-write device))
          (let ((bytes (%output->bytevector port)))
            (%vector-set! port output-slot/sink sink/empty)
            (when (%fx> (%length bytes) 0) ((device-write device) who port bytes))))))

    (define (buffered-count port) (%fx- (port-limit port) (port-position port)))

    (define (fill-from-device! who port device)
      (and (device-read device)
           (not (port-at-end? port))
           (let ((bytes ((device-read device) who port)))
             (if bytes (add-to-buffer! port bytes) (set-port-at-end! port #t))
             (and bytes #t))))

    (define (add-to-buffer! port bytes)
      (let ((count (bytevector-length bytes)))
        (when (%fx> (%fx+ (port-limit port) count) (%length (port-buffer port)))
          (let* ((kept (buffered-count port))
                 (buffer (%make-bytevector (%fx+ (%fx* kept 2) count) 0)))
            (%bytevector-copy! buffer 0 (port-buffer port) (port-position port) (port-limit port))
            (%vector-set! port input-slot/buffer buffer)
            (%vector-set! port input-slot/limit kept)
            (set-port-position! port 0)))
        (%bytevector-copy! (port-buffer port) (port-limit port) bytes 0 count)
        (%vector-set! port input-slot/limit (%fx+ (port-limit port) count))))

    ;; Consumes all that an input port has at hand, waiting only if that is nothing; #f at its end.
    (define (take-buffered! who port)
      (cond ((or (%fx> (buffered-count port) 0) (fill! who port))
             (let ((bytes (%subbytevector (port-buffer port) (port-position port) (port-limit port))))
               (set-port-position! port (port-limit port))
               bytes))
            (else (take-end! port) #f)))

    ;;; Positions

    (define (offers? who port operation)
      (unless (port? port) (mismatch-as who "expected a port" port))
      (let ((device (port-device port)))
        (and device (operation device) #t)))

    ;;> (port-has-port-position? port)
    ;;> Tells whether `port-position` works on `port`.
    (define (port-has-port-position? port) (offers? 'port-has-port-position? port device-tell))
    ;;> (port-has-set-port-position!? port)
    ;;> Tells whether `set-port-position!` works on `port`.
    (define (port-has-set-port-position!? port) (offers? 'port-has-set-port-position!? port device-seek))

    (define (ready-operation who port operation)
      (unless (offers? who port operation) (fail-as who "the port cannot do this" port))
      (unless (or (input-port-open? port) (output-port-open? port)) (fail-as who "the port is closed" port))
      (drain! who port)
      (operation (port-device port)))

    ;;> (port-position port)
    ;;> Returns where `port` will next read or write; for a binary port, the count of bytes from its start.
    (define (position-of port)
      (let* ((position ((ready-operation 'port-position port device-tell)))
             (unread (device-unread (port-device port))))
        (if (and (input-port? port) (exact-integer? position))
            (%- position (if unread (unread port) (buffered-count port)))
            position)))

    ;;> (set-port-position! port position)
    ;;> Makes `port` go on from `position`, which is one that `port-position` could have returned.
    (define (move-port! port position)
      (let ((seek (ready-operation 'set-port-position! port device-seek)))
        (when (binary-port? port) (check-count 'set-port-position! position))
        (let ((index (seek position)))
          (when (input-port? port)
            (set-port-at-end! port #f)
            (set-port-position! port (if (holds-everything? port) index (port-limit port)))))))

    ;; The seek of such a port only checks the position and gives it back.
    (define (holds-everything? port)
      (and (eq? (port-source port) #t) (not (device-read (port-device port)))))

    (define (refuse-position position)
      (raise-described (make-i/o-invalid-position-error position)
                       'set-port-position! "the port has no such position:" (cons position '())))))
