;; R7RS 6.2.5 and 6.2.7: numbers as text.
(import (scheme base) (scheme complex) (scheme inexact) (check))

(for-each (lambda (text) (check (number->string (string->number text)) text))
          '("0" "-17" "140737488355327" "140737488355328" "-140737488355328" "-140737488355329"
            "1000000000000000000000000000000000001" "-2/3" "1/18446744073709551616"
            "0.1" "-0.0" "100.0" "123456.789" "0.30000000000000004" "1.0e+21" "-1.5e-7" "5.0e-324"
            "1.7976931348623157e+308" "+inf.0" "-inf.0" "+nan.0"
            "+i" "-i" "+2i" "1-i" "1/2+3/4i" "0.0+1.0i" "1.5-0.0i" "-inf.0+nan.0i"))

(define (reads-as text number) (check (list text (string->number text)) (list text number)))
(reads-as "+007" 7)
(reads-as "-0" 0)
(reads-as "6/4" (/ 3 2))
(reads-as "0/5" 0)
(reads-as ".5" (/ 2.0))
(reads-as "5." (inexact 5))
(reads-as "25E-2" (/ 4.0))
(reads-as "1d2" (inexact 100))
(reads-as "1e400" (/ 0.0))
(reads-as "1e-99999999999999999999" (inexact 0))
(reads-as "9007199254740993.0000000001" (inexact (+ (expt 2 53) 2)))
(reads-as "#e1.25e1" (/ 25 2))
(reads-as "#e-12e-3" (/ -3 250))
(reads-as "#e1e30" (expt 10 30))
(reads-as "#i1/8" (/ 8.0))
(reads-as "#i-0" (- (inexact 0)))
(reads-as "#xFf" 255)
(reads-as "#x1e2" 482)
(reads-as "#b-101/11" (/ -5 3))
(reads-as "#o#i17" (inexact 15))
(reads-as "#E#X10" 16)
(reads-as "-INF.0" (/ -1 0.0))
(reads-as "+inf.0i" (make-rectangular 0 (/ 0.0)))
(reads-as "1e1-1e-1I" (make-rectangular 10 (/ -10.0)))
(reads-as "2+0i" 2)
(reads-as "#e1.5+2.0i" (make-rectangular (/ 3 2) 2))
(reads-as "3@0" 3)
(reads-as "2@1" (make-polar 2 1))
;; The last bit for this angle depends on how the sine and cosine are found.
(reads-as "1@37.069" (make-polar 1 37.069))
(check 1@37.069 (make-polar 1 37.069))
(for-each (lambda (text) (reads-as text #f))
          '("" "+" "-" "." "..." "+." "e1" "1e" "1e+" "1/" "/2" "1/-2" "1/2.0" "1.2.3" "1 " " 1" "--1" "1+" "i" "2i"
            "1+2" "1+2i3" "1@" "1@+i" "inf.0" "+inf" "+inf.00" "#" "#x" "#b2" "#x#x1" "#e#i1" "#t" "1_000" "١"
            "1/0" "#e+inf.0" "#e+nan.0" "#e1e999999999" "#e1e-999999999"))

(check (map string->number '("ff" "#d10" "z" "2" "-1.1") '(16 16 36 2 2)) '(255 10 35 #f -1.5))
(check (map number->string '(255 -5 5/16 35 1+15i) '(16 2 8 36 16)) '("ff" "-101" "5/20" "z" "1+fi"))
(check (map number->string '(0.5 -255.75 3.0 +inf.0 0.5-0.25i) '(2 16 8 2 2)) '("0.1" "-ff.c" "3.0" "+inf.0" "0.1-0.01i"))
(check (number->string (expt 16 300) 16) (string-append "1" (make-string 300 #\0)))
(check (number->string (- 1 (expt 10 500))) (string-append "-" (make-string 500 #\9)))
(for-each (lambda (radix)
            (for-each (lambda (z) (check (string->number (number->string z radix) radix) z))
                      (list 0.1 -0.0 1e25 (expt -7 333) 22/7 -140737488355328)))
          '(2 3 8 10 16))

(check-error (number->string 'x))
(check-error (number->string 1 1))
(check-error (number->string 1 37))
(check-error (number->string 1 2.0))
(check-error (string->number 'x))
(check-error (string->number "1" 0))

(check-report)
