;; The everyday names of MIT Scheme.
(define-library (schwa mit)
  (export named-lambda define-integrable declare the-environment (rename unspecific |#!unspecific|) unspecific
          cube (rename not false?) exact-rational? exact-nonnegative-integer? floor->exact ceiling->exact round->exact
          truncate->exact (rename floor-quotient integer-floor) boolean/and boolean/or
          (rename bitwise-and bit-and) (rename bitwise-ior bit-or) (rename bitwise-xor bit-xor)
          (rename bitwise-not bit-not))
  (re-export (schwa core mit streams) (schwa core mit sequences) (schwa core mit text) (schwa core mit tables)
             (schwa core mit structures) (schwa core mit system) (schwa core mit conditions)
             (schwa core mit generics) (schwa core optionals))
  (import (scheme base) (only (scheme repl) interaction-environment)
          (only (srfi 151) bitwise-and bitwise-ior bitwise-xor bitwise-not))
  (begin
    ;;> (named-lambda (name parameter ...) body ...)
    ;;> Makes a procedure as `lambda` does, in a form that also states a `name`; `body` cannot see that.
    (define-syntax named-lambda
      (syntax-rules ()
        ((_ (name . formals) body more ...) (named name (lambda formals body more ...)))))

    ;; The name is bound after the procedure is made, so that the body does not see it.
    (define-syntax named
      (syntax-rules ()
        ((_ name procedure) (let ((name procedure)) name))))

    ;;> (define-integrable (name parameter ...) body ...)
    ;;> Defines `name` just as `define` does; the compiler decides by itself what to inline.
    (define-syntax define-integrable
      (syntax-rules ()
        ((_ target body more ...) (define target body more ...))))

    ;;> (declare advice ...)
    ;;> Does nothing, so that advice to MIT Scheme's compiler may stay in a program.
    (define-syntax declare
      (syntax-rules ()
        ((_ advice ...) (begin))))

    ;;> (the-environment)
    ;;> Gives the interaction environment, wherever it stands, for `eval`.
    (define-syntax the-environment
      (syntax-rules ()
        ((_) (interaction-environment))))

    ;;> unspecific
    ;;> The unspecified value, which the REPL does not print.
    (define unspecific (if #f #f))

    ;;> (cube number)
    ;;> Returns `number` to the third power.
    (define (cube z) (* z z z))

    ;;> (exact-rational? object)
    ;;> Tests whether `object` is an exact integer or fraction.
    (define (exact-rational? object) (and (rational? object) (exact? object)))
    ;;> (exact-nonnegative-integer? object)
    ;;> Tests whether `object` is an exact integer that is 0 or more.
    (define (exact-nonnegative-integer? object) (and (exact-integer? object) (>= object 0)))

    ;;> (floor->exact x)
    ;;> Rounds `x` down to an exact integer.
    (define (floor->exact x) (exact (floor x)))
    ;;> (ceiling->exact x)
    ;;> Rounds `x` up to an exact integer.
    (define (ceiling->exact x) (exact (ceiling x)))
    ;;> (round->exact x)
    ;;> Rounds `x` to the nearest exact integer, and a half to the even one.
    (define (round->exact x) (exact (round x)))
    ;;> (truncate->exact x)
    ;;> Rounds `x` toward zero to an exact integer.
    (define (truncate->exact x) (exact (truncate x)))

    ;;> (boolean/and object ...)
    ;;> Tests whether no `object` is `#f`; unlike `and`, it is a procedure.
    (define (boolean/and . objects) (not (memq #f objects)))
    ;;> (boolean/or object ...)
    ;;> Tests whether some `object` is not `#f`; unlike `or`, it is a procedure.
    (define (boolean/or . objects)
      (let search ((objects objects))
        (and (pair? objects) (or (and (car objects) #t) (search (cdr objects))))))))
