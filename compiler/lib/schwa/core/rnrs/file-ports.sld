;; R6RS's ways to open files, with options, positions and transcoders.
(define-library (schwa core rnrs file-ports)
  (export file-options buffer-mode buffer-mode?
          open-file-input-port open-file-output-port open-file-input/output-port
          standard-input-port standard-output-port standard-error-port open-new-file)
  (import (only (schwa core folders) located)
          (scheme base) (scheme case-lambda) (only (schwa keywords) %one-of)
          (only (schwa primitives)
                %open-input-file %open-file-to-write %seek-file %standard-channel %close-when-unreachable!)
          (only (schwa core checks) check-string check-count mismatch-as)
          (only (schwa core errors) raise-file-error)
          (only (schwa core files) with-descriptor)
          (only (schwa core ports) descriptor-input descriptor-output standard-input)
          (schwa core constants) (schwa core devices) (schwa core rnrs transcoders) (rnrs enums))
  (begin
    (define (make-options symbols)
      ((enum-set-constructor (make-enumeration '(no-create no-fail no-truncate))) symbols))

    ;;> (file-options name ...)
    ;;> Gives a set of options for opening a file to write: `'no-fail` accepts a file that exists,
    ;;> `'no-create` demands one, and `'no-truncate` keeps its contents. The names are not quoted.
    (define-syntax file-options
      (syntax-rules ()
        ((_ name ...) (make-options (list (%one-of name file-options no-create no-fail no-truncate) ...)))))

    ;;> (buffer-mode name)
    ;;> Gives the symbol `'none`, `'line` or `'block`, for how often output is flushed, and refuses any other
    ;;> `name` when compiling.
    (define-syntax buffer-mode
      (syntax-rules () ((_ name) (%one-of name buffer-mode none line block))))

    ;;> (buffer-mode? object)
    ;;> Tells whether `object` is `'none`, `'line` or `'block`.
    (define (buffer-mode? x) (and (memq x '(none line block)) #t))

    (define-syntax define-opener
      (syntax-rules ()
        ((_ (name path options mode transcoder) body ...)
         (define name
           (case-lambda
             ((path) (name path (file-options)))
             ((path options) (name path options 'block))
             ((path options mode) (name path options mode #f))
             ((path options mode transcoder)
              (check-string 'name path)
              (enum-set-universe options)
              (unless (buffer-mode? mode) (mismatch-as 'name "expected a buffer mode" mode))
              (when transcoder (check-transcoder 'name transcoder))
              body ...))))))

    (define (or-file-error who path result)
      (if (< result 0) (raise-file-error who (- result) path) result))

    (define (open-to-write who path flags also-read?)
      (or-file-error who path (with-descriptor (%open-file-to-write (located path) flags also-read?))))

    (define (open-flags options)
      (+ (cond ((enum-set-member? 'no-create options) 0)
               ((enum-set-member? 'no-fail options) open-flag/create)
               (else (+ open-flag/create open-flag/exclusive)))
         (if (enum-set-member? 'no-truncate options) 0 open-flag/truncate)))

    (define (watched port)
      (%close-when-unreachable! port)
      port)

    (define (channel-port descriptor textual?) (descriptor-output (%standard-channel descriptor) textual?))

    ;; A pipe or a terminal has no position.
    (define (teller descriptor flush)
      (and (>= (%seek-file descriptor 0 #t) 0)
           (lambda ()
             (flush)
             (%seek-file descriptor 0 #t))))

    (define (seeker descriptor flush)
      (and (>= (%seek-file descriptor 0 #t) 0)
           (lambda (position)
             (check-count 'set-port-position! position)
             (flush)
             (when (< (%seek-file descriptor position #f) 0) (refuse-position position)))))

    ;; A port that works on the descriptor itself, as R7RS's do, and so is as fast.
    (define (direct-port make descriptor transcoder)
      (define is-native? (and transcoder (changes-nothing? transcoder)))
      (define (flush) (when (output-port? port) (flush-output-port port)))
      (define port
        (watched (with-device (make descriptor is-native?)
                              (make-device (tell (teller descriptor flush))
                                           (seek (seeker descriptor flush))
                                           (transcoder (and is-native? transcoder))))))
      (if is-native? port (through transcoder port)))

    (define (through transcoder port) (if transcoder (transcoded-port port transcoder) port))

    (define (has-newline? bytes)
      (let search ((index (- (bytevector-length bytes) 1)))
        (and (>= index 0) (or (= (bytevector-u8-ref bytes index) 10) (search (- index 1))))))

    ;; Sees every write, so that it can flush after it or read what it has written.
    (define (file-device descriptor mode)
      (let ((input (descriptor-input descriptor #f))
            (output (watched (channel-port descriptor #f))))
        (define (flush) (flush-output-port output))
        (define (write who port bytes)
          (write-bytevector bytes output)
          (when (or (eq? mode 'none) (and (eq? mode 'line) (has-newline? bytes))) (flush)))
        (make-device (read (lambda (who port) (flush) (take-buffered! who input)))
                     (write write)
                     (flush flush)
                     (close (lambda () (close-port output)))
                     (tell (teller descriptor flush))
                     (seek (seeker descriptor flush))
                     (buffer-mode mode))))

    ;;> (open-file-input-port path [options [mode [transcoder]]])
    ;;> Returns a port that reads the file `path`: as text if there is a `transcoder`, and otherwise as bytes.
    (define-opener (open-file-input-port path options mode transcoder)
      (direct-port descriptor-input
                   (or-file-error 'open-file-input-port path
                                  (with-descriptor (%open-input-file (located path))))
                   transcoder))

    ;;> (open-file-output-port path [options [mode [transcoder]]])
    ;;> Returns a port that writes the file `path`, as text if there is a `transcoder`. The file must be new
    ;;> unless the `file-options` in `options` say otherwise.
    (define-opener (open-file-output-port path options mode transcoder)
      (let ((descriptor (open-to-write 'open-file-output-port path (open-flags options) #f)))
        (if (eq? mode 'block)
            (direct-port channel-port descriptor transcoder)
            (through transcoder (output-to-device (file-device descriptor mode) #f)))))

    ;;> (open-file-input/output-port path [options [mode [transcoder]]])
    ;;> Returns one port that reads and writes the file `path`, as text if there is a `transcoder`. The file
    ;;> must be new unless the `file-options` in `options` say otherwise.
    (define-opener (open-file-input/output-port path options mode transcoder)
      (let ((descriptor (open-to-write 'open-file-input/output-port path (open-flags options) #t)))
        (through transcoder (both-ways (file-device descriptor mode) #f))))

    (define (open-new-file who path)
      (check-string who path)
      (watched (channel-port (open-to-write who path (+ open-flag/create open-flag/exclusive) #f) #t)))

    ;;> (standard-input-port)
    ;;> Returns a new binary port that reads the process's standard input.
    (define (standard-input-port)
      (input-from-device (make-device (read (lambda (who port) (take-buffered! who standard-input)))) #f))

    ;;> (standard-output-port)
    ;;> Returns a new binary port that writes to the process's standard output.
    (define (standard-output-port) (channel-port descriptor/standard-output #f))
    ;;> (standard-error-port)
    ;;> Returns a new binary port that writes to the process's standard error.
    (define (standard-error-port) (channel-port descriptor/standard-error #f))))
