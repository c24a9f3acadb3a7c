;; SRFI 135: texts to and from UTF-8 and UTF-16.
(define-library (schwa core containers text-encodings)
  (export textual->utf8 utf8->text textual->utf16 textual->utf16be textual->utf16le utf16->text
          utf16be->text utf16le->text)
  (import (scheme base) (schwa core containers checks) (schwa core containers texts))
  (begin
    ;;> (textual->utf8 textual [start [end]])
    ;;> Returns a bytevector of the text or string `textual` in UTF-8.
    (define-textual (textual->utf8 textual) (textual storage start end) (string->utf8 storage start end))

    ;;> (utf8->text bytes [start [end]])
    ;;> Decodes the UTF-8 in `bytes` from `start` up to `end` into a text.
    (define-ranged (utf8->text bytes) (start end (bytevector-length bytes))
      (own-text (utf8->string bytes start end)))

    (define byte-order-mark #xFEFF)

    (define (encode prefix string start end big-endian?)
      (define port (open-output-bytevector))
      (define (put-unit unit)
        (let-values (((high low) (floor/ unit 256)))
          (write-u8 (if big-endian? high low) port)
          (write-u8 (if big-endian? low high) port)))
      (for-each put-unit prefix)
      (do ((index start (+ index 1)))
          ((= index end) (get-output-bytevector port))
        (let ((code (char->integer (string-ref string index))))
          (cond ((< code #x10000) (put-unit code))
                (else (put-unit (+ #xD800 (quotient (- code #x10000) #x400)))
                      (put-unit (+ #xDC00 (remainder code #x400))))))))

    ;;> (textual->utf16 textual [start [end]])
    ;;> Returns a bytevector of `textual` in big-endian UTF-16, starting with a byte-order mark.
    (define-textual (textual->utf16 textual) (textual storage start end)
      (encode (list byte-order-mark) storage start end #t))

    ;;> (textual->utf16be textual [start [end]])
    ;;> Returns a bytevector of `textual` in big-endian UTF-16, with no byte-order mark.
    (define-textual (textual->utf16be textual) (textual storage start end) (encode '() storage start end #t))
    ;;> (textual->utf16le textual [start [end]])
    ;;> Returns a bytevector of `textual` in little-endian UTF-16, with no byte-order mark.
    (define-textual (textual->utf16le textual) (textual storage start end) (encode '() storage start end #f))

    (define (unit-at bytes index big-endian?)
      (let ((first (bytevector-u8-ref bytes index)) (second (bytevector-u8-ref bytes (+ index 1))))
        (if big-endian? (+ (* first 256) second) (+ (* second 256) first))))

    (define (decode bytes start end big-endian?)
      (define port (open-output-string))
      (define (low-surrogate index)
        (let ((unit (if (< index end) (unit-at bytes index big-endian?) 0)))
          (and (<= #xDC00 unit #xDFFF) (- unit #xDC00))))
      (when (odd? (- end start)) (refuse "UTF-16 needs an even number of bytes" (- end start)))
      (let loop ((index start))
        (when (< index end)
          (let* ((unit (unit-at bytes index big-endian?))
                 (low (and (<= #xD800 unit #xDBFF) (low-surrogate (+ index 2)))))
            (cond (low (write-char (integer->char (+ #x10000 (* (- unit #xD800) #x400) low)) port))
                  ((<= #xD800 unit #xDFFF) (refuse "there is an unpaired surrogate at this index" index))
                  (else (write-char (integer->char unit) port)))
            (loop (+ index (if low 4 2))))))
      (own-text (get-output-string port)))

    ;;> (utf16->text bytes [start [end]])
    ;;> Decodes the UTF-16 in `bytes` into a text, as big-endian unless a byte-order mark says otherwise.
    (define-ranged (utf16->text bytes) (start end (bytevector-length bytes))
      (define (marked? big-endian?)
        (and (<= (+ start 2) end) (= (unit-at bytes start big-endian?) byte-order-mark)))
      (cond ((marked? #t) (decode bytes (+ start 2) end #t))
            ((marked? #f) (decode bytes (+ start 2) end #f))
            (else (decode bytes start end #t))))

    ;;> (utf16be->text bytes [start [end]])
    ;;> Decodes the big-endian UTF-16 in `bytes` into a text. A lone surrogate is an error.
    (define-ranged (utf16be->text bytes) (start end (bytevector-length bytes)) (decode bytes start end #t))
    ;;> (utf16le->text bytes [start [end]])
    ;;> Decodes the little-endian UTF-16 in `bytes` into a text. A lone surrogate is an error.
    (define-ranged (utf16le->text bytes) (start end (bytevector-length bytes)) (decode bytes start end #f))))
