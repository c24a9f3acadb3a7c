(define-library (schwa core vectors)
  (export make-vector vector vector->list vector-copy vector-copy! vector-append vector-fill!
          vector-map vector-for-each string->vector vector->string)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core lists) (schwa core sequences))
  (begin
    ;;> (make-vector length [fill])
    ;;> Returns a new vector of `length` elements, each `fill` or else 0.
    (define make-vector
      (case-lambda
        ((length) (make-vector length 0))
        ((length fill) (check-count 'make-vector length) (%make-vector length fill))))

    ;;> (vector object ...)
    ;;> Returns a new vector of the arguments.
    (define (vector . elements) (list->vector elements))

    ;;> (vector->list vector [start [end]])
    ;;> Returns a list of the elements of `vector` from `start` up to `end`.
    (define-ranged (vector->list vector) (start end (vector-length vector))
      (range->list %vector-ref vector start end))

    ;;> (vector-copy vector [start [end]])
    ;;> Returns a new vector of the elements of `vector` from `start` up to `end`.
    (define-ranged (vector-copy vector) (start end (vector-length vector))
      (%subvector vector start end))

    ;;> (vector-copy! target at source [start [end]])
    ;;> Copies the elements of `source` from `start` up to `end` into the vector `target`, beginning at the
    ;;> index `at`.
    (define-ranged (vector-copy! target at source) (start end (vector-length source))
      (check-mutable-vector 'vector-copy! target)
      (check-room 'vector-copy! at (%fx- end start) (%length target))
      (%vector-copy! target at source start end))

    ;;> (vector-fill! vector fill [start [end]])
    ;;> Stores `fill` in every element of `vector` from `start` up to `end`.
    (define-ranged (vector-fill! vector fill) (start end (vector-length vector))
      (check-mutable-vector 'vector-fill! vector)
      (%vector-fill! vector fill start end))

    ;;> (vector-append vector ...)
    ;;> Returns a new vector of the elements of each argument in turn.
    (define (vector-append . vectors)
      (let ((result (%make-vector (total-length 'vector-append check-vector vectors) 0)))
        (do ((rest vectors (%cdr rest)) (at 0 (%fx+ at (%length (%car rest)))))
            ((null? rest) result)
          (%vector-copy! result at (%car rest) 0 (%length (%car rest))))))

    ;;> (string->vector string [start [end]])
    ;;> Returns a vector of the characters of `string` from `start` up to `end`.
    (define-ranged (string->vector text) (start end (string-length text))
      (let ((vector (%make-vector (%fx- end start) 0)))
        (do ((index start (%fx+ index 1)))
            ((%fx= index end) vector)
          (%vector-set! vector (%fx- index start) (%string-ref text index)))))

    ;;> (vector->string vector [start [end]])
    ;;> Returns a string of the characters that `vector` holds from `start` up to `end`.
    (define-ranged (vector->string vector) (start end (vector-length vector))
      (let ((text (%make-string (%fx- end start) #\space)))
        (do ((index start (%fx+ index 1)))
            ((%fx= index end) text)
          (string-set! text (%fx- index start) (%vector-ref vector index)))))

    (define unfilled (cons #f #f))

    ;; A slot that is already filled means that a continuation was re-entered, and the vector may
    ;; have been returned: the work then goes on in a copy.
    (define (tabulate length element)
      (let loop ((index 0) (vector (%make-vector length unfilled)))
        (if (%fx< index length)
            (let* ((value (element index))
                   (vector (if (eq? (%vector-ref vector index) unfilled) vector (copy-filled vector index))))
              (%vector-set! vector index value)
              (loop (%fx+ index 1) vector))
            vector)))

    (define (copy-filled vector count)
      (let ((copy (%make-vector (%length vector) unfilled)))
        (%vector-copy! copy 0 vector 0 count)
        copy))

    ;;> (vector-map procedure vector1 vector2 ...)
    ;;> Returns a new vector of the results of `procedure` on the vectors' elements at each index, as far as
    ;;> the shortest goes.
    (define vector-map
      (case-lambda
        ((f vector)
         (tabulate (checked-length 'vector-map vector) (lambda (index) (f (%vector-ref vector index)))))
        ((f a b)
         (tabulate (shorter-length 'vector-map a b)
                   (lambda (index) (f (%vector-ref a index) (%vector-ref b index)))))
        ((f first . others)
         (let ((vectors (cons first others)))
           (tabulate (shortest-length 'vector-map check-vector vectors)
                     (lambda (index) (%apply f (elements-at vectors index))))))))

    (define (checked-length who vector)
      (check-vector who vector)
      (%length vector))

    (define (shorter-length who a b)
      (if (%fx< (checked-length who a) (checked-length who b)) (%length a) (%length b)))

    (define (count-to end visit)
      (do ((index 0 (%fx+ index 1)))
          ((%fx>= index end))
        (visit index)))

    ;;> (vector-for-each procedure vector1 vector2 ...)
    ;;> Calls `procedure` for its effects on the vectors' elements at each index in order, as far as the
    ;;> shortest goes.
    (define vector-for-each
      (case-lambda
        ((f vector)
         (count-to (checked-length 'vector-for-each vector) (lambda (index) (f (%vector-ref vector index)))))
        ((f a b)
         (count-to (shorter-length 'vector-for-each a b)
                   (lambda (index) (f (%vector-ref a index) (%vector-ref b index)))))
        ((f first . others)
         (let ((vectors (cons first others)))
           (count-to (shortest-length 'vector-for-each check-vector vectors)
                     (lambda (index) (%apply f (elements-at vectors index))))))))))
