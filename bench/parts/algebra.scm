(define (derive e)
  (match e
    ('x 1)
    ((or (? number?) (? symbol?)) 0)
    (('+ terms ...) (cons '+ (map derive terms)))
    (('* a b) `(+ (* ,(derive a) ,b) (* ,a ,(derive b))))
    (('square a) `(* 2 (* ,a ,(derive a))))))

(define (tidy e)
  (match e
    (('+ (? number? terms) ...) (apply + terms))
    ((or ('+ 0 a) ('+ a 0) ('* 1 a) ('* a 1)) a)
    ((or ('* 0 _) ('* _ 0)) 0)
    (('* (? number? a) (? number? b)) (* a b))
    (('* a a) `(square ,a))
    (_ e)))

(define (simplify e)
  (match e
    ((operator operands ...) (tidy (cons operator (map simplify operands))))
    (_ e)))

(define (evaluate e x)
  (match e
    ('x x)
    (('+) 0)
    (('+ first . rest) (+ (evaluate first x) (evaluate (cons '+ rest) x)))
    (('* a b) (* (evaluate a x) (evaluate b x)))
    (('square a) (let ((n (evaluate a x))) (* n n)))
    (n n)))

(define formula '(+ (* 3 (* x x)) (square (+ x 1 (* x 2))) (* (+ x 5) (* x (+ 2 3))) 7))

(define (run)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (evaluate (simplify (derive formula)) (remainder i 10)))))
      ((= i 200000) sum)))
