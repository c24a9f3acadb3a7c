;; Lazy sequences: lists whose last cdr may be a generator of the rest.
(define-library (srfi 127)
  (export lseq? generator->lseq lseq-car lseq-first lseq-cdr lseq-rest lseq->generator lseq=? lseq-drop
          lseq-ref lseq-take lseq-length lseq-realize lseq-append lseq-zip lseq-map lseq-for-each
          lseq-filter lseq-remove lseq-take-while lseq-drop-while lseq-find-tail lseq-find lseq-any
          lseq-every lseq-index lseq-member lseq-memq lseq-memv)
  (import (scheme base) (scheme case-lambda) (srfi 158)
          (only (schwa core checks) circular?)
          (schwa core containers checks))
  (begin
    ;; Whether the object is a list, or one that ends in a procedure.
    (define (lseq? object)
      (and (not (circular? object))
           (let loop ((rest object))
             (if (pair? rest)
                 (or (procedure? (cdr rest)) (loop (cdr rest)))
                 (null? rest)))))

    ;; A lazy sequence of what the generator gives.
    (define (generator->lseq source)
      (expect-procedure source)
      (let ((item (source)))
        (if (eof-object? item) '() (cons item source))))

    (define (has-more? lseq)
      (expect (or (pair? lseq) (null? lseq)) "expected a lazy sequence" lseq)
      (pair? lseq))

    ;; The first element.
    (define (lseq-car lseq) (car lseq))
    ;; The same as `lseq-car`.
    (define (lseq-first lseq) (car lseq))

    ;; The sequence after its first element.
    (define (lseq-cdr lseq)
      (when (procedure? (cdr lseq))
        (set-cdr! lseq (generator->lseq (cdr lseq))))
      (cdr lseq))

    ;; The same as `lseq-cdr`.
    (define (lseq-rest lseq) (lseq-cdr lseq))

    ;; A generator of the elements, which realizes each only when asked for it.
    (define (lseq->generator lseq)
      (has-more? lseq)
      (let ((last (cons #f lseq)))
        (lambda ()
          (let ((next (lseq-cdr last)))
            (cond ((has-more? next) (set! last next) (car next))
                  (else (eof-object)))))))

    ;; Whether the sequences have equal elements.
    (define (lseq=? same? a b)
      (expect-procedure same?)
      (let loop ((a a) (b b))
        (if (and (has-more? a) (has-more? b))
            (and (same? (car a) (car b)) (loop (lseq-cdr a) (lseq-cdr b)))
            (not (or (has-more? a) (has-more? b))))))

    ;; The sequence after its first `count` elements.
    (define (lseq-drop lseq count)
      (expect-count count)
      (let loop ((rest lseq) (left count))
        (cond ((= left 0) rest)
              ((has-more? rest) (loop (lseq-cdr rest) (- left 1)))
              (else (refuse "the sequence has too few elements" count)))))

    ;; The element at the index.
    (define (lseq-ref lseq index)
      (let ((rest (lseq-drop lseq index)))
        (if (has-more? rest) (car rest) (refuse "the sequence ends before this index" index))))

    ;; A lazy sequence of the first `count` elements.
    (define (lseq-take lseq count)
      (let ((source (lseq->generator lseq)))
        (define (next)
          (let ((item (source)))
            (if (eof-object? item) (refuse "the sequence has too few elements" count) item)))
        (generator->lseq (gtake next count))))

    ;; The number of elements.
    (define (lseq-length lseq)
      (when (circular? lseq) (refuse "the sequence is circular"))
      (do ((rest lseq (lseq-cdr rest)) (count 0 (+ count 1)))
          ((not (has-more? rest)) count)))

    ;; The sequence, having made it an ordinary list.
    (define (lseq-realize lseq) (lseq-length lseq) lseq)

    (define (generators-of first others) (map lseq->generator (cons first others)))

    ;; A lazy sequence of the elements of each sequence in turn.
    (define (lseq-append . lseqs) (generator->lseq (apply gappend (map lseq->generator lseqs))))
    ;; A lazy sequence of lists, each with an element from every sequence.
    (define (lseq-zip first . others) (apply lseq-map list first others))

    ;; A lazy sequence of the procedure's results on the elements of the sequences.
    (define (lseq-map procedure first . others)
      (generator->lseq (apply gmap procedure (generators-of first others))))

    ;; Calls the procedure on the elements of the sequences.
    (define (lseq-for-each procedure first . others)
      (apply generator-for-each procedure (generators-of first others)))

    ;; A lazy sequence of the elements that satisfy the predicate.
    (define (lseq-filter keep? lseq) (generator->lseq (gfilter keep? (lseq->generator lseq))))
    ;; A lazy sequence of the elements that do not satisfy the predicate.
    (define (lseq-remove drop? lseq) (generator->lseq (gremove drop? (lseq->generator lseq))))
    ;; A lazy sequence of the elements before the first that fails the predicate.
    (define (lseq-take-while keep? lseq) (generator->lseq (gtake-while keep? (lseq->generator lseq))))

    ;; The sequence from its first element that fails the predicate.
    (define (lseq-drop-while drop? lseq)
      (expect-procedure drop?)
      (let loop ((rest lseq))
        (if (and (has-more? rest) (drop? (car rest))) (loop (lseq-cdr rest)) rest)))

    ;; The sequence from its first element that satisfies the predicate, or #f.
    (define (lseq-find-tail wanted? lseq)
      (expect-procedure wanted?)
      (let ((rest (lseq-drop-while (lambda (item) (not (wanted? item))) lseq)))
        (and (pair? rest) rest)))

    ;; The first element that satisfies the predicate, or #f.
    (define (lseq-find wanted? lseq)
      (let ((rest (lseq-find-tail wanted? lseq))) (and rest (car rest))))

    ;; Calls (search test items), with the elements of several sequences in rows.
    (define (search-rows search test first others)
      (expect-procedure test)
      (if (null? others)
          (search test (lseq->generator first))
          (search (lambda (row) (apply test row)) (apply gmap list (generators-of first others)))))

    ;; The predicate's first true result on the elements of the sequences, or #f.
    (define (lseq-any test first . others) (search-rows generator-any test first others))
    ;; The predicate's last result on the elements of the sequences if every one is true, or #f.
    (define (lseq-every test first . others) (search-rows generator-every test first others))

    ;; The index of the first elements that satisfy the predicate, or #f.
    (define (lseq-index test first . others)
      (define (index-of test items)
        (let ((index -1))
          (generator-any (lambda (item) (set! index (+ index 1)) (and (test item) index)) items)))
      (search-rows index-of test first others))

    (define steps-before-cycle-check 10000)

    ;; The sequence from its first element that is the same as this one, or #f.
    (define lseq-member
      (case-lambda
        ((wanted lseq) (lseq-member wanted lseq equal?))
        ((wanted lseq same?)
         (expect-procedure same?)
         (let loop ((rest lseq) (steps 0))
           (cond ((not (has-more? rest)) #f)
                 ((and (= steps steps-before-cycle-check) (circular? rest)) (member wanted rest same?))
                 ((same? wanted (car rest)) rest)
                 (else (loop (lseq-cdr rest) (+ steps 1))))))))

    ;; Like `lseq-member`, with `eq?`.
    (define (lseq-memq wanted lseq) (lseq-member wanted lseq eq?))
    ;; Like `lseq-member`, with `eqv?`.
    (define (lseq-memv wanted lseq) (lseq-member wanted lseq eqv?))))
