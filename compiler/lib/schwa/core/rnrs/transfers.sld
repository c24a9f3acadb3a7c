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
    ;; Whether an input port is at its end.
    (define (port-eof? port) (eof-object? (if (binary-port? port) (peek-u8 port) (peek-char port))))
    ;; Takes the next byte.
    (define (get-u8 port) (read-u8 port))
    ;; The next byte, which stays in the port.
    (define (lookahead-u8 port) (peek-u8 port))
    ;; Takes up to this many bytes.
    (define (get-bytevector-n port count) (read-bytevector count port))

    (define (end-of who start count)
      (check-count who start)
      (check-count who count)
      (+ start count))

    ;; Reads up to this many bytes into the bytevector from the start on, and gives their count.
    (define (get-bytevector-n! port target start count)
      (read-bytevector! target port start (end-of 'get-bytevector-n! start count)))

    ;; Takes the bytes that are at hand, waiting only if there are none.
    (define (get-bytevector-some port)
      (check-binary-input 'get-bytevector-some port)
      (or (take-buffered! 'get-bytevector-some port) (eof-object)))

    (define (buffer-all! who port)
      (when (fill! who port) (buffer-all! who port)))

    ;; Takes all the bytes that are left.
    (define (get-bytevector-all port)
      (check-binary-input 'get-bytevector-all port)
      (buffer-all! 'get-bytevector-all port)
      (get-bytevector-some port))

    ;; Takes the next character.
    (define (get-char port) (read-char port))
    ;; The next character, which stays in the port.
    (define (lookahead-char port) (peek-char port))
    ;; Takes up to this many characters.
    (define (get-string-n port count) (read-string count port))

    ;; Reads up to this many characters into the string from the start on, and gives their count.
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

    ;; Takes all the text that is left.
    (define (get-string-all port)
      (check-text-input 'get-string-all port)
      (buffer-all! 'get-string-all port)
      (take-rest! port))

    ;; Takes the next line, which only a linefeed ends.
    (define (get-line port)
      (check-text-input 'get-line port)
      (let search ((count 0))
        (cond ((>= count (buffered-count port)) (if (fill! 'get-line port) (search count) (take-rest! port)))
              ((= (%u8-ref (port-buffer port) (+ (port-position port) count)) 10) (take-text! port count 1))
              (else (search (+ count 1))))))

    ;; Reads the next datum.
    (define (get-datum port) (read port))
    ;; Writes a byte.
    (define (put-u8 port byte) (write-u8 byte port))

    ;; Writes a bytevector, or this many of its bytes from a start.
    (define put-bytevector
      (case-lambda
        ((port bytes) (write-bytevector bytes port))
        ((port bytes start) (write-bytevector bytes port start))
        ((port bytes start count) (write-bytevector bytes port start (end-of 'put-bytevector start count)))))

    ;; Writes a character.
    (define (put-char port char) (write-char char port))

    ;; Writes a string, or this many of its characters from a start.
    (define put-string
      (case-lambda
        ((port text) (write-string text port))
        ((port text start) (write-string text port start))
        ((port text start count) (write-string text port start (end-of 'put-string start count)))))

    ;; Writes a datum as R6RS spells it.
    (define (put-datum port datum) (write datum port))))
