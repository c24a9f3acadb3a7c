;; Finds the variables of `match` patterns. These macros hand their answer on: given the continuation
;; (k operand ...), they expand to (k operand ... answer).
(define-library (schwa core match variables)
  (export if-new-variable if-repetition as-tail new-variables unquasi)
  (import (scheme base))
  (begin
    ;; Only an identifier that is not among the literals is a pattern that matches anything.
    (define-syntax if-new-variable
      (syntax-rules ()
        ((_ atom bound yes no)
         (let-syntax ((test (syntax-rules dots bound ((_ (atom) a b) a) ((_ other a b) b))))
           (test ((anything)) yes no)))))

    ;; If `rest` starts with a mark of repetition, goes on with the least count, the greatest or #f,
    ;; and what follows.
    (define-syntax if-repetition
      (syntax-rules dots (... ___ ..1 **1 =.. ..= *.. ..*)
        ((_ (... . tail) (k dots) no) (k dots 0 #f tail))
        ((_ (___ . tail) (k dots) no) (k dots 0 #f tail))
        ((_ (..1 . tail) (k dots) no) (k dots 1 #f tail))
        ((_ (**1 . tail) (k dots) no) (k dots 1 #f tail))
        ((_ (=.. count . tail) (k dots) no) (k dots count count tail))
        ((_ (..= count . tail) (k dots) no) (k dots count count tail))
        ((_ (*.. least most . tail) (k dots) no) (k dots least most tail))
        ((_ (..* least most . tail) (k dots) no) (k dots least most tail))
        ((_ rest yes no) no)))

    ;; `struct` and `object` are common names of variables, so they are keywords only at the head of a
    ;; list. This takes the rest of a list twice, to keep hold of the user's own identifier.
    (define-syntax as-tail
      (syntax-rules (struct object)
        ((_ (struct . more) (name . rest) (k ...)) (k ... ((and name) . rest)))
        ((_ (object . more) (name . rest) (k ...)) (k ... ((and name) . rest)))
        ((_ other rest (k ...)) (k ... rest))))

    ;; Turns the outermost layer of a quasipattern into an ordinary pattern. `depth` has an element for
    ;; each inner quasiquote.
    (define-syntax unquasi
      (syntax-rules dots (... quasiquote unquote unquote-splicing)
        ((_ () (unquote p) (k dots)) (k dots p))
        ((_ () ((unquote-splicing p)) (k dots)) (k dots p))
        ((_ () ((unquote-splicing p) . rest) (k dots)) (k dots ((and p) ... . (%quasi () rest))))
        ((_ () (p ... . rest) (k dots)) (k dots ((%quasi () p) ... . (%quasi () rest))))
        ((_ depth (quasiquote p) (k dots)) (k dots ('quasiquote (%quasi (1 . depth) p))))
        ((_ (1 . depth) (unquote p) (k dots)) (k dots ('unquote (%quasi depth p))))
        ((_ (1 . depth) (unquote-splicing p) (k dots)) (k dots ('unquote-splicing (%quasi depth p))))
        ((_ depth (p . rest) (k dots)) (k dots ((%quasi depth p) . (%quasi depth rest))))
        ((_ depth #(p dots) (k dots)) (k dots (and (? vector?) (= vector->list (%quasi depth (p dots))))))
        ((_ depth () (k dots)) (k dots ()))
        ((_ depth atom (k dots)) (k dots 'atom))))

    ;; The answer is ((variable temporary) ...) for the variables of the patterns that are not `bound`.
    (define-syntax new-variables
      (syntax-rules dots (_ quote quasiquote %quasi and or not ? = $ struct @ object get! set! ***)
        ((new () bound found (k dots)) (k dots found))
        ((new (_ . ps) . state) (new-variables ps . state))
        ((new (() . ps) . state) (new-variables ps . state))
        ((new ((quote datum) . ps) . state) (new-variables ps . state))
        ((new ((quasiquote p) . ps) . state) (unquasi () p (also-in ps state)))
        ((new ((%quasi depth p) . ps) . state) (unquasi depth p (also-in ps state)))
        ((new ((and p dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((or p dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((not p dots) . ps) . state) (new-variables ps . state))
        ((new ((? predicate p dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((= procedure p) . ps) . state) (new-variables (p . ps) . state))
        ((new (($ type p dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((struct type p dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((@ type (field p) dots) . ps) . state) (new-variables (p dots . ps) . state))
        ((new ((object type (field1 p) (field2 q) dots) . ps) . state)
         (new-variables (p q dots . ps) . state))
        ((new ((get! name) . ps) . state) (new-variables (name . ps) . state))
        ((new ((set! name) . ps) . state) (new-variables (name . ps) . state))
        ((new ((p *** q) . ps) . state) (new-variables (p q . ps) . state))
        ((new ((p . rest) . ps) . state)
         (if-repetition rest (after-repetition (p . ps) state) (as-tail rest rest (also-in (p . ps) state))))
        ((new (#(p dots) . ps) . state) (new-variables ((p dots) . ps) . state))
        ((new (atom . ps) bound found k)
         (if-repetition (atom)
                        (after-repetition ps (bound found k))
                        (if-new-variable atom bound
                                         (new-variables ps (atom . bound) ((atom temporary) . found) k)
                                         (new-variables ps bound found k))))))

    (define-syntax also-in
      (syntax-rules ()
        ((_ ps state p) (new-variables (p . ps) . state))))

    (define-syntax after-repetition
      (syntax-rules ()
        ((_ ps state least most tail) (new-variables (tail . ps) . state))))))
