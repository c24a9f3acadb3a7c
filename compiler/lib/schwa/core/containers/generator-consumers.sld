;; SRFI 158: procedures that draw a generator's items.
(define-library (schwa core containers generator-consumers)
  (export generator->list generator->reverse-list generator->vector generator->vector! generator->string
          generator-fold generator-for-each generator-map->list generator-find generator-count
          generator-any generator-every generator-unfold)
  (import (scheme base) (scheme case-lambda)
          (only (schwa core checks) check-mutable-vector)
          (schwa core containers checks)
          (only (schwa core containers generator-operations) gtake rows-of))
  (begin
    ;;> (generator-fold combine seed source1 source2 ...)
    ;;> Draws from the generators until one ends, calling `(combine item ... seed)` for each next seed, and
    ;;> returns the last.
    (define generator-fold
      (case-lambda
        ((combine seed source)
         (expect-procedures combine source)
         (let loop ((result seed))
           (let ((item (source)))
             (if (eof-object? item) result (loop (combine item result))))))
        ((combine seed first . others)
         (expect-procedure combine)
         (generator-fold (lambda (row result) (apply combine (append row (list result))))
                         seed
                         (rows-of (cons first others))))))

    (define-syntax define-collector
      (syntax-rules ()
        ((_ (name source) result)
         (define name
           (case-lambda
             ((source) result)
             ((source count) (name (gtake source count))))))))

    ;;> (generator->reverse-list source [count])
    ;;> Draws all the items of the generator `source`, or at most `count`, and returns a list of them, last
    ;;> first.
    (define-collector (generator->reverse-list source) (generator-fold cons '() source))
    ;;> (generator->list source [count])
    ;;> Draws all the items of the generator `source`, or at most `count`, and returns a list of them.
    (define-collector (generator->list source) (reverse (generator->reverse-list source)))
    ;;> (generator->vector source [count])
    ;;> Draws all the items of the generator `source`, or at most `count`, and returns a vector of them.
    (define-collector (generator->vector source) (list->vector (generator->list source)))
    ;;> (generator->string source [count])
    ;;> Draws all the characters of the generator `source`, or at most `count`, and returns a string of them.
    (define-collector (generator->string source) (list->string (generator->list source)))

    ;;> (generator->vector! vector at source)
    ;;> Stores the items of the generator `source` in `vector` from index `at`, until either ends, and returns
    ;;> how many it stored.
    (define (generator->vector! vector at source)
      (check-mutable-vector #f vector)
      (expect-range at (vector-length vector) (vector-length vector))
      (generator-fold (lambda (item count) (vector-set! vector (+ at count) item) (+ count 1))
                      0
                      (gtake source (- (vector-length vector) at))))

    ;;> (generator-for-each procedure source1 source2 ...)
    ;;> Calls `procedure` on an item from each generator, again and again until one ends.
    (define generator-for-each
      (case-lambda
        ((procedure source)
         (expect-procedure procedure)
         (generator-fold (lambda (item nothing) (procedure item) nothing) (if #f #f) source))
        ((procedure first . others)
         (expect-procedure procedure)
         (generator-for-each (lambda (row) (apply procedure row)) (rows-of (cons first others))))))

    ;;> (generator-map->list procedure source1 source2 ...)
    ;;> Calls `procedure` on an item from each generator until one ends, and returns a list of the results.
    (define (generator-map->list procedure first . others)
      (expect-procedure procedure)
      (reverse (if (null? others)
                   (generator-fold (lambda (item results) (cons (procedure item) results)) '() first)
                   (generator-fold (lambda (row results) (cons (apply procedure row) results))
                                   '()
                                   (rows-of (cons first others))))))

    ;;> (generator-find wanted? source)
    ;;> Draws from the generator `source` until an item passes `wanted?`, and returns it, or #f.
    (define (generator-find wanted? source)
      (expect-procedures wanted? source)
      (let loop ()
        (let ((item (source)))
          (cond ((eof-object? item) #f)
                ((wanted? item) item)
                (else (loop))))))

    ;;> (generator-count wanted? source)
    ;;> Draws all the items of the generator `source`, and returns how many pass `wanted?`.
    (define (generator-count wanted? source)
      (expect-procedure wanted?)
      (generator-fold (lambda (item count) (if (wanted? item) (+ count 1) count)) 0 source))

    ;;> (generator-any test source)
    ;;> Draws from the generator `source` until `test` is true of an item, and returns that result, or #f.
    (define (generator-any test source)
      (expect-procedures test source)
      (let loop ()
        (let ((item (source)))
          (and (not (eof-object? item)) (or (test item) (loop))))))

    ;;> (generator-every test source)
    ;;> Draws from the generator `source`, and returns #f as soon as `test` does. Otherwise returns its last
    ;;> result, or #t if there were no items.
    (define (generator-every test source)
      (expect-procedures test source)
      (let loop ((last #t))
        (and last
             (let ((item (source)))
               (if (eof-object? item) last (loop (test item)))))))

    ;;> (generator-unfold source unfold argument ...)
    ;;> Builds a collection of the items of the generator `source` with `unfold`, a procedure like SRFI 1's,
    ;;> which also gets each `argument`.
    (define (generator-unfold source unfold . arguments)
      (expect-procedures source unfold)
      (apply unfold eof-object? (lambda (item) item) (lambda (item) (source)) (source) arguments))))
