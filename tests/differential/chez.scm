;; Follows bench/peers/chez.scm, and makes Chez Scheme choose as Schwa does where R7RS leaves a choice.

;; The interpreter starts sooner than the compiler, and rearranges nothing.
(current-eval interpret)
(run-cp0 (lambda (optimize form) form))

(define (arithmetic-shift i count) (ash i count))
(define (floor/ n d) (values (floor-quotient n d) (modulo n d)))
(define (truncate/ n d) (values (quotient n d) (remainder n d)))
(define (digit-value c) (and (char<=? #\0 c #\9) (- (char->integer c) 48)))
(define (bit-set? index i) (bitwise-bit-set? i index))

(define (map f items)
  (if (null? items) '() (let ((first (f (car items)))) (cons first (map f (cdr items))))))
(define (vector-map f items) (list->vector (map f (vector->list items))))

;; An exact zero beside a flonum counts as a flonum.
(define (contagious operate)
  (define (beside other x) (if (and (eq? x 0) (flonum? other)) 0.0 x))
  (define (combine a b) (operate (beside b a) (beside a b)))
  (case-lambda
    ((a b) (combine a b))
    ((a b . more) (fold-left combine (combine a b) more))
    (few (apply operate few))))
(define + (contagious #%+))
(define - (contagious #%-))
(define * (contagious #%*))
(define /
  (let ((divide (contagious #%/)))
    (case-lambda
      ((a) (/ 1 a))
      ((a b) (if (eq? b 0) (error "division by zero" a) (divide a b))))))

;; Keeps the sign of a zero.
(define (round x) (if (and (flonum? x) (fl<= (flabs x) 0.5)) (fl* 0.0 x) (#%round x)))

(define (fixnum? x) (and (#%fixnum? x) (<= -140737488355328 x 140737488355327)))
(define (on-fixnums operate)
  (define (checked x) (if (fixnum? x) x (error "expected a fixnum" x)))
  (lambda (a b) (checked (operate (checked a) (checked b)))))
(define fx+ (on-fixnums +))
(define fx- (on-fixnums -))
(define fx* (on-fixnums *))
