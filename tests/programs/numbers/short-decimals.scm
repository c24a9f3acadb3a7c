;; Short numerals are read by a quick path, which must agree with the general one.
(import (scheme base) (scheme read) (check))

(define (general text) (string->number (string-append "#d" text)))
(define (agrees? text)
  (and (eqv? (string->number text) (general text))
       (eqv? (read (open-input-string (string-append text " "))) (or (general text) 'none))))

(check (map agrees? '("0" "-0" "0.0" "-0.0" "1." "-.5" ".5" "0.1" "007.250" "140737488355327"
                      "140737488355328" "-140737488355328" "-140737488355329" "1407374883553.27"
                      "0.000000000000000001" "0.0000000000000000001" "9007199254740993.0" "1.5e3" "1/2"))
       (make-list 19 #t))
(check (map string->number '("" "-" "." "-." "1.2.3" "1-2" "--1")) (make-list 7 #f))
(check (read (open-input-string "(- -a ... -> 1 . -2.5)")) '(- -a ... -> 1 . -2.5))
(check (list (string->number "ff" 16) (string->number "-101" 2) (string->number "12" 2)) '(255 -5 #f))
(check (let next ((n 1) (wrong '()))
         (if (> n 100000000000000)
             wrong
             (let* ((digits (number->string n))
                    (cut (modulo n (string-length digits)))
                    (text (string-append (substring digits 0 cut) "." (string-copy digits cut))))
               (next (+ n 1 (quotient n 7)) (if (agrees? text) wrong (cons text wrong))))))
       '())

(check-report)
