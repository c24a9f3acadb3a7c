;; Integer division, with six ways to round the quotient.
(define-library (srfi 141)
  (export ceiling/ ceiling-quotient ceiling-remainder round/ round-quotient round-remainder
          euclidean/ euclidean-quotient euclidean-remainder balanced/ balanced-quotient balanced-remainder)
  (re-export (only (scheme base)
                   floor/ floor-quotient floor-remainder truncate/ truncate-quotient truncate-remainder))
  (import (scheme base))
  (begin
    ;; Each quotient is the floor `q`, whose remainder is `r`, or is one more where `rounds-up?`.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (both quotient-only remainder-only) (q r d) rounds-up?)
         (begin
           (define (both n d)
             (let ((q (floor-quotient n d)) (r (floor-remainder n d)))
               (if rounds-up? (values (+ q 1) (- r d)) (values q r))))
           (define (quotient-only n d) (let-values (((q r) (both n d))) q))
           (define (remainder-only n d) (let-values (((q r) (both n d))) r))))))

    ;; Division whose quotient is rounded up.
    (define-division (ceiling/ ceiling-quotient ceiling-remainder) (q r d)
      (not (zero? r)))

    ;; Division whose quotient is rounded to the nearest integer, ties to even.
    (define-division (round/ round-quotient round-remainder) (q r d)
      (or (> (abs (* 2 r)) (abs d)) (and (= (* 2 r) d) (odd? q))))

    ;; Division whose remainder is never negative.
    (define-division (euclidean/ euclidean-quotient euclidean-remainder) (q r d)
      (negative? r))

    ;; Division whose remainder is at least -|d/2| and less than |d/2|.
    (define-division (balanced/ balanced-quotient balanced-remainder) (q r d)
      (if (positive? d) (>= (* 2 r) d) (< (* 2 r) d)))))
