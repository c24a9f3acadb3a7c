//! Renaming, within a source and across libraries.

use super::Project;

fn rename(project: &Project, new_name: &str) -> Result<Vec<String>, String> {
    let (analysis, cursor) = project.analyze();
    let edits = project.workspace().rename(&analysis, cursor, new_name)?;
    Ok(project.after(&edits))
}

#[track_caller]
fn assert_refused(project: &Project, new_name: &str, reason: &str) {
    let refusal = rename(project, new_name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

const LIBRARY: &str =
    "(define-library (a) (export f) (import (scheme base)) (include \"body.scm\"))";

#[test]
fn a_macros_own_names_are_no_obstacle() {
    let source =
        "(define-syntax m (syntax-rules () ((_ a) (let ((t 1)) (+ t a))))) (let ((‸x 2)) (m x))";
    let expected = source.replace("‸x", "t").replace("(m x)", "(m t)");
    assert_eq!(rename(&Project::of(source), "t").unwrap(), [expected]);
}

#[test]
fn unsafe_renamings_are_refused() {
    for (source, new_name, reason) in [
        (
            "(define (f ‸x)\n(lambda (y)\nx))",
            "y",
            "name at main.scm:3",
        ),
        ("(define (f ‸x) (list x))", "list", "would change"),
        ("(define (f ‸x y) 1)", "y", "bound twice"),
        ("(define ‸x 1) (define y 2)", "y", "would change"),
        (
            "(define ‸x 1) (display undefined-one)",
            "undefined-one",
            "would change",
        ),
        (
            "(define (f ‸x) (cond (#f 1) (else 2)))",
            "else",
            "would change",
        ),
        (
            "(define-syntax m (syntax-rules () ((_ ‸a) (list a))))",
            "list",
            "would change",
        ),
        (
            "(define-record-type ‸p (fields x)) (make-p 1)",
            "q",
            "would change",
        ),
        (
            "(define-record-type p (fields x)) (‸make-p 1)",
            "q",
            "made up",
        ),
        ("(‸car 1)", "first", "standard library"),
        ("‸nothing", "x", "not defined"),
        ("(define x ‸1)", "y", "no name here"),
        ("(define ‸x 1) (if x)", "y", "without errors"),
        ("(define ‸x 1) (car", "y", "without errors"),
    ] {
        assert_refused(&Project::of(source), new_name, reason);
    }
    for new_name in ["", "1", "a b", "a)", " a", "'a", "#t", "."] {
        assert_refused(&Project::of("(define ‸x 1)"), new_name, "is not a name");
    }
}

fn with_importers(marked: usize, mark: &str) -> Project {
    let mut files = [
        ("a.sld", LIBRARY),
        ("body.scm", "(define (f) 1)"),
        ("prefixed.scm", "(import (prefix (only (a) f) a:)) (a:f)"),
        (
            "renamed.scm",
            "(import (prefix (rename (a) (f my-f)) p:)) (p:my-f)",
        ),
        (
            "b.sld",
            "(library (b) (export (rename (f zed))) (import (a)))",
        ),
        ("far.scm", "(import (b)) (zed)"),
        ("unrelated.scm", "(define (f) (if))"),
    ];
    let text = files[marked].1.replacen(mark, &format!("‸{mark}"), 1);
    files[marked].1 = &text;
    Project::new(&files)
}

#[test]
fn a_definition_is_renamed_wherever_its_spelling_reaches() {
    let expected = [
        &LIBRARY.replace("export f", "export new"),
        "(define (new) 1)",
        "(import (prefix (only (a) new) a:)) (a:new)",
        "(import (prefix (rename (a) (new my-f)) p:)) (p:my-f)",
        "(library (b) (export (rename (new zed))) (import (a)))",
    ];
    for (file, mark) in [(0, "f)"), (1, "f)"), (2, "a:f"), (3, "f my")] {
        assert_eq!(
            rename(&with_importers(file, mark), "new").unwrap(),
            expected
        );
    }
}

#[test]
fn a_name_that_a_rename_chose_is_renamed_alone() {
    assert_eq!(
        rename(&with_importers(3, "p:my-f"), "new").unwrap(),
        ["(import (prefix (rename (a) (f new)) p:)) (p:new)"]
    );
    assert_eq!(
        rename(&with_importers(5, "zed"), "new").unwrap(),
        [
            "(library (b) (export (rename (f new))) (import (a)))",
            "(import (b)) (new)"
        ]
    );
    let standard = Project::of("(import (rename (scheme base) (car head))) (‸head 1)");
    assert_eq!(
        rename(&standard, "first").unwrap(),
        ["(import (rename (scheme base) (car first))) (first 1)"]
    );
}

#[test]
fn references_include_every_other_name() {
    let found = with_importers(1, "f)").references();
    assert_eq!(found.len(), 6);
    assert_eq!(
        found[3],
        "(import (prefix (rename (a) («f» «my-f»)) p:)) («p:my-f»)"
    );
    assert_eq!(found[5], "(import (b)) («zed»)");
}

#[test]
fn an_importer_can_stand_in_the_way() {
    let other = "(define-library (c) (export g) (import (scheme base)) (begin (define g 1)))";
    for (importer, new_name, reason) in [
        (
            "(import (scheme base) (a)) (list 1)",
            "list",
            "name at main.scm:1",
        ),
        (
            "(import (scheme base) (a)) (let ((g 1)) (f))",
            "g",
            "name at main.scm:1",
        ),
        ("(import (a) (c)) g", "g", "imported from both"),
        (
            "(import (scheme base) (a)) (if (f))",
            "g",
            "main.scm does not expand",
        ),
    ] {
        let project = Project::new(&[
            ("a.sld", LIBRARY),
            ("body.scm", "(define (‸f) 1)"),
            ("c.sld", other),
            ("main.scm", importer),
        ]);
        assert_refused(&project, new_name, reason);
    }
}

#[test]
fn loaded_files_are_renamed_too() {
    let project = Project::new(&[
        ("main.scm", "(load \"one.scm\") (load \"two.scm\")"),
        ("one.scm", "(define (‸zed) 1)"),
        ("two.scm", "(zed)"),
    ]);
    assert_eq!(
        rename(&project, "new").unwrap(),
        ["(define (new) 1)", "(new)"]
    );
}
