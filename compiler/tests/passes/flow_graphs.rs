//! Lowering, and the passes over flow graphs.

after!(
    "lower",
    a_primitive_is_guarded,
    "(lambda (pair) (car pair))"
);
after!(
    "lower",
    a_named_let_is_a_loop,
    "(lambda (l) (let next ((l l)) (if (pair? l) (next (cdr l)) l)))"
);
after!(
    "lower",
    an_early_exit_is_a_jump,
    "(lambda (x f) (call/cc (lambda (k) (if x (k 1)) (f) 2)))"
);
after!(
    "lower",
    a_shared_variable_is_boxed,
    "(lambda (n) (lambda () (set! n (not n)) n))"
);
after!(
    "lower",
    free_variables_become_arguments,
    "(lambda (n) (define (add . xs) (if (null? xs) n (add))) (cons (add 1) (add 2)))"
);

after!(
    "lower",
    procedures_that_call_each_other_share_a_closure,
    "(lambda (a) (define (f . l) (if a g l)) (define (g . l) (cons (f) a)) (g))"
);

after!(
    "reuse-loads",
    a_field_is_loaded_once,
    "(lambda (p) (cons (car p) (car p)))"
);
after!(
    "reuse-loads",
    a_store_hides_earlier_loads,
    "(lambda (p q) (let ((x (car p))) (set-car! q 1) (cons x (car p))))"
);

after!(
    "infer-types",
    a_test_proves_a_guard,
    "(lambda (x) (if (pair? x) (car x) x))"
);
after!(
    "infer-types",
    an_index_stays_a_fixnum,
    "(lambda (v) (do ((i 0 (+ i 1))) ((>= i (vector-length v))) (vector-set! v i 0)))"
);
after!(
    "infer-types",
    flonums_are_unboxed,
    "(lambda (x s) (if (flonum? x) (* (+ x 0.5) (string-length s)) 0))"
);

after!(
    "prune",
    an_object_that_is_only_read_is_not_made,
    "(lambda (a b) (let ((p (cons a b))) (if (car p) (cdr p) a)))"
);

after!(
    "fuse-products",
    a_product_is_fused_with_its_division,
    "(lambda (h c) (modulo (+ (* h 1103515245) c) 97))"
);

after!(
    "fuse-products",
    a_product_that_is_put_off_leaves_its_checks,
    "(lambda (h p) (modulo (+ (* h 31) (car p)) 97))"
);

after!(
    "add-fast-versions",
    a_loop_guesses_fixnums,
    "(lambda (n) (do ((i n (- i 1)) (sum 0 (+ sum i))) ((= i 0) sum)))"
);
after!(
    "add-fast-versions",
    a_loop_guesses_flonums,
    "(lambda (x) (let halve ((x x)) (if (< x 1.0) x (halve (* x 0.5)))))"
);
after!(
    "prune-and-tidy",
    a_masked_product_stays_in_words,
    "(lambda () (do ((x 1 (modulo (* x 6364136223846793005) (expt 2 64)))) ((= x 1001) x)))"
);

after!(
    "prune-and-tidy",
    straight_blocks_are_joined,
    "(lambda (a b) (let ((p (cons a b))) (if (eq? (car p) a) (cdr p) 0)))"
);

after!(
    "find-switches",
    a_long_case_is_one_jump,
    "(lambda (x) (case x ((a) 1) ((b) 2) ((c) 3) ((d) 4) ((e) 5) ((f) 6) (else 7)))"
);

after!(
    "add-conversions",
    flonums_are_boxed_and_unboxed_in_the_open,
    "(lambda (p) (let ((x (fl* (car p) 0.5))) (cons x (fl+ x x))))"
);

after!(
    "place-safe-points",
    arithmetic_after_a_call_polls,
    "(lambda (f) (+ (f) 1))"
);
after!(
    "place-safe-points",
    a_loop_that_allocates_polls,
    "(lambda (l) (let next ((l l) (r '())) (if (pair? l) (next (cdr l) (cons l r)) r)))"
);
after!(
    "place-safe-points",
    a_function_that_does_not_collect_is_a_leaf,
    "(lambda (x) (not x))"
);

after!(
    "spill-params",
    a_wide_tail_call_goes_through_memory,
    "(define (f a b c d) (if a (f b c d a) f)) (lambda (x y) (f x y x y))"
);

after!(
    "assign-frames",
    a_value_is_saved_once,
    "(lambda (f x) (f) (f) (cons x x))"
);

after!(
    "lower",
    a_call_of_one_of_two_closures_is_dispatched,
    "(lambda (n x) ((if n (lambda (y) (cons n y)) (lambda (y) y)) x))"
);
after!(
    "inline-dispatch",
    small_closures_are_inlined_in_a_loop,
    "(lambda (n l) (let ((f (if n (lambda (y) (eq? n y)) (lambda (y) #f)))) (let next ((l l)) (if (f (car l)) l (next (cdr l))))))"
);
after!(
    "merge-tail-cycles",
    continuation_passing_is_one_loop,
    "(define (walk l k) (if (pair? l) (walk (cdr l) (lambda (r) (walk (car l) k))) (k l))) (lambda (l) (cons (walk l (lambda (r) r)) (walk l (lambda (r) 0))))"
);
after!(
    "replace-objects",
    a_pair_goes_round_a_loop_in_registers,
    "(lambda (l) (let next ((l l) (p (cons 0 1))) (if (pair? l) (next (cdr l) (cons (cdr p) (car p))) p)))"
);
after!(
    "pass-values-in-place",
    values_that_are_unpacked_at_once_need_no_heap,
    "(define (ends l) (if (pair? l) (let-values (((a b) (ends (cdr l)))) (values b l)) (values l l))) (lambda (l) (let-values (((a b) (ends l))) b))"
);
after!(
    "choose-twins",
    a_recursion_gets_a_twin,
    "(lambda (f l) (let next ((l l)) (when (pair? l) (f l) (next (cdr l)))))"
);
