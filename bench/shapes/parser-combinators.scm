;; Parser combinators: a parser gives a value and the rest of its input, or #f.
;; Answer: 18727200000
(import (scheme base) (scheme time) (scheme write))

(define (succeed value) (lambda (input) (cons value input)))
(define (satisfying wanted?)
  (lambda (input) (and (pair? input) (wanted? (car input)) input)))
(define (literal char) (satisfying (lambda (other) (char=? other char))))
(define (bind parser next)
  (lambda (input)
    (let ((result (parser input)))
      (and result ((next (car result)) (cdr result))))))
(define (either first second) (lambda (input) (or (first input) (second input))))
(define (then first second) (bind first (lambda (ignored) second)))

(define (chain operand operator combine)
  (define (more left)
    (either (bind (then operator operand) (lambda (right) (more (combine left right))))
            (succeed left)))
  (bind operand more))

(define digit
  (bind (satisfying (lambda (char) (char<=? #\0 char #\9)))
        (lambda (char) (succeed (- (char->integer char) 48)))))
(define number (chain digit (succeed #f) (lambda (high low) (+ (* 10 high) low))))
(define factor
  (either number
          (bind (then (literal #\() (lambda (input) (sum input)))
                (lambda (value) (then (literal #\)) (succeed value))))))
(define sum (chain (chain factor (literal #\*) *) (literal #\+) +))

(define (run)
  (let ((input (string->list "12*(3+45*(6+7)+890)*2+(1+(2+(3+(4*56))))*78+9012")))
    (do ((pass 0 (+ pass 1)) (total 0 (+ total (car (sum input)))))
        ((= pass 300000) total))))

(include "../measure.scm")
