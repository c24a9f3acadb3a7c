;; Argument checks for the standard library. None allocates, so a procedure that uses them still
;; needs no saved frame.
(define-library (schwa core checks)
  (export fail-as mismatch-as walk-list proper-length circular?
          check-list check-count check-list-count check-range check-room check-byte check-char check-procedure
          check-string check-vector check-bytevector
          check-mutable-string check-mutable-vector check-mutable-bytevector)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;; Like %fail and %mismatch, for a name that is not a literal. They take at most one irritant.
    (define-syntax fail-as
      (syntax-rules ()
        ((_ who message irritant ...) (%fail #t message who irritant ...))))

    (define-syntax mismatch-as
      (syntax-rules ()
        ((_ who message irritant ...) (%mismatch #t message who irritant ...))))

    ;; Runs `body` on each pair, where (next step ...) goes on to the following one; `ended` at
    ;; the empty list; and `broken` at any other tail or once round a cycle. Only a long walk looks
    ;; for a cycle. Its fuel falls by two, and is odd if running out is final.
    (define-syntax walk-list
      (syntax-rules ()
        ((_ (next pair list (variable initial) ...) body ended broken)
         (let loop ((pair list) (fuel 200000) (variable initial) ...)
           (cond ((and (pair? pair) (%fx> fuel 1))
                  (let-syntax ((next (syntax-rules ()
                                       ((_ . steps) (loop (%cdr pair) (%fx- fuel 2) . steps)))))
                    body))
                 ((null? pair) ended)
                 ((and (pair? pair) (%fx= fuel 0)) (loop pair (fuel-for pair) variable ...))
                 (else broken))))))

    (define (fuel-for list)
      (let ((count (count-pairs list 0)))
        (if (and (fixnum? count) (%fx< count 0)) (%fx- 1 (%fx* count 2)) #x100000000)))

    ;; Counts on from `count` to the end of a list, or gives #f at another tail. In a cycle, found
    ;; by Brent's method, it gives the count negated, by when it has seen every pair.
    (define (count-pairs list count)
      (let loop ((rest list) (count count) (mark #f) (next-mark (%fx+ count 1)))
        (cond ((not (pair? rest)) (and (null? rest) count))
              ((eq? rest mark) (%fx- 0 count))
              ((%fx= count next-mark) (loop (%cdr rest) (%fx+ count 1) rest (%fx* count 2)))
              (else (loop (%cdr rest) (%fx+ count 1) mark next-mark)))))

    (define (circular? list)
      (let ((count (count-pairs list 0)))
        (and (fixnum? count) (%fx< count 0))))

    ;; The length of a list, or #f for anything else.
    (define (proper-length list)
      (let short ((rest list) (length 0))
        (cond ((not (pair? rest)) (and (null? rest) length))
              ((%fx< length 1000) (short (%cdr rest) (%fx+ length 1)))
              (else (let ((count (count-pairs rest length)))
                      (and (fixnum? count) (%fx> count 0) count))))))

    (define (check-list who list)
      (let ((length (proper-length list)))
        (if (fixnum? length) length (mismatch-as who "expected a list" list))))

    (define (check-count who count)
      (unless (and (fixnum? count) (%fx>= count 0))
        (refuse-count who count)))

    ;; The length of a list to make. No heap holds 2^28 pairs, so more is refused before filling it.
    (define (check-list-count who count)
      (check-count who count)
      (unless (%fx< count #x10000000) (fail-as who "the count is out of range" count)))

    (define (refuse-count who count)
      (if (%bignum? count)
          (fail-as who "the count is out of range" count)
          (mismatch-as who "expected an exact non-negative integer" count)))

    (define (check-range who start end length)
      (unless (and (%index? end (%fx+ length 1)) (%index? start (%fx+ end 1)))
        (refuse-range who start end length)))

    (define (refuse-range who start end length)
      (cond ((not (exact-integer? start)) (mismatch-as who "expected an exact integer as the start" start))
            ((not (exact-integer? end)) (mismatch-as who "expected an exact integer as the end" end))
            ((not (%index? start (%fx+ length 1))) (fail-as who "the start is out of range" start))
            ((not (%index? end (%fx+ length 1))) (fail-as who "the end is out of range" end))
            (else (fail-as who "the end is before the start" end))))

    ;; Do `count` elements fit from index `at` of a sequence of this length?
    (define (check-room who at count length)
      (cond ((not (%index? at (%fx+ length 1))) (fail-as who "the target index is out of range" at))
            ((%fx> count (%fx- length at)) (fail-as who "the elements do not fit from this index" at))))

    (define (check-byte who x)
      (unless (%index? x 256) (mismatch-as who "expected a byte (0 to 255)" x)))
    (define (check-char who x)
      (unless (char? x) (mismatch-as who "expected a character" x)))
    (define (check-procedure who x)
      (unless (procedure? x) (mismatch-as who "expected a procedure" x)))
    (define (check-string who x)
      (unless (string? x) (mismatch-as who "expected a string" x)))
    (define (check-vector who x)
      (unless (vector? x) (mismatch-as who "expected a vector" x)))
    (define (check-bytevector who x)
      (unless (bytevector? x) (mismatch-as who "expected a bytevector" x)))

    (define-syntax define-mutable-check
      (syntax-rules ()
        ((_ name mutable? check)
         (define (name who x)
           (unless (mutable? x)
             (check who x)
             (fail-as who "cannot change a constant; change a copy of it" x))))))

    (define-mutable-check check-mutable-string %mutable-string? check-string)
    (define-mutable-check check-mutable-vector %mutable-vector? check-vector)
    (define-mutable-check check-mutable-bytevector %mutable-bytevector? check-bytevector)))
