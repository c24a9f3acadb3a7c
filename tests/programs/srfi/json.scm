;; SRFI 180.
(import (scheme base) (only (srfi 158) generator->list string->generator) (srfi 180) (check) (outcomes))

(define (parsed text) (json-read (open-input-string text)))
(define (reason thunk) (guard (error ((json-error? error) (json-error-reason error))) (thunk) 'no-error))
(define (fault text) (reason (lambda () (parsed text))))

(define sample
  " {\"a\": [1, -2.5, 1e2, 12345678901234567890], \"é\\n\": {}, \"c\": [true, null, \"\\ud83d\\ude00\"]}")
(define data '((a . #(1 -2.5 100.0 12345678901234567890)) (|é\n|) (c . #(#t null "\x1F600;"))))
(check (parsed sample) data)
(check (json-read (string->generator sample)) data)
(check (parsed (output-of (json-write data))) data)
(check (output-of (json-write '((k . #("\"\x1;" #f)) (e . #())))) "{\"k\":[\"\\\"\\u0001\",false],\"e\":[]}")
(check (eof-object? (parsed " ")) #t)
(check (let* ((port (open-input-string "[1]x 12,")) (value (json-read port)) (char (read-char port)))
         (parameterize ((json-number-of-character-limit 3))
           (let ((number (json-read port))) (list value char number (read-char port)))))
       '(#(1) #\x 12 #\,))

(check (fault "12x") "json-read: expected the end of a number, but found `x` at byte 3")
(check (fault "[1 2]") "json-read: expected `,` or `]`, but found `2` at byte 4")
(check (fault "{\"a\": tru") "json-read: expected `true`, but found the end of the text at byte 10")
(check (map (lambda (text) (string? (fault text))) '("[1,]" "01" "1." "1e999" "\"\\ud800\"" "\"\t\"" "{1:2}"))
       '(#t #t #t #t #t #t #t))
(check (parameterize ((json-nesting-depth-limit 2)) (list (fault "[[]]") (fault "[[{}]]")))
       '(no-error "json-read: the nesting passes its limit at byte 3"))
(check (parameterize ((json-number-of-character-limit 4)) (string? (fault "[1,2]"))) #t)
(check (string? (fault (make-string 2000 #\[))) #t)

(define events '(object-start "a" array-start 1 array-start array-end array-end "b" null object-end))
(check (generator->list (json-generator (open-input-string "{\"a\": [1, []], \"b\": null} 5"))) events)
(check (output-of (for-each (json-accumulator (current-output-port)) events)) "{\"a\":[1,[]],\"b\":null}")
(check (reason (lambda () (for-each (json-accumulator (open-output-string)) '(object-start 1))))
       "json-accumulator: this event is out of place")
(check (json-fold + (lambda (seed) 0) - (lambda (seed) 0) - 100 (open-input-string "[1, [2]]")) 101)
(check (generator->list (json-lines-read (string->generator "1\n[2]\n"))) '(1 #(2)))
(check (generator->list (json-sequence-read (open-input-string "\x1E;1\n\x1E;[2\x1E;3\n"))) '(1 3))

(check (output-of (reason (lambda () (json-write '#(1 1/2))))) "")
(check (let ((ring (vector 1 #f))) (vector-set! ring 1 (vector ring)) (reason (lambda () (json-write ring))))
       "json-write: the data is circular")

(check-report)
