//! Long programs need no deep recursion, and whatever passes a limit is refused.

use schwa_compiler::expand::{Limits, Options};

use crate::expand_with;

/// Expands, and drops the result, on a stack as small as a browser worker's.
fn report_on_a_small_stack(source: String) -> String {
    let limits = Limits {
        nesting: 100,
        source_bytes: 4 << 20,
        expansion: 500_000,
    };
    let expand = move || {
        expand_with(
            Options {
                limits,
                ..Options::default()
            },
            source,
            &[],
        )
        .report()
    };
    std::thread::Builder::new()
        .stack_size(384 << 10)
        .spawn(expand)
        .unwrap()
        .join()
        .unwrap()
}

fn numbered(count: usize, text: &str) -> String {
    (0..count)
        .map(|index| text.replace('N', &index.to_string()) + "\n")
        .collect()
}

#[test]
fn long_forms_stay_shallow() {
    let sources = [
        format!("'({})", numbered(100_000, "N")),
        format!("'{}{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("`({} ,1)", numbered(100_000, "N")),
        format!("`#({})", numbered(10_000, ",N ,@'(N)")),
        numbered(10_000, "(define (fN x) (+ x N))"),
        format!("(let () {} 1)", numbered(10_000, "(define (fN x) (+ x N))")),
        format!(
            "(lambda (x) (cond {}))",
            numbered(5_000, "((= x N) N) ((f x) => f) ((f N))")
        ) + "(define f car)",
        format!("(lambda (x) (case x {}))", numbered(5_000, "((N aN) N)")),
        format!("(lambda (x) (or {0}) (and {0}))", numbered(20_000, "(x N)")),
        format!("(let* ((x 0) {}) x)", numbered(20_000, "(x (+ x N))")),
        format!(
            "(lambda (x) {} 0 {})",
            numbered(10_000, "(if (= x N) N"),
            ")".repeat(10_000)
        ),
        format!("{} 1 {}", "(begin ".repeat(20_000), ")".repeat(20_000)),
        format!(
            "(define-syntax last (syntax-rules () ((_ a) a) ((_ a b ...) (last b ...)))) (last {})",
            numbered(50_000, "N")
        ),
    ];
    for source in sources {
        assert_eq!(
            report_on_a_small_stack(source.clone()),
            "",
            "{}",
            &source[..40]
        );
    }
}

#[test]
fn deep_nesting_is_refused() {
    let nest = |open: &str| open.repeat(5_000) + "1" + &")".repeat(5_000);
    let sources = [
        nest("(list "),
        nest("(let ((x 1)) "),
        nest("(lambda () "),
        "(define (f) ".repeat(5_000) + &" 1)".repeat(5_000),
        nest("(do () (#f) "),
        format!("`{}", nest("(")),
        format!("(define-syntax m (syntax-rules () ({} 1)))", nest("(_ ")),
        format!("(define-syntax m (syntax-rules () ((_) {})))", nest("(")),
        format!("(cond-expand ({} 1))", nest("(not ")),
        format!("(let*-values ({}) 1)", numbered(5_000, "((aN) N)")),
    ];
    for source in sources {
        let report = report_on_a_small_stack(source.clone());
        assert!(
            report.contains("more than 100 levels deep"),
            "{}: {report}",
            &source[..40]
        );
    }
}

#[test]
fn a_runaway_macro_is_named() {
    let rules = [
        "((_ x) (runaway x))",
        "((_ x) (list (runaway x)))",
        "((_ x) (begin (runaway x) (runaway x)))",
        "((_ x) (if x x (runaway x)))",
        "((_ x ...) (runaway x ... x ...))",
        "((_ x) (when x (let loop () (runaway x))))",
    ];
    for rule in rules {
        let report = report_on_a_small_stack(format!(
            "(define-syntax runaway (syntax-rules () {rule})) (runaway 1)"
        ));
        assert!(
            report.starts_with("error: the macro `runaway`"),
            "{rule}: {report}"
        );
    }
}

#[test]
fn code_that_doubles_by_sharing_is_refused() {
    let labels: String = (1..60)
        .map(|index| format!("#{index}=(list #{0}# #{0}#) ", index - 1))
        .collect();
    assert!(report_on_a_small_stack(format!("(list #0=1 {labels})")).contains("too large"));
}

#[test]
fn a_huge_source_is_refused() {
    assert!(report_on_a_small_stack("(".repeat(2 << 20)).contains("levels deep"));
    assert!(report_on_a_small_stack(" ".repeat(5 << 20)).contains("limit of 4 MB"));
}
