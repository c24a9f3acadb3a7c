(define lines
  (do ((i 0 (+ i 1))
       (lines '()
              (cons (string-append "2031-" (number->string (+ 10 (remainder i 3)))
                                   "-17 the server   answered user"
                                   (number->string i) (if (even? i) "@example.org" " at home") " with status "
                                   (if (= (remainder i 7) 0) "timeout" "fine") " after "
                                   (number->string (remainder (* i 37) 1000)) " ms")
                    lines)))
      ((= i 40000) lines)))

(define (total measure)
  (do ((rest lines (cdr rest)) (sum 0 (+ sum (measure (car rest))))) ((null? rest) sum)))
