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
    ;; A `lambda` whose parameter list starts with the procedure's name.
    (define-syntax named-lambda
      (syntax-rules ()
        ((_ (name . formals) body more ...) (named name (lambda formals body more ...)))))

    ;; The name is bound after the procedure is made, so that the body does not see it.
    (define-syntax named
      (syntax-rules ()
        ((_ name procedure) (let ((name procedure)) name))))

    ;; The same as `define`.
    (define-syntax define-integrable
      (syntax-rules ()
        ((_ target body more ...) (define target body more ...))))

    ;; Advice to MIT's compiler, which is ignored.
    (define-syntax declare
      (syntax-rules ()
        ((_ advice ...) (begin))))

    ;; The interaction environment, wherever it stands.
    (define-syntax the-environment
      (syntax-rules ()
        ((_) (interaction-environment))))

    ;; The unspecified value.
    (define unspecific (if #f #f))

    ;; The third power.
    (define (cube z) (* z z z))

    ;; Whether the object is an exact rational number.
    (define (exact-rational? object) (and (rational? object) (exact? object)))
    ;; Whether the object is an exact integer that is not negative.
    (define (exact-nonnegative-integer? object) (and (exact-integer? object) (>= object 0)))

    ;; The result of `floor`, made exact.
    (define (floor->exact x) (exact (floor x)))
    ;; The result of `ceiling`, made exact.
    (define (ceiling->exact x) (exact (ceiling x)))
    ;; The result of `round`, made exact.
    (define (round->exact x) (exact (round x)))
    ;; The result of `truncate`, made exact.
    (define (truncate->exact x) (exact (truncate x)))

    ;; Whether no argument is #f.
    (define (boolean/and . objects) (not (memq #f objects)))
    ;; Whether some argument is not #f.
    (define (boolean/or . objects)
      (let search ((objects objects))
        (and (pair? objects) (or (and (car objects) #t) (search (cdr objects))))))))
