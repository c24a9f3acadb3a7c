;; Follows bench/peers/chez.scm, and makes Chez Scheme choose as Schwa does where R7RS leaves a choice.

;; The interpreter starts sooner than the compiler, and rearranges nothing.
(current-eval interpret)
(run-cp0 (lambda (optimize form) form))

(define (floor/ n d) (values (floor-quotient n d) (modulo n d)))
(define (truncate/ n d) (values (quotient n d) (remainder n d)))
(define (digit-value c) (and (char<=? #\0 c #\9) (- (char->integer c) 48)))
(define (bit-count i) (bitwise-bit-count (if (negative? i) (bitwise-not i) i)))
(define (first-set-bit i) (bitwise-first-bit-set i))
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

;; A numeric vector is a bytevector here, since the programs never let one out.
(define-syntax define-numeric-vectors
  (syntax-rules ()
    ((_ (make ref put! bytes load store!) ...)
     (begin (begin (define (make count) (make-bytevector (* count bytes) 0))
                   (define (ref v i) (load v (* i bytes)))
                   (define (put! v i x) (store! v (* i bytes) x)))
            ...))))
(define-numeric-vectors
  (make-s8vector s8vector-ref s8vector-set! 1 bytevector-s8-ref bytevector-s8-set!)
  (make-u16vector u16vector-ref u16vector-set! 2 bytevector-u16-native-ref bytevector-u16-native-set!)
  (make-s16vector s16vector-ref s16vector-set! 2 bytevector-s16-native-ref bytevector-s16-native-set!)
  (make-u32vector u32vector-ref u32vector-set! 4 bytevector-u32-native-ref bytevector-u32-native-set!)
  (make-s32vector s32vector-ref s32vector-set! 4 bytevector-s32-native-ref bytevector-s32-native-set!)
  (make-u64vector u64vector-ref u64vector-set! 8 bytevector-u64-native-ref bytevector-u64-native-set!)
  (make-s64vector s64vector-ref s64vector-set! 8 bytevector-s64-native-ref bytevector-s64-native-set!)
  (make-f32vector f32vector-ref f32vector-set! 4 bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
  (make-f64vector f64vector-ref f64vector-set! 8 bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!))
