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
    ;; Folds the procedure over the items of the sources, as `fold` does over lists.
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

    ;; A list of the items, or of at most `count` of them, last first.
    (define-collector (generator->reverse-list source) (generator-fold cons '() source))
    ;; A list of the items, or of at most `count` of them.
    (define-collector (generator->list source) (reverse (generator->reverse-list source)))
    ;; A vector of the items, or of at most `count` of them.
    (define-collector (generator->vector source) (list->vector (generator->list source)))
    ;; A string of the characters, or of at most `count` of them.
    (define-collector (generator->string source) (list->string (generator->list source)))

    ;; Stores items in the vector from index `at` until it is full, and gives their number.
    (define (generator->vector! vector at source)
      (check-mutable-vector #f vector)
      (expect-range at (vector-length vector) (vector-length vector))
      (generator-fold (lambda (item count) (vector-set! vector (+ at count) item) (+ count 1))
                      0
                      (gtake source (- (vector-length vector) at))))

    ;; Calls the procedure on the items of the sources.
    (define generator-for-each
      (case-lambda
        ((procedure source)
         (expect-procedure procedure)
         (generator-fold (lambda (item nothing) (procedure item) nothing) (if #f #f) source))
        ((procedure first . others)
         (expect-procedure procedure)
         (generator-for-each (lambda (row) (apply procedure row)) (rows-of (cons first others))))))

    ;; A list of the procedure's results on the items of the sources.
    (define (generator-map->list procedure first . others)
      (expect-procedure procedure)
      (reverse (if (null? others)
                   (generator-fold (lambda (item results) (cons (procedure item) results)) '() first)
                   (generator-fold (lambda (row results) (cons (apply procedure row) results))
                                   '()
                                   (rows-of (cons first others))))))

    ;; The first item that satisfies the predicate, or #f.
    (define (generator-find wanted? source)
      (expect-procedures wanted? source)
      (let loop ()
        (let ((item (source)))
          (cond ((eof-object? item) #f)
                ((wanted? item) item)
                (else (loop))))))

    ;; How many items satisfy the predicate.
    (define (generator-count wanted? source)
      (expect-procedure wanted?)
      (generator-fold (lambda (item count) (if (wanted? item) (+ count 1) count)) 0 source))

    ;; The predicate's first true result on an item, or #f.
    (define (generator-any test source)
      (expect-procedures test source)
      (let loop ()
        (let ((item (source)))
          (and (not (eof-object? item)) (or (test item) (loop))))))

    ;; The predicate's last result if every one is true, or #f.
    (define (generator-every test source)
      (expect-procedures test source)
      (let loop ((last #t))
        (and last
             (let ((item (source)))
               (if (eof-object? item) last (loop (test item)))))))

    ;; The collection that an `unfold` procedure makes of the items.
    (define (generator-unfold source unfold . arguments)
      (expect-procedures source unfold)
      (apply unfold eof-object? (lambda (item) item) (lambda (item) (source)) (source) arguments))))
