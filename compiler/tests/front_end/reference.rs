//! The documentation of standard names and of users' definitions.

use schwa_compiler::expand::Options;
use schwa_compiler::reference::{Doc, Kind, Reference, definitions, faults, of_definition};

fn plain(source: &str) -> String {
    definitions(source).iter().map(Doc::plain).collect()
}

/// A standard library of one file, `(toy)`.
fn toy(exports: &str, body: &str) -> Options {
    let text = format!(
        ";; A toy. It is small.\n(define-library (toy) (export {exports})
           (import (schwa keywords) (schwa primitives))\n(begin\n{body}))"
    );
    Options {
        standard_library: Some(vec![("toy.sld".to_owned(), text)]),
        ..Options::default()
    }
}

/// Those in the file, since most keywords and primitives are no export of `(toy)`.
fn toy_faults(exports: &str, body: &str) -> Vec<String> {
    let all = faults(&toy(exports, body));
    let own = all.iter().filter_map(|it| it.strip_prefix("toy.sld: "));
    own.map(str::to_owned).collect()
}

#[test]
fn an_entry_follows_its_definition_through_renames_aliases_and_families() {
    let body = "
        ;;> (twice x)
        ;;> Doubles `x`: `(twice 1)` is 2.
        ;; An implementation note.
        (define (twice x) (fx+ x x))
        (define double twice)
        ;;> @ = red green
        ;;> @-light
        ;;> The @ one.
        (define-values (red-light green-light) (cons 1 2))";
    let exports = "twice double (rename twice two*) green-light (rename car head) if";
    let reference = Reference::new(&toy(exports, body));
    let entry = |name| reference.exported_by("(toy)", name).unwrap();
    for name in ["twice", "double"] {
        let expected = format!("({name} x)\n  Doubles `x`: `({name} 1)` is 2.\n");
        assert_eq!(entry(name).doc.plain(), expected);
    }
    assert_eq!(entry("two*").doc.signatures, ["(two* x)"]);
    assert_eq!(entry("green-light").doc.text, "The green one.");
    assert_eq!(entry("head").doc.signatures, ["(head pair)"]);
    let kinds = ["twice", "green-light", "if"].map(|name| entry(name).kind);
    assert_eq!(kinds, [Kind::Procedure, Kind::Variable, Kind::Syntax]);
    assert_eq!(reference.libraries()[0].summary, "A toy.");
}

#[test]
fn missing_stale_and_wrong_entries_are_faults() {
    let check = |comment: &str| toy_faults("f", &format!("{comment}\n(define (f a b) a)"));
    assert_eq!(check(";;> (f a b)\n;;> Returns `a`."), [""; 0]);
    assert_eq!(check(";; A note."), ["`f` has no `;;>` entry"]);
    assert_eq!(
        check(";;> (f a [b])\n;;> Returns `a`."),
        ["`f` is shown with 1 arguments, which it refuses"]
    );
    assert_eq!(
        check(";;> (f a b)\n;;> Returns `x`."),
        ["`f` mentions `x`, which is no parameter or export"]
    );
    assert_eq!(
        check(";;> (f a b)"),
        ["`f` needs a sentence that ends with a full stop"]
    );
    assert_eq!(
        check(";;> (g)\n;;> Is gone.\n;;> (f a b)\n;;> Returns `a`."),
        ["`g` documents no export"]
    );
}

#[test]
fn libraries_that_disagree_about_a_name_each_have_their_entry() {
    let reference = Reference::new(&Options::default());
    let first = reference.entries_named("vector-map").next().unwrap();
    assert!(first.is_in("(scheme base)") && first.is_in("(schwa prelude)"));
    let indexed = reference.exported_by("(srfi 43)", "vector-map").unwrap();
    assert!(indexed.doc.text.contains("(procedure index element ...)"));
    assert!(reference.exported_by("(scheme base)", "fold").is_none());
    for library in reference.libraries() {
        assert!(library.summary.ends_with('.'), "{}", library.name);
    }
}

#[test]
fn a_users_definition_has_the_comment_above_it_and_signatures_from_its_shape() {
    let source = r#"
        ;; Not about anything.

        ;;; -----
        ;;; The area
        ;;; of a ring.
        (define (area outer ; its radius
                      inner) 0) ; About `area`, so not about `add`.
        (define add (case-lambda ((a) a) ((a . more) a)))
        (define (shout text) "Shouts." text)
        (define (name) "no docstring")
        (define-library (shapes)
          (begin
            ;; A note.
            ;;> Swaps.
            (define-syntax swap! (syntax-rules () ((_ a b) 0)))))
        #;(define gone 0)
        ;; A point.
        (define-record-type <point> (point x) point?
          ;; How far across.
          (x point-x set-point-x!))
        ;;> (pad text [width])
        ;;> Pads.
        (define (pad text . rest) (unfinished"#;
    let expected = "(area outer inner)\n  The area\n  of a ring.\n(add a)\n(add a . more)\n\
        (shout text)\n  Shouts.\n(name)\n(swap! a b)\n  Swaps.\n\
        <point>\n  A point.\n(point x)\n  A point.\n(point? object)\n  A point.\n\
        (point-x point)\n  How far across.\n(set-point-x! point value)\n  How far across.\n\
        (pad text [width])\n  Pads.\n";
    assert_eq!(plain(source), expected);
    assert_eq!(plain(&source.replace('\n', "\r\n")), expected);
}

#[test]
fn any_place_in_any_beginning_of_a_text_gives_an_answer() {
    let source = ";; é\n(define-record-type p (m) #f (x)) (define ((é a) . #\\() \"λ\" '#|é|#x)";
    for end in (0..=source.len()).filter(|&end| source.is_char_boundary(end)) {
        assert!(definitions(&source[..end]).len() <= 3);
        for offset in 0..end + 2 {
            assert_eq!(of_definition(&source[..end], offset, "é").name, "é");
        }
    }
    assert_eq!(plain(&"(begin ".repeat(100_000)), "");
}

#[test]
fn a_comment_stays_text_in_markdown() {
    let docs = definitions(";; <b>*x*</b> [a](b) `*y*` `\n(define x 0)");
    let text = r"\<b\>\*x\*\</b\> \[a\](b) `*y*` \`";
    assert_eq!(docs[0].markdown(), format!("```scheme\nx\n```\n\n{text}"));
}
