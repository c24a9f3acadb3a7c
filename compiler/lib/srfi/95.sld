;; Sorting and merging. Every sequence is sorted as a fresh vector, by a stable merge sort, so a
;; comparison that fails or changes the sequence leaves it whole.
(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (scheme base) (scheme case-lambda)
          (only (schwa primitives) %fx+ %fx< %fx= %length %vector-ref %vector-set! %vector-copy!)
          (schwa core srfi sorting)
          (only (schwa core checks)
                mismatch-as check-list check-procedure
                check-mutable-bytevector check-mutable-string check-mutable-vector))
  (begin
    (define (elements who sequence)
      (cond ((or (pair? sequence) (null? sequence)) (check-list who sequence) (list->vector sequence))
            ((vector? sequence) (vector-copy sequence))
            ((string? sequence) (string->vector sequence))
            ((bytevector? sequence)
             (let ((vector (make-vector (bytevector-length sequence) 0)))
               (do ((i 0 (%fx+ i 1))) ((%fx= i (%length vector)) vector)
                 (%vector-set! vector i (bytevector-u8-ref sequence i)))))
            ((procedure? sequence) (mismatch-as who "expected the sequence first, then the comparison" sequence))
            (else (mismatch-as who "expected a list, vector, string or bytevector" sequence))))

    (define (sorted-elements who sequence less?)
      (let ((vector (elements who sequence)))
        (check-procedure who less?)
        (sort-fresh-vector! vector less?)
        vector))

    (define (sorted-elements-by who sequence less? key)
      (check-procedure who key)
      (let ((keyed (vector-map (lambda (element) (cons (key element) element)) (elements who sequence))))
        (check-procedure who less?)
        (merge-sort! keyed (lambda (a b) (less? (car a) (car b))))
        (vector-map cdr keyed)))

    (define (like sequence vector)
      (cond ((vector? sequence) vector)
            ((string? sequence) (vector->string vector))
            ((bytevector? sequence) (refill! (make-bytevector (%length vector)) vector))
            (else (vector->list vector))))

    (define (refill! sequence vector)
      (define (each store!)
        (do ((i 0 (%fx+ i 1))) ((%fx= i (%length vector))) (store! sequence i (%vector-ref vector i))))
      (cond ((vector? sequence)
             (check-mutable-vector 'sort! sequence)
             (%vector-copy! sequence 0 vector 0 (%length vector)))
            ((string? sequence) (check-mutable-string 'sort! sequence) (each string-set!))
            ((bytevector? sequence) (check-mutable-bytevector 'sort! sequence) (each bytevector-u8-set!))
            (else (do ((i 0 (%fx+ i 1)) (pair sequence (cdr pair))) ((%fx= i (%length vector)))
                    (set-car! pair (%vector-ref vector i)))))
      sequence)

    ;;> (sort sequence less? [key])
    ;;> Returns a sorted copy of the list, vector, string or bytevector `sequence`, comparing elements, or
    ;;> `key` of them, with `less?`; ties keep their order.
    (define sort
      (case-lambda
        ((sequence less?) (like sequence (sorted-elements 'sort sequence less?)))
        ((sequence less? key) (like sequence (sorted-elements-by 'sort sequence less? key)))))

    ;;> (sort! sequence less? [key])
    ;;> Sorts the list, vector, string or bytevector `sequence` in place, comparing elements, or `key` of
    ;;> them, with `less?`, and returns it.
    (define sort!
      (case-lambda
        ((sequence less?) (refill! sequence (sorted-elements 'sort! sequence less?)))
        ((sequence less? key) (refill! sequence (sorted-elements-by 'sort! sequence less? key)))))

    (define (itself x) x)

    ;;> (sorted? sequence less? [key])
    ;;> Tests whether no element of `sequence`, or `key` of it, is `less?` than the one before.
    (define sorted?
      (case-lambda
        ((sequence less?) (sorted? sequence less? itself))
        ((sequence less? key)
         (let ((vector (if (vector? sequence) sequence (elements 'sorted? sequence))))
           (check-procedure 'sorted? less?)
           (check-procedure 'sorted? key)
           (or (%fx< (%length vector) 2)
               (let next ((i 1) (previous (key (%vector-ref vector 0))))
                 (or (%fx= i (%length vector))
                     (let ((this (key (%vector-ref vector i))))
                       (and (not (less? this previous)) (next (%fx+ i 1) this))))))))))

    ;;> (merge a b less? [key])
    ;;> Returns a sorted list of the elements of the lists `a` and `b`, which are each sorted by `less?`
    ;;> already.
    (define merge
      (case-lambda
        ((a b less?) (merge a b less? itself))
        ((a b less? key) (merge-lists 'merge a b less? key list-copy))))

    ;;> (merge! a b less? [key])
    ;;> Merges the lists `a` and `b`, each sorted by `less?`, into one sorted list by reusing their pairs.
    (define merge!
      (case-lambda
        ((a b less?) (merge! a b less? itself))
        ((a b less? key) (merge-lists 'merge! a b less? key itself))))))
