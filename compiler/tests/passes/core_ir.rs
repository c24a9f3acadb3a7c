//! The passes over the core IR. Each program ends with the procedure that it is about, to keep it.

use schwa_compiler::backend::Settings;
use schwa_compiler::link::Mode;

after!(
    "guard-redefinable-calls",
    a_redefinable_call_is_guarded,
    "(define (f x) x) (f 1)",
    Settings {
        mode: Mode::Live,
        ..crate::OPTIMIZED
    }
);

after!(
    "resolve-letrec",
    definitions_are_sorted_by_dependency,
    "(lambda (read) (define (f) (g n)) (define (g x) x) (define n (read)) (f))"
);
after!(
    "resolve-letrec",
    a_value_in_a_cycle_is_checked,
    "(lambda (make) (define (get) cell) (define cell (make get)) cell)"
);

after!(
    "resolve-letrec",
    an_assigned_definition_stays_behind_a_call,
    "(lambda (choose) (define (add! x) (set! sum x)) (define a (choose)) (define sum 0) (add! a) sum)"
);

after!(
    "resolve-letrec",
    variables_are_made_before_a_continuation_can_be_captured,
    "(lambda () (define a (vector 1)) (define b (call/cc a)) (define c (+ b 1)) c)"
);

after!(
    "hoist-early-constants",
    a_constant_that_is_used_early_goes_first,
    "(import (scheme base))
     (define (area) (* side side)) (area) (define side (+ 1 2)) (define other (list 1))"
);

after!(
    "simplify-reachable",
    a_closure_is_not_made_past_a_call,
    "(lambda (f x) (let ((p (lambda () x))) (f) (cons p x)))"
);
after!(
    "simplify-reachable",
    a_procedure_is_not_copied_into_its_own_copy,
    "(let ((again (lambda (self n) (self self (cdr n))))) (lambda (l) (again again l)))"
);
after!(
    "simplify-reachable",
    unreached_definitions_go,
    "(define size 3) (define (unused) 0) (define (f x) (cons x size)) f"
);
after!(
    "simplify-reachable",
    constants_fold,
    "(lambda (y) (if (< 1 2) (* y (+ 2 2)) (car y)))"
);
after!(
    "simplify-reachable",
    a_small_procedure_is_inlined,
    "(define (square x) (* x x)) (lambda (a b) (+ (square a) (square b)))"
);
after!(
    "simplify-reachable",
    a_loop_is_copied_for_its_callback,
    "(define (each f l) (when (pair? l) (f (car l)) (each f (cdr l))))
     (lambda (l p) (each (lambda (x) (set-car! p x)) l))"
);
after!(
    "simplify-reachable",
    an_unused_value_leaves_its_effects,
    "(lambda (p f) (let ((unused (cons (f) (car p)))) p))"
);
after!(
    "simplify-reachable",
    membership_in_a_literal_is_unrolled,
    "(lambda (x) (if (memq x '(a b)) 1 2))"
);
after!(
    "simplify-reachable",
    long_arithmetic_becomes_binary,
    "(lambda (a b c) (< a (+ a b c) c))"
);
after!(
    "simplify-reachable",
    values_go_straight_to_their_receiver,
    "(lambda (a b) (let-values (((x y) (if a (values a b) (values b a)))) (cons x y)))"
);

after!(
    "simplify-again",
    a_procedure_moves_to_its_only_call,
    "(define (walk l) (let next ((l l)) (if (pair? l) (begin (next (car l)) (next (cdr l))) l)))
     (lambda (tree) (cons (walk tree) 1))"
);

after!(
    "shorten-recursion",
    a_list_is_built_forwards,
    "(define (copy l) (if (pair? l) (cons (car l) (copy (cdr l))) l)) copy"
);
after!(
    "shorten-recursion",
    a_recursion_is_unrolled_and_peeled,
    "(define (depth tree) (if (pair? tree) (+ 1 (depth (car tree))) 0)) depth"
);

after!(
    "spread-rest-lists",
    a_rest_list_that_is_only_applied_gets_clauses,
    "(lambda (f . rest) (apply f rest))"
);
