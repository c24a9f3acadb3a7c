//! `schwa doc`, `,doc` and `,apropos`.

use crate::support::Desk;

#[test]
fn doc_describes_a_name_a_library_or_all_libraries() {
    let desk = Desk::new(&[]);
    let output = |arguments: &[&str]| desk.run(arguments).ends(0, &[]).stdout.clone();
    desk.run(&["doc", "square"]).prints(
        "(square number)\n  Returns `number` times itself.\n  \
         Procedure in (scheme base), (schwa prelude).\n",
    );
    assert!(output(&["doc", "-1+"]).starts_with("(-1+ number)\n"));
    assert!(output(&["doc", "f32vector-ref"]).contains("of the f32vector `vector`"));
    let library = output(&["doc", "(srfi 8)"]);
    assert!(library.starts_with("(srfi 8)\n") && library.contains("\n(receive "));
    assert_eq!(output(&["doc", "srfi", "8"]), library);
    assert!(output(&["doc"]).contains("\n(srfi 8) "));
    assert!(output(&["doc", "--search", "pad", "right"]).starts_with("(string-pad-right "));
    assert!(output(&["doc", "--search", "cosine"]).contains("(acos number)"));
    assert!(output(&["doc", "--json"]).contains(r#"{"name":"if","kind":"syntax","signatures":["#));
}

#[test]
fn doc_suggests_what_was_meant() {
    let desk = Desk::new(&[]);
    let refuses = |arguments: &[&str], words| _ = desk.run(arguments).ends(2, &[words]);
    refuses(&["doc", "string-apend"], "Did you mean `string-append`?");
    refuses(&["doc", "(scheme bsae)"], "Did you mean `(scheme base)`?");
    refuses(&["doc", "--search", "qqq"], "contains `qqq`");
    refuses(&["doc", "--search"], "needs a word");
}

#[test]
fn the_repl_describes_standard_names_and_the_users_own() {
    let library = "(define-library (shapes) (export side) (import (scheme base))
                     (begin\n;; The length of a side.\n(define side 3)\n(define (iota) 0)))";
    let desk = Desk::new(&[("shapes.sld", library)]);
    let input = "(import (shapes))\n;; Old.\n(define (square a) a)\n;; Mine.\n(define (square b) b)\n\
                 ,doc square\n,doc side\n,doc iota\n,apropos square\n,doc sidde\n,doc\n";
    let run = desk.run_with_input(&[], input);
    run.ends(0, &["Did you mean `side`?", "`,doc` needs a name"]);
    let start = "(square b)\n  Mine.\nside\n  The length of a side.\n(iota count [start [step]])\n";
    assert!(run.stdout.starts_with(start), "{run:?}");
    assert!(
        run.stdout.contains("; your own\n(square number)"),
        "{run:?}"
    );
}
