;; Sorting and merging. Every sequence is sorted as a fresh vector, by a stable merge sort, so a
;; comparison that fails or changes the sequence leaves it whole.
(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (scheme base) (scheme case-lambda)
          (only (schwa primitives)
                %fx+ %fx- %fx< %fx<= %fx= %fxshr %length %vector-ref %vector-set! %vector-copy!
                %sort-numbers!)
          (only (schwa core checks)
                mismatch-as check-list check-procedure
                check-mutable-bytevector check-mutable-string check-mutable-vector))
  (begin
    (define longest-insertion-sort 5)
    (define shortest-radix-sort 128)

    (define (sort-vector! vector less?)
      (sort-into! (vector-copy vector) vector 0 (%length vector) less?))

    ;; The two vectors hold the same elements in the range. Sorts them in `to`, spoiling `from`.
    (define (sort-into! from to start end less?)
      (if (%fx<= (%fx- end start) longest-insertion-sort)
          (insertion-sort! to start end less?)
          (let ((middle (%fxshr (%fx+ start end) 1)))
            (sort-into! to from start middle less?)
            (sort-into! to from middle end less?)
            (if (less? (%vector-ref from middle) (%vector-ref from (%fx- middle 1)))
                (merge-into! from to start middle end less?)
                (%vector-copy! to start from start end)))))

    (define (insertion-sort! vector start end less?)
      (do ((next (%fx+ start 1) (%fx+ next 1)))
          ((%fx<= end next))
        (let ((element (%vector-ref vector next)))
          (let shift ((gap next))
            (if (and (%fx< start gap) (less? element (%vector-ref vector (%fx- gap 1))))
                (begin (%vector-set! vector gap (%vector-ref vector (%fx- gap 1)))
                       (shift (%fx- gap 1)))
                (%vector-set! vector gap element))))))

    (define (merge-into! from to start middle end less?)
      (let next ((left start) (right middle))
        (let ((a (%vector-ref from left)) (b (%vector-ref from right)) (at (%fx+ left (%fx- right middle))))
          (cond ((less? b a)
                 (%vector-set! to at b)
                 (if (%fx= (%fx+ right 1) end)
                     (%vector-copy! to (%fx+ at 1) from left middle)
                     (next left (%fx+ right 1))))
                (else
                 (%vector-set! to at a)
                 (if (%fx= (%fx+ left 1) middle)
                     (%vector-copy! to (%fx+ at 1) from right end)
                     (next (%fx+ left 1) right)))))))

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
        (unless (and (%fx<= shortest-radix-sort (%length vector))
                     (or (eq? less? <) (eq? less? >))
                     (%sort-numbers! vector (eq? less? >)))
          (sort-vector! vector less?))
        vector))

    (define (sorted-elements-by who sequence less? key)
      (check-procedure who key)
      (let ((keyed (vector-map (lambda (element) (cons (key element) element)) (elements who sequence))))
        (check-procedure who less?)
        (sort-vector! keyed (lambda (a b) (less? (car a) (car b))))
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

    (define sort
      (case-lambda
        ((sequence less?) (like sequence (sorted-elements 'sort sequence less?)))
        ((sequence less? key) (like sequence (sorted-elements-by 'sort sequence less? key)))))

    (define sort!
      (case-lambda
        ((sequence less?) (refill! sequence (sorted-elements 'sort! sequence less?)))
        ((sequence less? key) (refill! sequence (sorted-elements-by 'sort! sequence less? key)))))

    (define (itself x) x)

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

    ;; `prepare` gives the list whose pairs may be relinked.
    (define (merge-lists who a b less? key prepare)
      (check-list who a)
      (check-list who b)
      (check-procedure who less?)
      (check-procedure who key)
      (let ((a (prepare a)) (b (prepare b)) (head (cons #f '())))
        (cond ((null? a) b)
              ((null? b) a)
              (else
               (let next ((last head) (a a) (a-key (key (car a))) (b b) (b-key (key (car b))))
                 (cond ((less? b-key a-key)
                        (set-cdr! last b)
                        (if (null? (cdr b)) (set-cdr! b a) (next b a a-key (cdr b) (key (cadr b)))))
                       (else
                        (set-cdr! last a)
                        (if (null? (cdr a)) (set-cdr! a b) (next a (cdr a) (key (cadr a)) b b-key)))))
               (cdr head)))))

    (define merge
      (case-lambda
        ((a b less?) (merge a b less? itself))
        ((a b less? key) (merge-lists 'merge a b less? key list-copy))))

    (define merge!
      (case-lambda
        ((a b less?) (merge! a b less? itself))
        ((a b less? key) (merge-lists 'merge! a b less? key itself))))))
