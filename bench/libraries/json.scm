;; Writes 5,000 records as JSON and reads them back, ten times. Guile itself has no JSON.
;; Answer: (5000 #t)
(import (scheme base) (scheme time) (scheme write) (srfi 180))

(define (record i)
  `((id . ,i)
    (name . ,(string-append "customer number " (number->string i)))
    (note . "said \"soon\"\n")
    (active . ,(even? i))
    (balance . ,(/ (* i 37) 4.0))
    (tags . #("new" "priority" null))
    (place . ((x . ,(remainder i 360)) (y . -12.5)))))

(define records
  (do ((records (make-vector 5000)) (i 0 (+ i 1))) ((= i 5000) records)
    (vector-set! records i (record i))))

(define (round-trip data)
  (let ((port (open-output-string)))
    (json-write data port)
    (json-read (open-input-string (get-output-string port)))))

(define (run)
  (do ((i 0 (+ i 1)) (data records (round-trip data)))
      ((= i 10) (list (vector-length data) (equal? data records)))))

(include "../measure.scm")
