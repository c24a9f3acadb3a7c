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
    ;;> true
    ;;> The value `#t`, as SICP writes it.
    (define true #t)
    ;;> false
    ;;> The value `#f`, as SICP writes it.
    (define false #f)
    ;;> nil
    ;;> The empty list, as SICP writes it.
    (define nil '())
    ;;> empty
    ;;> The empty list, as Racket writes it.
    (define empty '())

    ;;> (print object ...)
    ;;> Displays each `object`, with nothing between them, and then a newline.
    (define print
      (case-lambda
        ((object) (displayln object))
        (objects (for-each display objects) (newline))))

    ;;> (displayln object [port])
    ;;> Displays `object` on `port`, and then a newline.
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

    ;;> (random [limit])
    ;;> Returns a random number from 0 up to, but not including, `limit`, by default 1.0; it is an integer if
    ;;> `limit` is an exact one.
    (define random
      (case-lambda
        (() (random 1.0))
        ((limit)
         (cond ((not (and (real? limit) (positive? limit)))
                (mismatch-as 'random "expected a positive number" limit))
               ((exact-integer? limit) ((random-source-make-integers (seeded-source)) limit))
               (else (* limit ((random-source-make-reals (seeded-source)))))))))

    ;;> (random-seed seed)
    ;;> Makes `random` give the sequence that belongs to the integer `seed`, the same on every run.
    (define (random-seed seed) (random-source-pseudo-randomize! (seeded-source) seed 0))

    ;;> (identity object)
    ;;> Returns `object` unchanged.
    (define (identity object) object)

    ;;> (compose procedure ...)
    ;;> Returns a procedure that calls the last `procedure` on its arguments, and then each earlier one on the
    ;;> values so far.
    (define (compose . procedures)
      (for-each (lambda (procedure) (check-procedure 'compose procedure)) procedures)
      (let chain ((procedures procedures))
        (cond ((null? procedures) values)
              ((null? (cdr procedures)) (car procedures))
              (else (let ((inner (chain (cdr procedures))))
                      (lambda arguments
                        (call-with-values (lambda () (apply inner arguments)) (car procedures))))))))

    ;;> (atom? object)
    ;;> Tests whether `object` is neither a pair nor the empty list, as in The Little Schemer.
    (define (atom? object) (not (or (pair? object) (null? object))))

    ;;> (empty? object)
    ;;> Tests whether `object` is the empty list or the empty string.
    (define (empty? object) (or (null? object) (and (string? object) (= (string-length object) 0))))

    ;;> (rest list)
    ;;> Returns `list` without its first element, as `cdr` does.
    (define (rest pair) (cdr pair))

    ;;> (sqr number)
    ;;> Returns `number` times itself.
    (define (sqr z) (* z z))

    ;;> (try name attempt otherwise)
    ;;> Gives the value of `attempt`, or that of `otherwise` if `attempt` calls `name`, as in The Seasoned
    ;;> Schemer.
    (define-syntax try
      (syntax-rules ()
        ((_ name attempt otherwise) (let/cc succeed (let/cc name (succeed attempt)) otherwise))))

    ;;> (current-inexact-milliseconds)
    ;;> Returns the milliseconds since the start of 1970, with a fraction.
    (define (current-inexact-milliseconds) (* 1000 (current-second)))
    ;;> (current-milliseconds)
    ;;> Returns the whole milliseconds since the start of 1970.
    (define (current-milliseconds) (exact (floor (current-inexact-milliseconds))))))
