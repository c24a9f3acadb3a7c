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
    ;;> (make-accumulator combine state finish)
    ;;> Returns an accumulator: a procedure that replaces `state` by `(combine item state)` for each item that
    ;;> it gets, and returns `(finish state)` for an end-of-file object.
    (define (make-accumulator combine state finish)
      (expect-procedures combine finish)
      (lambda (item)
        (if (eof-object? item)
            (finish state)
            (set! state (combine item state)))))

    (define (itself state) state)

    ;;> (count-accumulator)
    ;;> Returns a procedure that counts the items that it is called with, and returns the count when given an
    ;;> end-of-file object.
    (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 itself))
    ;;> (list-accumulator)
    ;;> Returns a procedure that keeps the items that it is called with, and returns a list of them when given
    ;;> an end-of-file object.
    (define (list-accumulator) (make-accumulator cons '() reverse))
    ;;> (reverse-list-accumulator)
    ;;> Returns a procedure that keeps the items that it is called with, and returns a list of them, last
    ;;> first, when given an end-of-file object.
    (define (reverse-list-accumulator) (make-accumulator cons '() itself))
    ;;> (vector-accumulator)
    ;;> Returns a procedure that keeps the items that it is called with, and returns a vector of them when
    ;;> given an end-of-file object.
    (define (vector-accumulator) (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))
    ;;> (reverse-vector-accumulator)
    ;;> Returns a procedure that keeps the items that it is called with, and returns a vector of them, last
    ;;> first, when given an end-of-file object.
    (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))
    ;;> (sum-accumulator)
    ;;> Returns a procedure that adds up the numbers that it is called with, and returns the sum when given an
    ;;> end-of-file object.
    (define (sum-accumulator) (make-accumulator (lambda (number sum) (+ sum number)) 0 itself))
    ;;> (product-accumulator)
    ;;> Returns a procedure that multiplies the numbers that it is called with, and returns the product when
    ;;> given an end-of-file object.
    (define (product-accumulator) (make-accumulator (lambda (number product) (* product number)) 1 itself))

    ;;> (string-accumulator)
    ;;> Returns a procedure that keeps the characters that it is called with, and returns a string of them
    ;;> when given an end-of-file object.
    (define (string-accumulator)
      (make-accumulator (lambda (char chars) (check-char 'string-accumulator char) (cons char chars))
                        '()
                        (lambda (chars) (list->string (reverse chars)))))

    ;;> (bytevector-accumulator)
    ;;> Returns a procedure that keeps the bytes that it is called with, and returns a bytevector of them when
    ;;> given an end-of-file object.
    (define (bytevector-accumulator)
      (make-accumulator (lambda (byte bytes) (check-byte 'bytevector-accumulator byte) (cons byte bytes))
                        '()
                        (lambda (bytes) (apply bytevector (reverse bytes)))))

    ;;> (vector-accumulator! vector at)
    ;;> Returns a procedure that stores its items in `vector` from index `at` on, and returns `vector` when
    ;;> given an end-of-file object.
    (define (vector-accumulator! vector at)
      (check-mutable-vector #f vector)
      (filler vector-set! vector at (vector-length vector)))

    ;;> (bytevector-accumulator! bytevector at)
    ;;> Returns a procedure that stores its bytes in `bytevector` from index `at` on, and returns `bytevector`
    ;;> when given an end-of-file object.
    (define (bytevector-accumulator! bytevector at)
      (check-mutable-bytevector #f bytevector)
      (filler bytevector-u8-set! bytevector at (bytevector-length bytevector)))

    (define (filler store! sequence at length)
      (expect-range at length length)
      (make-accumulator (lambda (item index) (store! sequence index item) (+ index 1))
                        at
                        (lambda (index) sequence)))))
