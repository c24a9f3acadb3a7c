;; SRFI 27: sources of random bits. The generator is the runtime's xoshiro256**.
(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (schwa primitives) (scheme base) (only (schwa keywords) case-lambda)
          (only (scheme time) current-jiffy current-second))
  (begin
    ;;> (random-source? object)
    ;;> Tests whether `object` is a source of random numbers.
    (define-record-type random-source (new-source %state) random-source? (%state source-state))

    (define (reset! state i j)
      (bytevector-copy! state 0 (make-bytevector 32 0))
      (%random-stir! state i)
      (%random-stir! state j))

    ;;> (make-random-source)
    ;;> Returns a new source of random numbers, which starts in the same state every time.
    (define (make-random-source)
      (let ((state (make-bytevector 32)))
        (reset! state 0 0)
        (new-source state)))

    ;;> default-random-source
    ;;> The source behind `random-integer` and `random-real`, which gives the same numbers on each run until
    ;;> it is randomized.
    (define default-random-source (make-random-source))

    (define-syntax state-of
      (syntax-rules ()
        ((_ who source)
         (if (random-source? source) (source-state source) (%mismatch 'who "expected a random source" source)))))

    ;; Draws just enough bits, until they make a number below the limit.
    (define (large-below state limit)
      (let draw ((count (integer-length (- limit 1))) (number 0))
        (cond ((> count 0)
               (let ((range (%fxshl 1 (min count 46))))
                 (draw (- count 46) (+ (* number range) (%random-below! state range)))))
              ((< number limit) number)
              (else (large-below state limit)))))

    (define (integer-below state limit)
      (cond ((and (fixnum? limit) (%fx> limit 0)) (%random-below! state limit))
            ((and (%bignum? limit) (positive? limit)) (large-below state limit))
            (else (%mismatch 'random-integer "expected a positive exact integer" limit))))

    ;;> (random-integer limit)
    ;;> Returns a random integer from 0 up to, but not including, `limit`; each run gives the same ones unless
    ;;> `default-random-source` is randomized.
    (define (random-integer limit) (integer-below (source-state default-random-source) limit))
    ;;> (random-real)
    ;;> Returns a random flonum between 0 and 1; each run gives the same ones unless `default-random-source`
    ;;> is randomized.
    (define (random-real) (%random-flonum! (source-state default-random-source)))

    ;;> (random-source-make-integers source)
    ;;> Returns a procedure like `random-integer` that draws from `source`.
    (define (random-source-make-integers source)
      (let ((state (state-of random-source-make-integers source)))
        (lambda (limit) (integer-below state limit))))

    ;;> (random-source-make-reals source [unit])
    ;;> Returns a procedure like `random-real` that draws from `source`; an exact `unit` makes it give
    ;;> fractions at most that far apart.
    ;; The results have the exactness of the unit, and are no further apart than it.
    (define random-source-make-reals
      (case-lambda
        ((source) (random-source-make-reals source 0.5))
        ((source unit)
         (let ((state (state-of random-source-make-reals source)))
           (unless (and (real? unit) (< 0 unit 1))
             (%mismatch 'random-source-make-reals "expected a unit between 0 and 1" unit))
           (if (flonum? unit)
               (lambda () (%random-flonum! state))
               (let ((steps (ceiling (/ unit))))
                 (lambda () (/ (+ 1 (integer-below state (- steps 1))) steps))))))))

    ;;> (random-source-state-ref source)
    ;;> Returns the present state of `source`, as data that can be written out.
    (define (random-source-state-ref source)
      (list 'xoshiro256** (bytevector-copy (state-of random-source-state-ref source))))

    (define (saved-state? saved)
      (and (list? saved) (= (length saved) 2) (eq? (car saved) 'xoshiro256**)
           (bytevector? (cadr saved)) (= (bytevector-length (cadr saved)) 32)
           (not (equal? (cadr saved) (make-bytevector 32 0)))))

    ;;> (random-source-state-set! source state)
    ;;> Puts `source` back in a `state` from `random-source-state-ref`, so that it repeats its numbers from
    ;;> there.
    (define (random-source-state-set! source saved)
      (unless (saved-state? saved)
        (%mismatch 'random-source-state-set! "expected the state of a random source" saved))
      (bytevector-copy! (state-of random-source-state-set! source) 0 (cadr saved)))

    ;;> (random-source-randomize! source)
    ;;> Stirs the time into `source`, so that its numbers differ from run to run.
    (define (random-source-randomize! source)
      (let ((state (state-of random-source-randomize! source)))
        (%random-stir! state (exact (round (* 1e6 (current-second)))))
        (%random-stir! state (current-jiffy))))

    ;;> (random-source-pseudo-randomize! source i j)
    ;;> Puts `source` in the state that belongs to the non-negative integers `i` and `j`, the same on every
    ;;> run.
    (define (random-source-pseudo-randomize! source i j)
      (let ((index? (lambda (n) (and (exact-integer? n) (>= n 0)))))
        (unless (and (index? i) (index? j))
          (%mismatch 'random-source-pseudo-randomize! "expected an exact integer that is not negative"
                     (if (index? i) j i)))
        (reset! (state-of random-source-pseudo-randomize! source) i j)))))
