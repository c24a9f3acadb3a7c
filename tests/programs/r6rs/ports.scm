(import (rnrs) (rnrs mutable-strings) (check)
        (only (scheme base) read-line write-string parameterize output-port-open? input-port-open?))

(define-syntax caught (syntax-rules () ((_ form) (guard (e (#t e)) form))))
(define (utf-8 . options) (apply make-transcoder (utf-8-codec) options))

(check (bytevector->string #vu8(97 13 10 98 13 99 255) (utf-8 'lf)) "a\nb\nc\xFFFD;")
(check (bytevector->string #vu8(97 255 98) (utf-8 'none 'ignore)) "ab")
(check (bytevector->string #vu8(255 254 61 216 0 222) (make-transcoder (utf-16-codec))) "\x1F600;")
(check (string->bytevector "λ\n" (make-transcoder (utf-16-codec) 'crlf)) #vu8(254 255 3 187 0 13 0 10))
(check (string->bytevector "éλ" (make-transcoder (latin-1-codec))) #vu8(233 63))
(check (i/o-encoding-error-char
        (caught (string->bytevector "λ" (make-transcoder (latin-1-codec) 'lf 'raise))))
       #\λ)

;; The text before a decoding error is read first, and reading goes on after it.
(let ((port (open-bytevector-input-port #vu8(97 255 98 99 100 101) (utf-8 'none 'raise))))
  (check (get-char port) #\a)
  (check (eq? (i/o-error-port (caught (get-char port))) port) #t)
  (check (get-string-all port) "bcde"))

(let ((port (open-bytevector-input-port #vu8(233 13 10 98 99 100 101 102)
                                        (make-transcoder (latin-1-codec) 'lf))))
  (check (get-line port) "é")
  (check (port-position port) 3)
  (check (get-datum port) 'bcdef)
  (set-port-position! port 3)
  (check (get-char port) #\b)
  (check (i/o-error-position (caught (set-port-position! port 9))) 9))

(let-values (((port extract) (open-bytevector-output-port)))
  (put-bytevector port #vu8(1 2 3 4) 1 3)
  (set-port-position! port 1)
  (put-u8 port 9)
  (check (port-position port) 2)
  (check (extract) #vu8(2 9 4))
  (check (extract) #vu8()))

(check (call-with-string-output-port
        (lambda (port) (put-datum port '(#vu8(1) #\nul #\esc #\| "#u8(|" |a b| |1|))))
       "(#vu8(1) #\\nul #\\esc #\\| \"#u8(|\" a\\x20;b \\x31;)")

;; R7RS's procedures take a custom port, as the current one too.
(let* ((log '())
       (note! (lambda (x) (set! log (cons x log))))
       (port (make-custom-textual-input/output-port
              "echo"
              (lambda (text start count)
                (string-set! text start #\λ)
                (string-set! text (+ start 1) #\newline)
                2)
              (lambda (text start count) (note! (string-ref text start)) 1)
              #f #f (lambda () (note! 'closed)))))
  (check (list (input-port? port) (output-port? port) (textual-port? port)) '(#t #t #t))
  (check (read-line port) "λ")
  (write-string "aλ" port)
  (parameterize ((current-output-port port)) (display "b") (write 1))
  (close-port port)
  (close-port port)
  (check (reverse log) '(#\a #\λ #\b #\1 closed))
  (check (list (input-port-open? port) (output-port-open? port)) '(#f #f))
  (check-error (put-char port #\a)))
(check-error (get-u8 (make-custom-binary-input-port "wild" (lambda (bytes start count) -1) #f #f #f)))

(define name "r6rs-ports.tmp")
(when (file-exists? name) (delete-file name))
(check (i/o-file-does-not-exist-error? (caught (open-file-output-port name (file-options no-create)))) #t)
(with-output-to-file name (lambda () (display "one two")))
(check (i/o-error-filename (caught (open-output-file name))) name)
(call-with-port (open-file-input/output-port name (file-options no-fail no-truncate) 'block
                                             (native-transcoder))
  (lambda (port)
    (check (get-string-n port 4) "one ")
    (put-string port "T")
    (check (get-string-all port) "wo")))
(call-with-port (open-file-output-port name (file-options no-create no-truncate) (buffer-mode none))
  (lambda (port)
    (put-u8 port 79)
    (check (call-with-input-file name get-line) "One Two")))
(call-with-port (open-file-input-port name)
  (lambda (port)
    (set-port-position! port 5)
    (check (list (lookahead-u8 port) (port-position port)) '(119 5))
    (check (get-bytevector-all port) #vu8(119 111))
    (check (port-eof? port) #t)))
(delete-file name)

;; The byte-order mark is read and written again after a move to the start.
(let ((port (open-bytevector-input-port #vu8(255 254 65 0 66 0) (make-transcoder (utf-16-codec)))))
  (get-char port)
  (set-port-position! port 0)
  (check (get-string-all port) "AB"))
(check (call-with-bytevector-output-port
        (lambda (port)
          (put-string port "AB")
          (set-port-position! port 0)
          (put-string port "C"))
        (make-transcoder (utf-16-codec)))
       #vu8(254 255 0 67 0 66))

;; The position after a line is past both characters of its ending.
(let ((port (open-bytevector-input-port #vu8(65 65 13 10 66) (make-transcoder (utf-8-codec) 'crlf))))
  (get-line port)
  (check (port-position port) 4)
  (set-port-position! port 4)
  (check (get-string-all port) "B"))

(check-report)
