;; Ports whose data come from and go to a program's own procedures. Each write is passed on at once.
(define-library (schwa core rnrs custom-ports)
  (export make-custom-binary-input-port make-custom-textual-input-port
          make-custom-binary-output-port make-custom-textual-output-port
          make-custom-binary-input/output-port make-custom-textual-input/output-port)
  (import (scheme base)
          (only (schwa primitives) %index?)
          (only (schwa core checks) check-procedure check-string fail-as)
          (schwa core devices)
          (only (schwa core rnrs transcoders) unread-characters))
  (begin
    (define room 1024)

    (define (reader read! textual?)
      (let ((scratch (if textual? (make-string room) (make-bytevector room))))
        (lambda (who port)
          (let ((count (read! scratch 0 room)))
            (cond ((not (%index? count (+ room 1)))
                   (fail-as who "the port's read! procedure gave a count that is out of range" count))
                  ((= count 0) #f)
                  (textual? (string->utf8 scratch 0 count))
                  (else (bytevector-copy scratch 0 count)))))))

    (define (writer write! textual?)
      (lambda (who port bytes)
        (let* ((data (if textual? (utf8->string bytes) bytes))
               (end (if textual? (string-length data) (bytevector-length data))))
          (let next ((start 0))
            (when (< start end)
              (let ((count (write! data start (- end start))))
                (unless (and (%index? count (+ (- end start) 1)) (> count 0))
                  (fail-as who "the port's write! procedure gave a count that is out of range" count))
                (next (+ start count))))))))

    (define (custom-device who textual? id read! write! tell seek close)
      (check-string who id)
      (for-each (lambda (procedure) (when procedure (check-procedure who procedure))) (list tell seek close))
      (make-device (read (and read! (reader read! textual?)))
                   (write (and write! (writer write! textual?)))
                   (unread (and textual? unread-characters))
                   (tell tell)
                   (seek seek)
                   (close close)
                   (buffer-mode 'none)))

    (define (custom-input who textual? id read! tell seek close)
      (check-procedure who read!)
      (input-from-device (custom-device who textual? id read! #f tell seek close) textual?))

    (define (custom-output who textual? id write! tell seek close)
      (check-procedure who write!)
      (output-to-device (custom-device who textual? id #f write! tell seek close) textual?))

    (define (custom-both who textual? id read! write! tell seek close)
      (check-procedure who read!)
      (check-procedure who write!)
      (both-ways (custom-device who textual? id read! write! tell seek close) textual?))

    ;;> (make-custom-binary-input-port id read! get-position set-position! close)
    ;;> Returns a port whose bytes come from `(read! bytevector start count)`, which returns how many it
    ;;> stored, or 0 at the end. The last three procedures may be #f.
    (define (make-custom-binary-input-port id read! get-position set-position! close)
      (custom-input 'make-custom-binary-input-port #f id read! get-position set-position! close))

    ;;> (make-custom-textual-input-port id read! get-position set-position! close)
    ;;> Returns a port whose text comes from `(read! string start count)`, which returns how many characters
    ;;> it stored, or 0 at the end. The last three procedures may be #f.
    (define (make-custom-textual-input-port id read! get-position set-position! close)
      (custom-input 'make-custom-textual-input-port #t id read! get-position set-position! close))

    ;;> (make-custom-binary-output-port id write! get-position set-position! close)
    ;;> Returns a port whose bytes go at once to `(write! bytevector start count)`, which returns how many it
    ;;> took. The last three procedures may be #f.
    (define (make-custom-binary-output-port id write! get-position set-position! close)
      (custom-output 'make-custom-binary-output-port #f id write! get-position set-position! close))

    ;;> (make-custom-textual-output-port id write! get-position set-position! close)
    ;;> Returns a port whose text goes at once to `(write! string start count)`, which returns how many
    ;;> characters it took. The last three procedures may be #f.
    (define (make-custom-textual-output-port id write! get-position set-position! close)
      (custom-output 'make-custom-textual-output-port #t id write! get-position set-position! close))

    ;;> (make-custom-binary-input/output-port id read! write! get-position set-position! close)
    ;;> Returns one port that gets bytes from `read!` and gives them to `write!`. Each takes a bytevector, a
    ;;> start and a count, and returns how many it moved.
    (define (make-custom-binary-input/output-port id read! write! get-position set-position! close)
      (custom-both 'make-custom-binary-input/output-port #f id read! write! get-position set-position! close))

    ;;> (make-custom-textual-input/output-port id read! write! get-position set-position! close)
    ;;> Returns one port that gets text from `read!` and gives it to `write!`. Each takes a string, a start
    ;;> and a count, and returns how many characters it moved.
    (define (make-custom-textual-input/output-port id read! write! get-position set-position! close)
      (custom-both 'make-custom-textual-input/output-port #t id read! write! get-position set-position!
                   close))))
