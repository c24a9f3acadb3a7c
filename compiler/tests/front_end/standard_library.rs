use schwa_compiler::diagnostic::render;
use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::Tables;

fn faults(options: Options) -> String {
    let mut expander = Expander::new(options);
    let faults = expander.check_standard_library(&mut Tables::default());
    render(&faults, expander.sources(), false)
}

#[test]
fn every_definition_expands_with_no_unbound_name_or_wrong_count() {
    let faults = faults(Options::default());
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn the_check_finds_mistakes() {
    let text = "(define-library (a) (export f missing) (import (schwa keywords) (schwa primitives))
                  (begin (define (f x) (g (car x x))) (define n 0) (define (h) (set! n 1))))";
    let faults = faults(Options {
        standard_library: Some(vec![("a.sld".into(), text.into())]),
        ..Options::default()
    });
    for expected in [
        "`missing` is exported",
        "`g` is not defined",
        "`car` takes 1 argument",
        "define-mutable",
    ] {
        assert!(faults.contains(expected), "{faults}");
    }
}

#[test]
fn exports_are_listed_for_public_libraries_only() {
    let libraries = Expander::new(Options::default()).standard_exports(&mut Tables::default());
    let exports = |name: &str| {
        libraries
            .iter()
            .find(|(other, _)| other == name)
            .map(|(_, names)| names.join(" "))
    };
    assert_eq!(
        exports("(scheme write)").unwrap(),
        "display write write-shared write-simple"
    );
    assert_eq!(exports("(schwa core lists)"), None);
}
