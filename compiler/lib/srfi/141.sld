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

    ;;> (ceiling/ n d)
    ;;> Divides the integer `n` by `d`, rounding up, and returns two values: the quotient and the remainder.
    ;;> (ceiling-quotient n d)
    ;;> Returns the integer `n` over `d`, rounded up: `(ceiling-quotient 7 2)` is 4.
    ;;> (ceiling-remainder n d)
    ;;> Returns what is left of `n` when its quotient by `d` is rounded up, which is zero or opposite in sign
    ;;> to `d`.
    (define-division (ceiling/ ceiling-quotient ceiling-remainder) (q r d)
      (not (zero? r)))

    ;;> (round/ n d)
    ;;> Divides the integer `n` by `d`, rounding to the nearest and in a tie to even, and returns the quotient
    ;;> and the remainder.
    ;;> (round-quotient n d)
    ;;> Returns the integer nearest to `n` over `d`, the even one in a tie.
    ;;> (round-remainder n d)
    ;;> Returns what is left of `n` after `round-quotient` by `d`, which is at most half of `d` in magnitude.
    (define-division (round/ round-quotient round-remainder) (q r d)
      (or (> (abs (* 2 r)) (abs d)) (and (= (* 2 r) d) (odd? q))))

    ;;> (euclidean/ n d)
    ;;> Divides the integer `n` by `d`, and returns two values: the quotient and a remainder that is not
    ;;> negative.
    ;;> (euclidean-quotient n d)
    ;;> Divides the integer `n` by `d`, and returns the quotient whose remainder is not negative.
    ;;> (euclidean-remainder n d)
    ;;> Returns the remainder of the integer `n` over `d`, from zero up to the magnitude of `d`.
    (define-division (euclidean/ euclidean-quotient euclidean-remainder) (q r d)
      (negative? r))

    ;;> (balanced/ n d)
    ;;> Divides the integer `n` by `d`, and returns two values: the quotient and the remainder nearest to
    ;;> zero, the negative one in a tie.
    ;;> (balanced-quotient n d)
    ;;> Divides the integer `n` by `d`, and returns the quotient whose remainder is nearest to zero, and
    ;;> negative in a tie.
    ;;> (balanced-remainder n d)
    ;;> Returns the remainder of the integer `n` over `d` that is nearest to zero, the negative one in a tie.
    (define-division (balanced/ balanced-quotient balanced-remainder) (q r d)
      (if (positive? d) (>= (* 2 r) d) (< (* 2 r) d)))))
