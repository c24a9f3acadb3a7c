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
    ;;> (lseq? object)
    ;;> Tells whether `object` is a lazy sequence: a list, or a chain of pairs that ends in a generator of the
    ;;> rest.
    (define (lseq? object)
      (and (not (circular? object))
           (let loop ((rest object))
             (if (pair? rest)
                 (or (procedure? (cdr rest)) (loop (cdr rest)))
                 (null? rest)))))

    ;;> (generator->lseq source)
    ;;> Returns a lazy sequence of the items of the generator `source`. Only the first is taken at once.
    (define (generator->lseq source)
      (expect-procedure source)
      (let ((item (source)))
        (if (eof-object? item) '() (cons item source))))

    (define (has-more? lseq)
      (expect (or (pair? lseq) (null? lseq)) "expected a lazy sequence" lseq)
      (pair? lseq))

    ;;> (lseq-car lseq)
    ;;> Returns the first element of the lazy sequence `lseq`.
    (define (lseq-car lseq) (car lseq))
    ;;> (lseq-first lseq)
    ;;> Returns the first element of the lazy sequence `lseq`, just as `lseq-car` does.
    (define (lseq-first lseq) (car lseq))

    ;;> (lseq-cdr lseq)
    ;;> Returns `lseq` without its first element, generating the second if that has not yet been done.
    (define (lseq-cdr lseq)
      (when (procedure? (cdr lseq))
        (set-cdr! lseq (generator->lseq (cdr lseq))))
      (cdr lseq))

    ;;> (lseq-rest lseq)
    ;;> Returns `lseq` without its first element, generating the second if need be, just as `lseq-cdr` does.
    (define (lseq-rest lseq) (lseq-cdr lseq))

    ;;> (lseq->generator lseq)
    ;;> Returns a generator of the elements of `lseq`, which computes each only when asked for it.
    (define (lseq->generator lseq)
      (has-more? lseq)
      (let ((last (cons #f lseq)))
        (lambda ()
          (let ((next (lseq-cdr last)))
            (cond ((has-more? next) (set! last next) (car next))
                  (else (eof-object)))))))

    ;;> (lseq=? same? a b)
    ;;> Tells whether the lazy sequences `a` and `b` have one length, and elements that are equal by `same?`.
    (define (lseq=? same? a b)
      (expect-procedure same?)
      (let loop ((a a) (b b))
        (if (and (has-more? a) (has-more? b))
            (and (same? (car a) (car b)) (loop (lseq-cdr a) (lseq-cdr b)))
            (not (or (has-more? a) (has-more? b))))))

    ;;> (lseq-drop lseq count)
    ;;> Returns what follows the first `count` elements of the lazy sequence `lseq`.
    (define (lseq-drop lseq count)
      (expect-count count)
      (let loop ((rest lseq) (left count))
        (cond ((= left 0) rest)
              ((has-more? rest) (loop (lseq-cdr rest) (- left 1)))
              (else (refuse "the sequence has too few elements" count)))))

    ;;> (lseq-ref lseq index)
    ;;> Returns the element at `index` of `lseq`, counting from 0, and generates those up to it.
    (define (lseq-ref lseq index)
      (let ((rest (lseq-drop lseq index)))
        (if (has-more? rest) (car rest) (refuse "the sequence ends before this index" index))))

    ;;> (lseq-take lseq count)
    ;;> Returns a lazy sequence of the first `count` elements of `lseq`, which must have that many.
    (define (lseq-take lseq count)
      (let ((source (lseq->generator lseq)))
        (define (next)
          (let ((item (source)))
            (if (eof-object? item) (refuse "the sequence has too few elements" count) item)))
        (generator->lseq (gtake next count))))

    ;;> (lseq-length lseq)
    ;;> Generates all the elements of `lseq`, and returns how many there are.
    (define (lseq-length lseq)
      (when (circular? lseq) (refuse "the sequence is circular"))
      (do ((rest lseq (lseq-cdr rest)) (count 0 (+ count 1)))
          ((not (has-more? rest)) count)))

    ;;> (lseq-realize lseq)
    ;;> Generates all the elements of `lseq`, and returns it, now an ordinary list.
    (define (lseq-realize lseq) (lseq-length lseq) lseq)

    (define (generators-of first others) (map lseq->generator (cons first others)))

    ;;> (lseq-append lseq ...)
    ;;> Returns a lazy sequence of the elements of each `lseq` in turn.
    (define (lseq-append . lseqs) (generator->lseq (apply gappend (map lseq->generator lseqs))))
    ;;> (lseq-zip lseq1 lseq2 ...)
    ;;> Returns a lazy sequence of lists, each with one element from every argument, as long as the shortest.
    (define (lseq-zip first . others) (apply lseq-map list first others))

    ;;> (lseq-map procedure lseq1 lseq2 ...)
    ;;> Returns a lazy sequence of the results of `procedure` on the elements of the sequences, as long as the
    ;;> shortest.
    (define (lseq-map procedure first . others)
      (generator->lseq (apply gmap procedure (generators-of first others))))

    ;;> (lseq-for-each procedure lseq1 lseq2 ...)
    ;;> Calls `procedure` on the elements of the lazy sequences, in order, until the shortest ends.
    (define (lseq-for-each procedure first . others)
      (apply generator-for-each procedure (generators-of first others)))

    ;;> (lseq-filter keep? lseq)
    ;;> Returns a lazy sequence of the elements of `lseq` that pass `keep?`.
    (define (lseq-filter keep? lseq) (generator->lseq (gfilter keep? (lseq->generator lseq))))
    ;;> (lseq-remove drop? lseq)
    ;;> Returns a lazy sequence of the elements of `lseq` that fail `drop?`.
    (define (lseq-remove drop? lseq) (generator->lseq (gremove drop? (lseq->generator lseq))))
    ;;> (lseq-take-while keep? lseq)
    ;;> Returns a lazy sequence of the elements of `lseq` before the first that fails `keep?`.
    (define (lseq-take-while keep? lseq) (generator->lseq (gtake-while keep? (lseq->generator lseq))))

    ;;> (lseq-drop-while drop? lseq)
    ;;> Returns the rest of `lseq` from the first element that fails `drop?`.
    (define (lseq-drop-while drop? lseq)
      (expect-procedure drop?)
      (let loop ((rest lseq))
        (if (and (has-more? rest) (drop? (car rest))) (loop (lseq-cdr rest)) rest)))

    ;;> (lseq-find-tail wanted? lseq)
    ;;> Returns the rest of `lseq` from the first element that passes `wanted?`, or #f.
    (define (lseq-find-tail wanted? lseq)
      (expect-procedure wanted?)
      (let ((rest (lseq-drop-while (lambda (item) (not (wanted? item))) lseq)))
        (and (pair? rest) rest)))

    ;;> (lseq-find wanted? lseq)
    ;;> Returns the first element of `lseq` that passes `wanted?`, or #f.
    (define (lseq-find wanted? lseq)
      (let ((rest (lseq-find-tail wanted? lseq))) (and rest (car rest))))

    ;; Calls (search test items), with the elements of several sequences in rows.
    (define (search-rows search test first others)
      (expect-procedure test)
      (if (null? others)
          (search test (lseq->generator first))
          (search (lambda (row) (apply test row)) (apply gmap list (generators-of first others)))))

    ;;> (lseq-any test lseq1 lseq2 ...)
    ;;> Returns the first true result of `test` on the elements of the lazy sequences, or #f.
    (define (lseq-any test first . others) (search-rows generator-any test first others))
    ;;> (lseq-every test lseq1 lseq2 ...)
    ;;> Returns #f as soon as `test` does on the elements of the lazy sequences, and otherwise its last
    ;;> result, or #t if there were none.
    (define (lseq-every test first . others) (search-rows generator-every test first others))

    ;;> (lseq-index test lseq1 lseq2 ...)
    ;;> Returns the first index at which the elements of the lazy sequences pass `test`, or #f.
    (define (lseq-index test first . others)
      (define (index-of test items)
        (let ((index -1))
          (generator-any (lambda (item) (set! index (+ index 1)) (and (test item) index)) items)))
      (search-rows index-of test first others))

    (define steps-before-cycle-check 10000)

    ;;> (lseq-member wanted lseq [same?])
    ;;> Returns the rest of `lseq` from the first element that equals `wanted` by `same?`, by default
    ;;> `equal?`; or #f.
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

    ;;> (lseq-memq wanted lseq)
    ;;> Returns the rest of `lseq` from the first element that is `eq?` to `wanted`, or #f.
    (define (lseq-memq wanted lseq) (lseq-member wanted lseq eq?))
    ;;> (lseq-memv wanted lseq)
    ;;> Returns the rest of `lseq` from the first element that is `eqv?` to `wanted`, or #f.
    (define (lseq-memv wanted lseq) (lseq-member wanted lseq eqv?))))
