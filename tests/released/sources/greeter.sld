(define-library (greeter)
  (export greet first twice)
  (import (scheme base))
  (begin
    (define (greet name) (string-append "Hello, " name))
    (define (first vector) (vector-ref vector 0))
    (define (twice procedure value) (procedure (procedure value)))
    (write-string "loaded\n")))
