;; R6RS's `get-` and `put-` procedures, which take the port first, and counts rather than ends.
(define-library (schwa core rnrs transfers)
  (export port-eof? get-u8 lookahead-u8 get-bytevector-n get-bytevector-n! get-bytevector-some
          get-bytevector-all get-char lookahead-char get-string-n get-string-n! get-string-all get-line
          get-datum put-u8 put-bytevector put-char put-string put-datum)
  (import (scheme base) (scheme case-lambda) (scheme read)
          (only (schwa primitives) %u8-ref)
          (only (schwa core checks) check-count check-range check-mutable-string)
          (only (schwa core ports) port-buffer port-position set-port-position!)
          (only (schwa core input) check-text-input check-binary-input fill! take-end!)
          (only (schwa core devices) buffered-count take-buffered!)
          (only (schwa core rnrs transcoders) lenient-utf8->string)
          (schwa core rnrs notation))
  (begin
    ;;> (port-eof? port)
    ;;> Tells whether the input port `port` has nothing more to give, waiting for input if it must.
    (define (port-eof? port) (eof-object? (if (binary-port? port) (peek-u8 port) (peek-char port))))
    ;;> (get-u8 port)
    ;;> Takes the next byte from `port`, or returns the end-of-file object.
    (define (get-u8 port) (read-u8 port))
    ;;> (lookahead-u8 port)
    ;;> Returns the next byte of `port` without taking it, or the end-of-file object.
    (define (lookahead-u8 port) (peek-u8 port))
    ;;> (get-bytevector-n port count)
    ;;> Takes `count` bytes from `port`, or as many as are left, as a new bytevector. With none left it
    ;;> returns the end-of-file object.
    (define (get-bytevector-n port count) (read-bytevector count port))

    (define (end-of who start count)
      (check-count who start)
      (check-count who count)
      (+ start count))

    ;;> (get-bytevector-n! port target start count)
    ;;> Reads up to `count` bytes from `port` into `target` from index `start`, and returns how many, or the
    ;;> end-of-file object.
    (define (get-bytevector-n! port target start count)
      (read-bytevector! target port start (end-of 'get-bytevector-n! start count)))

    ;;> (get-bytevector-some port)
    ;;> Takes the bytes that `port` has at hand, waiting only if there are none. Returns a bytevector or the
    ;;> end-of-file object.
    (define (get-bytevector-some port)
      (check-binary-input 'get-bytevector-some port)
      (or (take-buffered! 'get-bytevector-some port) (eof-object)))

    (define (buffer-all! who port)
      (when (fill! who port) (buffer-all! who port)))

    ;;> (get-bytevector-all port)
    ;;> Takes all the rest of `port` as a bytevector, or returns the end-of-file object if nothing is left.
    (define (get-bytevector-all port)
      (check-binary-input 'get-bytevector-all port)
      (buffer-all! 'get-bytevector-all port)
      (get-bytevector-some port))

    ;;> (get-char port)
    ;;> Takes the next character from `port`, or returns the end-of-file object.
    (define (get-char port) (read-char port))
    ;;> (lookahead-char port)
    ;;> Returns the next character of `port` without taking it, or the end-of-file object.
    (define (lookahead-char port) (peek-char port))
    ;;> (get-string-n port count)
    ;;> Takes `count` characters from `port`, or as many as are left, as a new string. With none left it
    ;;> returns the end-of-file object.
    (define (get-string-n port count) (read-string count port))

    ;;> (get-string-n! port target start count)
    ;;> Reads up to `count` characters from `port` into the string `target` from index `start`, and returns
    ;;> how many, or the end-of-file object.
    (define (get-string-n! port target start count)
      (check-mutable-string 'get-string-n! target)
      (check-range 'get-string-n! start (end-of 'get-string-n! start count) (string-length target))
      (let ((text (read-string count port)))
        (cond ((eof-object? text) text)
              (else (string-copy! target start text)
                    (string-length text)))))

    ;; The text of this many buffered bytes, after which it skips `ending` more.
    (define (take-text! port count ending)
      (let ((start (port-position port)))
        (set-port-position! port (+ start count ending))
        (lenient-utf8->string (port-buffer port) start (+ start count))))

    (define (take-rest! port)
      (if (> (buffered-count port) 0) (take-text! port (buffered-count port) 0) (take-end! port)))

    ;;> (get-string-all port)
    ;;> Takes all the rest of `port` as a string, or returns the end-of-file object if nothing is left.
    (define (get-string-all port)
      (check-text-input 'get-string-all port)
      (buffer-all! 'get-string-all port)
      (take-rest! port))

    ;;> (get-line port)
    ;;> Takes the next line from `port` and returns it without its linefeed, or returns the end-of-file
    ;;> object. A carriage return ends no line.
    (define (get-line port)
      (check-text-input 'get-line port)
      (let search ((count 0))
        (cond ((>= count (buffered-count port)) (if (fill! 'get-line port) (search count) (take-rest! port)))
              ((= (%u8-ref (port-buffer port) (+ (port-position port) count)) 10) (take-text! port count 1))
              (else (search (+ count 1))))))

    ;;> (get-datum port)
    ;;> Parses the next datum from `port`, or returns the end-of-file object.
    (define (get-datum port) (read port))
    ;;> (put-u8 port byte)
    ;;> Writes `byte` to the binary port `port`.
    (define (put-u8 port byte) (write-u8 byte port))

    ;;> (put-bytevector port bytes [start [count]])
    ;;> Writes `count` bytes of `bytes` from index `start` to `port`, by default all of them.
    (define put-bytevector
      (case-lambda
        ((port bytes) (write-bytevector bytes port))
        ((port bytes start) (write-bytevector bytes port start))
        ((port bytes start count) (write-bytevector bytes port start (end-of 'put-bytevector start count)))))

    ;;> (put-char port char)
    ;;> Writes the character `char` to the textual port `port`.
    (define (put-char port char) (write-char char port))

    ;;> (put-string port text [start [count]])
    ;;> Writes `count` characters of `text` from index `start` to `port`, by default all of them.
    (define put-string
      (case-lambda
        ((port text) (write-string text port))
        ((port text start) (write-string text port start))
        ((port text start count) (write-string text port start (end-of 'put-string start count)))))

    ;;> (put-datum port datum)
    ;;> Writes `datum` to `port` in R6RS's notation, so that `get-datum` gives it back.
    (define (put-datum port datum) (write datum port))))
