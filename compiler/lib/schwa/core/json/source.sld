;; The bytes that the JSON reader works on, and its errors.
;;
;; A source borrows a port's own buffer. Characters from a generator, or ones that have to be counted,
;; pass through a buffer of its own one at a time.
(define-library (schwa core json source)
  (export json-error? json-error-reason json-fail json-number-of-character-limit as-limit
          open-source borrow! give-back! refuse source-buffer source-position set-source-position!
          source-limit
          end-of-input peek skip! source-scratch keep-byte!)
  (import (scheme base) (only (schwa primitives) %u8-ref %fx+ %fx<) (only (schwa core checks) mismatch-as)
          (only (schwa core errors) raise-as error-kind) (only (schwa core constants) phrasing/detail)
          (only (schwa core input) check-text-input fill! take-end!)
          (only (schwa core ports) port-buffer port-position set-port-position! port-limit))
  (begin
    (define (json-fail who message . irritants) (raise-as 'json phrasing/detail who message irritants))

    ;;> (json-error? object)
    ;;> Tells whether `object` is an error from reading or writing JSON. Such an error is an `error-object?`
    ;;> too.
    (define (json-error? object) (and (error-object? object) (eq? (error-kind object) 'json)))

    ;;> (json-error-reason error)
    ;;> Returns the string that says what was wrong, from the JSON error `error`.
    (define (json-error-reason error)
      (if (json-error? error)
          (error-object-message error)
          (mismatch-as 'json-error-reason "expected a JSON error" error)))

    (define (as-limit who)
      (lambda (limit)
        (if (and (real? limit) (>= limit 0)) limit (mismatch-as who "expected a non-negative number" limit))))

    ;;> json-number-of-character-limit
    ;;> A parameter for how many characters one JSON text may have when it is read. At first there is no
    ;;> limit.
    (define json-number-of-character-limit (make-parameter +inf.0 (as-limit 'json-number-of-character-limit)))

    ;; `passed` plus the position is how many bytes have been read of this text. `look` and `take` are #f
    ;; if the buffer is the port's.
    (define-record-type source
      (make-source who port look take buffer position limit passed scratch)
      source?
      (who source-who)
      (port source-port)
      (look source-look)
      (take source-take)
      (buffer source-buffer set-source-buffer!)
      (position source-position set-source-position!)
      (limit source-limit set-source-limit!)
      (passed source-passed set-source-passed!)
      (scratch source-scratch set-source-scratch!))

    ;; Gives a procedure that makes a source for each text of the input, so that each is counted afresh.
    (define (open-source who input)
      (define most (json-number-of-character-limit))
      (define pending #f)
      (define (look)
        (unless pending (set! pending (if (port? input) (peek-char input) (input))))
        (unless (or (char? pending) (eof-object? pending))
          (mismatch-as who "expected a character from the generator" pending))
        pending)
      (define (counted-take)
        (let ((count 0))
          (lambda ()
            (when (port? input) (read-char input))
            (set! pending #f)
            (set! count (+ count 1))
            (when (> count most) (json-fail who "the text has more characters than the limit" most)))))
      (unless (procedure? input) (check-text-input who input))
      (lambda ()
        (if (and (port? input) (= most +inf.0))
            (make-source who input #f #f #u8() 0 0 0 (make-bytevector 32))
            (make-source who #f look (counted-take) #u8() 0 0 0 (make-bytevector 32)))))

    (define (use-buffer! source buffer position limit)
      (set-source-passed! source (+ (source-passed source) (- (source-position source) position)))
      (set-source-buffer! source buffer)
      (set-source-position! source position)
      (set-source-limit! source limit))

    ;; Other code may use the port only outside these two.
    (define (borrow! source)
      (let ((port (source-port source)))
        (when port (use-buffer! source (port-buffer port) (port-position port) (port-limit port)))))

    (define (give-back! source)
      (let ((port (source-port source))
            (position (source-position source))
            (used-up? (= (source-position source) (source-limit source)
                         (bytevector-length (source-buffer source)))))
        (cond (port (set-port-position! port position))
              ((and used-up? (> position 0))
               (use-buffer! source #u8() 0 0)
               ((source-take source))))))

    (define end-of-input 256)

    (define (refill! source)
      (give-back! source)
      (if (source-port source)
          (let ((more? (fill! (source-who source) (source-port source))))
            (unless more? (take-end! (source-port source)))
            (borrow! source)
            (if more? (peek source) end-of-input))
          (let ((char ((source-look source))))
            (if (char? char)
                (let ((bytes (string->utf8 (string char))))
                  (use-buffer! source bytes 0 (bytevector-length bytes))
                  (bytevector-u8-ref bytes 0))
                end-of-input))))

    ;; The next byte, or `end-of-input`.
    (define (peek source)
      (if (%fx< (source-position source) (source-limit source))
          (%u8-ref (source-buffer source) (source-position source))
          (refill! source)))

    (define (skip! source) (set-source-position! source (%fx+ (source-position source) 1)))

    (define (refuse source problem)
      (let ((place (+ (source-passed source) (source-position source) 1)))
        (give-back! source)
        (json-fail (source-who source) (string-append problem " at byte " (number->string place)))))

    ;; Stores a byte of the token being read, and gives the next index.
    (define (keep-byte! source index byte)
      (let ((scratch (source-scratch source)))
        (when (= index (bytevector-length scratch))
          (set-source-scratch! source (bytevector-append scratch scratch)))
        (bytevector-u8-set! (source-scratch source) index byte)
        (+ index 1)))))
