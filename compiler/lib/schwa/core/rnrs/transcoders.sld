;; Transcoders, and the textual ports that they make of binary ones. Inside a port, text is UTF-8.
(define-library (schwa core rnrs transcoders)
  (export latin-1-codec utf-8-codec utf-16-codec eol-style native-eol-style error-handling-mode
          make-transcoder native-transcoder transcoder-codec transcoder-eol-style
          transcoder-error-handling-mode transcoded-port
          check-transcoder changes-nothing? lenient-utf8->string unread-characters)
  (import (scheme base) (scheme case-lambda) (only (schwa keywords) %one-of)
          (only (schwa primitives) %take-string! %u8-ref)
          (only (schwa core checks) mismatch-as)
          (rename (only (schwa core ports) make-text-input port-buffer port-position port-limit)
                  (port-position buffer-position))
          (schwa core devices)
          (only (schwa core conditions) raise-described make-i/o-decoding-error make-i/o-encoding-error))
  (begin
    (define-record-type codec (make-codec name) codec? (name codec-name))
    (define latin-1 (make-codec 'latin-1))
    (define utf-8 (make-codec 'utf-8))
    (define utf-16 (make-codec 'utf-16))

    ;;> (latin-1-codec)
    ;;> Returns the codec for ISO 8859-1, in which each byte is one of the first 256 characters.
    (define (latin-1-codec) latin-1)
    ;;> (utf-8-codec)
    ;;> Returns the codec for UTF-8, to give to `make-transcoder`.
    (define (utf-8-codec) utf-8)
    ;;> (utf-16-codec)
    ;;> Returns the codec for UTF-16, which follows a byte-order mark when reading, and writes a big-endian
    ;;> one.
    (define (utf-16-codec) utf-16)

    ;;> (eol-style name)
    ;;> Gives the symbol for a way to end lines, and checks when compiling that `name` is lf, cr, crlf, nel,
    ;;> crnel, ls or none.
    (define-syntax eol-style
      (syntax-rules () ((_ name) (%one-of name eol-style lf cr crlf nel crnel ls none))))

    ;;> (error-handling-mode name)
    ;;> Gives the symbol for what to do with text that a codec cannot convert, and checks when compiling that
    ;;> `name` is ignore, raise or replace.
    (define-syntax error-handling-mode
      (syntax-rules () ((_ name) (%one-of name error-handling-mode ignore raise replace))))

    ;;> (native-eol-style)
    ;;> Returns `'none`, the style that leaves the ends of lines as they are.
    (define (native-eol-style) 'none)

    (define-record-type transcoder
      (new-transcoder codec eol-style mode)
      transcoder?
      ;;> (transcoder-codec transcoder)
      ;;> Returns the codec with which `transcoder` was made.
      (codec transcoder-codec)
      ;;> (transcoder-eol-style transcoder)
      ;;> Returns the symbol for how `transcoder` ends lines, such as `'crlf`.
      (eol-style transcoder-eol-style)
      ;;> (transcoder-error-handling-mode transcoder)
      ;;> Returns what `transcoder` does with text that it cannot convert: `'ignore`, `'raise` or `'replace`.
      (mode transcoder-error-handling-mode))

    (define line-endings
      '((none . "\n") (lf . "\n") (cr . "\r") (crlf . "\r\n") (nel . "\x85;") (crnel . "\r\x85;")
        (ls . "\x2028;")))

    ;;> (make-transcoder codec [style [mode]])
    ;;> Returns a transcoder that converts between bytes and text with `codec`. Lines end in `style`, by
    ;;> default `'none`, and errors are handled by `mode`, by default `'replace`.
    (define make-transcoder
      (case-lambda
        ((codec) (make-transcoder codec (native-eol-style)))
        ((codec style) (make-transcoder codec style 'replace))
        ((codec style mode)
         (unless (codec? codec) (mismatch-as 'make-transcoder "expected a codec" codec))
         (unless (assq style line-endings)
           (mismatch-as 'make-transcoder "expected an end-of-line style" style))
         (unless (memq mode '(ignore raise replace))
           (mismatch-as 'make-transcoder "expected ignore, raise or replace" mode))
         (new-transcoder codec style mode))))

    (define native (new-transcoder utf-8 'none 'replace))

    ;;> (native-transcoder)
    ;;> Returns the transcoder of ordinary textual ports: UTF-8, with the ends of lines left alone and bad
    ;;> bytes replaced.
    (define (native-transcoder) native)

    (define (check-transcoder who x)
      (unless (transcoder? x) (mismatch-as who "expected a transcoder" x)))

    (define (changes-nothing? transcoder)
      (and (eq? (transcoder-codec transcoder) utf-8)
           (eq? (transcoder-eol-style transcoder) 'none)
           (eq? (transcoder-error-handling-mode transcoder) 'replace)))

    ;; The caller has checked the range.
    (define (lenient-utf8->string bytes start end)
      (or (%take-string! (make-text-input bytes start end #t #f 0 #f) (- end start) #t) (string)))

    (define (continuation? byte) (and (integer? byte) (<= #x80 byte #xBF)))

    (define (unread-characters port)
      (do ((index (buffer-position port) (+ index 1))
           (count 0 (if (continuation? (%u8-ref (port-buffer port) index)) count (+ count 1))))
          ((>= index (port-limit port)) count)))

    ;;; Decoding. A decoder gives a character, #f for bytes that are none, or the end of the file;
    ;;; and the count of bytes that it took.

    (define (decode-latin-1 source)
      (let ((byte (read-u8 source)))
        (if (eof-object? byte) (values byte 0) (values (integer->char byte) 1))))

    (define (decode-utf-8 source)
      (define (continue code count least)
        (let next ((code code) (taken 1))
          (cond ((= taken count)
                 (values (and (<= least code #x10FFFF) (not (<= #xD800 code #xDFFF)) (integer->char code))
                         taken))
                ((continuation? (peek-u8 source))
                 (next (+ (* code 64) (- (read-u8 source) #x80)) (+ taken 1)))
                (else (values #f taken)))))
      (let ((byte (read-u8 source)))
        (cond ((eof-object? byte) (values byte 0))
              ((< byte #x80) (values (integer->char byte) 1))
              ((<= #xC2 byte #xDF) (continue (- byte #xC0) 2 #x80))
              ((<= #xE0 byte #xEF) (continue (- byte #xE0) 3 #x800))
              ((<= #xF0 byte #xF4) (continue (- byte #xF0) 4 #x10000))
              (else (values #f 1)))))

    ;; Also gives a procedure that prepares it for another position.
    (define (utf-16-decoder)
      (define order #f)
      ;; The unit after a lone surrogate, which starts the next character.
      (define held #f)
      (define (read-unit source)
        (let ((first (read-u8 source)))
          (cond ((eof-object? first) first)
                ((eof-object? (peek-u8 source)) #f)
                ((eq? order 'little) (+ first (* 256 (read-u8 source))))
                (else (+ (* 256 first) (read-u8 source))))))
      (define (decode source)
        (let ((unit (or held (read-unit source))) (at-start? (not order)))
          (set! held #f)
          (when at-start? (set! order (if (eqv? unit #xFFFE) 'little 'big)))
          (cond ((eof-object? unit) (values unit 0))
                ((not unit) (values #f 1))
                ((and at-start? (memv unit '(#xFEFF #xFFFE))) (decode source))
                ((<= #xD800 unit #xDBFF) (finish-pair unit (read-unit source)))
                (else (values (and (not (<= #xDC00 unit #xDFFF)) (integer->char unit)) 2)))))
      (define (finish-pair high low)
        (cond ((and (integer? low) (<= #xDC00 low #xDFFF))
               (values (integer->char (+ #x10000 (* (- high #xD800) #x400) (- low #xDC00))) 4))
              (else (set! held low) (values #f 2))))
      (values decode
              (lambda (position)
                (set! held #f)
                (when (eqv? position 0) (set! order #f)))))

    ;; Gives a device's `read` and `unread`, and a procedure that prepares it for another position.
    (define (make-reader source transcoder)
      (define codec (transcoder-codec transcoder))
      (define-values (decode move-decoder!)
        (cond ((eq? codec latin-1) (values decode-latin-1 values))
              ((eq? codec utf-8) (values decode-utf-8 values))
              (else (utf-16-decoder))))
      (define joins-endings? (not (eq? (transcoder-eol-style transcoder) 'none)))
      ;; How many bytes each character in the buffer came from, the last first.
      (define widths '())
      (define after-return? #f)
      ;; An error waits until the characters before it have been read.
      (define failed? #f)
      (define (skip! width)
        (when (pair? widths) (set-car! widths (+ (car widths) width))))
      (define (add! char width text)
        (let ((is-rest? (and after-return? (memv char '(#\newline #\x85))))
              (is-ending? (and joins-endings? (memv char '(#\return #\x85 #\x2028)))))
          (set! after-return? (and joins-endings? (eqv? char #\return)))
          (cond (is-rest? (skip! width))
                (else (write-char (if is-ending? #\newline char) text)
                      (set! widths (cons width widths))))))
      ;; Takes at least one character's bytes, and then only what the source has at hand.
      (define (decode-some! text room)
        (let-values (((char width) (decode source)))
          (cond ((char? char) (add! char width text))
                ((not char)
                 (case (transcoder-error-handling-mode transcoder)
                   ((replace) (add! #\xFFFD width text))
                   ((ignore) (skip! width))
                   (else (skip! width) (set! failed? #t)))))
          (cond ((eof-object? char) #f)
                (failed? #t)
                ;; No position may fall between a return and its linefeed.
                ((and after-return? (port-has-port-position? source)) (decode-some! text room))
                ((or (= room 0) (< (buffered-count source) 4)) #t)
                (else (decode-some! text (- room 1))))))
      (define (read who port)
        (when failed?
          (set! failed? #f)
          (raise-described (make-i/o-decoding-error port) who "the input is not text in this encoding:"
                           (list (codec-name codec))))
        (when (< (buffered-count port) 256) (set! widths (first-of widths (unread-characters port))))
        (let* ((text (open-output-string))
               (more? (decode-some! text 1024))
               (bytes (string->utf8 (get-output-string text))))
          (if (> (bytevector-length bytes) 0) bytes (and more? (read who port)))))
      (values read
              (lambda (port) (apply + (first-of widths (unread-characters port))))
              (lambda (position)
                (move-decoder! position)
                (set! after-return? #f)
                (set! failed? #f))))

    (define (first-of list count)
      (if (and (pair? list) (> count 0)) (cons (car list) (first-of (cdr list) (- count 1))) '()))

    ;;; Encoding

    ;; Gives a device's `write`, and a procedure that prepares it for another position.
    (define (make-writer sink transcoder)
      (define codec (transcoder-codec transcoder))
      (define ending (cdr (assq (transcoder-eol-style transcoder) line-endings)))
      (define needs-mark? (eq? codec utf-16))
      (define (write-unit unit)
        (write-u8 (quotient unit 256) sink)
        (write-u8 (remainder unit 256) sink))
      (define (encode who port char)
        (let ((code (char->integer char)))
          (cond ((eq? codec utf-8)
                 (if (< code #x80) (write-u8 code sink) (write-bytevector (string->utf8 (string char)) sink)))
                ((eq? codec latin-1) (if (< code 256) (write-u8 code sink) (refuse who port char)))
                ((< code #x10000) (write-unit code))
                (else (write-unit (+ #xD800 (quotient (- code #x10000) #x400)))
                      (write-unit (+ #xDC00 (remainder code #x400)))))))
      (define (refuse who port char)
        (case (transcoder-error-handling-mode transcoder)
          ((replace) (write-u8 (char->integer #\?) sink))
          ((raise)
           (raise-described (make-i/o-encoding-error port char) who "latin-1 lacks this character:"
                            (list char)))))
      (define (write who port bytes)
        (when needs-mark?
          (set! needs-mark? #f)
          (write-unit #xFEFF))
        (if (and (eq? codec utf-8) (string=? ending "\n"))
            (write-bytevector bytes sink)
            (string-for-each (lambda (char)
                               (if (char=? char #\newline)
                                   (string-for-each (lambda (char) (encode who port char)) ending)
                                   (encode who port char)))
                             (utf8->string bytes))))
      (values write (lambda (position) (set! needs-mark? (and (eq? codec utf-16) (eqv? position 0))))))

    ;;> (transcoded-port binary transcoder)
    ;;> Returns a textual port that reads or writes through the port `binary` with `transcoder`. Closing it
    ;;> closes `binary`.
    (define (transcoded-port binary transcoder)
      (unless (and (binary-port? binary) (or (input-port-open? binary) (output-port-open? binary)))
        (mismatch-as 'transcoded-port "expected an open binary port" binary))
      (check-transcoder 'transcoded-port transcoder)
      (let-values (((read unread move-reader!)
                    (if (changes-nothing? transcoder)
                        (values (lambda (who port) (take-buffered! who binary)) #f values)
                        (make-reader binary transcoder)))
                   ((write move-writer!) (make-writer binary transcoder)))
        (define (seek position)
          (set-port-position! binary position)
          (move-reader! position)
          (move-writer! position))
        (let ((device (make-device (read read)
                                   (unread unread)
                                   (write write)
                                   (flush (lambda () (flush-output-port binary)))
                                   (close (lambda () (close-port binary)))
                                   (tell (and (port-has-port-position? binary)
                                              (lambda () (port-position binary))))
                                   (seek (and (port-has-set-port-position!? binary) seek))
                                   (buffer-mode (let ((inner (port-device binary)))
                                                  (and inner (device-buffer-mode inner))))
                                   (transcoder transcoder))))
          (cond ((not (output-port? binary)) (input-from-device device #t))
                ((not (input-port? binary)) (output-to-device device #t))
                (else (both-ways device #t))))))))
