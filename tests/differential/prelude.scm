;; What the generated programs call. Each prints one line: its name, its result and a digest of what
;; it noted on the way.

(define-record-type cell
  (make-cell count weight items) cell?
  (count cell-count set-cell-count!)
  (weight cell-weight set-cell-weight!)
  (items cell-items set-cell-items!))

(define setting (make-parameter 0))
(define the-vector (make-vector 3 5))
(define the-bytes (make-bytevector 4 5))
(define the-cell (make-cell 5 5.0 '()))

;; Gives back its argument, of which the compiler then knows nothing.
(define hiding-place (vector #f))
(define (opaque x) (vector-fill! hiding-place x) (vector-ref hiding-place 0))

(define (clip items) (if (> (length items) 6) (list-tail items (- (length items) 6)) items))
(define (clip-text text) (if (> (string-length text) 12) (substring text 0 12) text))

;; The value in a form that every implementation writes alike.
(define (portable x)
  (cond ((pair? x) (cons (portable (car x)) (portable (cdr x))))
        ((vector? x) (cons 'vector (vector->list x)))
        ((bytevector? x) (list 'bytes (bytevector-u8-ref x 0) (bytevector-u8-ref x 2) (bytevector-u8-ref x 3)))
        ((string? x) (cons 'string (map char->integer (string->list x))))
        ((cell? x) (portable (list 'cell (cell-count x) (cell-weight x) (cell-items x))))
        ((char? x) (list 'char (char->integer x)))
        ((eof-object? x) 'eof)
        ((procedure? x) 'procedure)
        ((not (and (number? x) (inexact? x))) x)
        ((not (= x x)) 'nan)
        ((eqv? x -0.0) 'negative-zero)
        ((< -inf.0 x +inf.0) (list 'flonum (exact x)))
        (else (list 'infinity (< x 0)))))

(define noted 0)

(define (digest! x)
  (cond ((pair? x) (digest! (car x)) (digest! (cdr x)))
        ((symbol? x) (digest! (string-length (symbol->string x))))
        ((exact-integer? x) (set! noted (modulo (+ (* noted 31) x 1) 1000000007)))
        ((number? x) (digest! (numerator x)) (digest! (denominator x)))
        (else (digest! (if x 1 2)))))

(define (note! x) (digest! (portable x)))

(define (reset!)
  (set! noted 0)
  (vector-fill! the-vector 5)
  (do ((i 0 (+ i 1))) ((= i 4)) (bytevector-u8-set! the-bytes i 5))
  (set-cell-count! the-cell 5)
  (set-cell-weight! the-cell 5.0)
  (set-cell-items! the-cell '()))

(define (report name program)
  (let ((result (guard (raised ((or (number? raised) (symbol? raised)) (list 'raised raised))
                               (else 'failed))
                  (portable (program)))))
    (write (list name result noted))
    (newline)
    (reset!)))
