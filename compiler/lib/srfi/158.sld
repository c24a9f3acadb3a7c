;; Generators and accumulators.
(define-library (srfi 158)
  (export make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (re-export (schwa core containers generator-sources)
             (except (schwa core containers generator-operations) rows-of)
             (schwa core containers generator-consumers))
  (import (scheme base)
          (only (schwa core checks) check-byte check-char check-mutable-bytevector check-mutable-vector)
          (schwa core containers checks))
  (begin
    ;; An accumulator that folds `combine` over its items, and at end of file finishes the state.
    (define (make-accumulator combine state finish)
      (expect-procedures combine finish)
      (lambda (item)
        (if (eof-object? item)
            (finish state)
            (set! state (combine item state)))))

    (define (itself state) state)

    ;; An accumulator of the number of items.
    (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 itself))
    ;; An accumulator of a list.
    (define (list-accumulator) (make-accumulator cons '() reverse))
    ;; An accumulator of a list, last item first.
    (define (reverse-list-accumulator) (make-accumulator cons '() itself))
    ;; An accumulator of a vector.
    (define (vector-accumulator) (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))
    ;; An accumulator of a vector, last item first.
    (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))
    ;; An accumulator of a sum.
    (define (sum-accumulator) (make-accumulator (lambda (number sum) (+ sum number)) 0 itself))
    ;; An accumulator of a product.
    (define (product-accumulator) (make-accumulator (lambda (number product) (* product number)) 1 itself))

    ;; An accumulator of a string.
    (define (string-accumulator)
      (make-accumulator (lambda (char chars) (check-char 'string-accumulator char) (cons char chars))
                        '()
                        (lambda (chars) (list->string (reverse chars)))))

    ;; An accumulator of a bytevector.
    (define (bytevector-accumulator)
      (make-accumulator (lambda (byte bytes) (check-byte 'bytevector-accumulator byte) (cons byte bytes))
                        '()
                        (lambda (bytes) (apply bytevector (reverse bytes)))))

    ;; An accumulator that stores its items in the vector, from index `at`.
    (define (vector-accumulator! vector at)
      (check-mutable-vector #f vector)
      (filler vector-set! vector at (vector-length vector)))

    ;; An accumulator that stores its bytes in the bytevector, from index `at`.
    (define (bytevector-accumulator! bytevector at)
      (check-mutable-bytevector #f bytevector)
      (filler bytevector-u8-set! bytevector at (bytevector-length bytevector)))

    (define (filler store! sequence at length)
      (expect-range at length length)
      (make-accumulator (lambda (item index) (store! sequence index item) (+ index 1))
                        at
                        (lambda (index) sequence)))))
