;; Small names that many Schemes and books share, the Schemer books among them.
(define-library (schwa everyday)
  (export true false nil empty (rename lambda λ) print displayln random random-seed
          identity compose atom? empty? rest sqr (rename fold foldl) (rename fold-right foldr)
          (rename list-tabulate build-list)
          (rename let/cc letcc) try current-milliseconds current-inexact-milliseconds)
  (import (scheme base) (scheme case-lambda) (scheme time) (scheme write) (srfi 27)
          (only (srfi 1) fold fold-right list-tabulate)
          (only (schwa extensions) let/cc) (only (schwa keywords) define-mutable)
          (only (schwa core checks) check-procedure mismatch-as))
  (begin
    ;; The same as #t.
    (define true #t)
    ;; The same as #f.
    (define false #f)
    ;; The empty list.
    (define nil '())
    ;; The empty list.
    (define empty '())

    ;; Displays each argument, and then a newline.
    (define print
      (case-lambda
        ((object) (displayln object))
        (objects (for-each display objects) (newline))))

    ;; Displays an object, and then a newline.
    (define displayln
      (case-lambda
        ((object) (display object) (newline))
        ((object port) (display object port) (newline port))))

    (define-mutable source #f)

    (define (seeded-source)
      (unless source
        (set! source (make-random-source))
        (random-source-randomize! source))
      source)

    ;; A number from 0 up to the limit and of its exactness, or else up to 1.0; each run gives others.
    (define random
      (case-lambda
        (() (random 1.0))
        ((limit)
         (cond ((not (and (real? limit) (positive? limit)))
                (mismatch-as 'random "expected a positive number" limit))
               ((exact-integer? limit) ((random-source-make-integers (seeded-source)) limit))
               (else (* limit ((random-source-make-reals (seeded-source)))))))))

    ;; Makes `random` give the sequence that belongs to a number.
    (define (random-seed seed) (random-source-pseudo-randomize! (seeded-source) seed 0))

    ;; Its argument.
    (define (identity object) object)

    ;; A procedure that calls the last of these, and then each earlier one on the values so far.
    (define (compose . procedures)
      (for-each (lambda (procedure) (check-procedure 'compose procedure)) procedures)
      (let chain ((procedures procedures))
        (cond ((null? procedures) values)
              ((null? (cdr procedures)) (car procedures))
              (else (let ((inner (chain (cdr procedures))))
                      (lambda arguments
                        (call-with-values (lambda () (apply inner arguments)) (car procedures))))))))

    ;; Whether the object is neither a pair nor the empty list, as in The Little Schemer.
    (define (atom? object) (not (or (pair? object) (null? object))))

    ;; Whether the object is the empty list or the empty string.
    (define (empty? object) (or (null? object) (and (string? object) (= (string-length object) 0))))

    ;; The cdr.
    (define (rest pair) (cdr pair))

    ;; The square.
    (define (sqr z) (* z z))

    ;; The first expression's value, or the second's if the first calls `name`, as in The Seasoned Schemer.
    (define-syntax try
      (syntax-rules ()
        ((_ name attempt otherwise) (let/cc succeed (let/cc name (succeed attempt)) otherwise))))

    ;; The milliseconds since 1970.
    (define (current-inexact-milliseconds) (* 1000 (current-second)))
    ;; The whole milliseconds since 1970.
    (define (current-milliseconds) (exact (floor (current-inexact-milliseconds))))))
