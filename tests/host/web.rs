//! The loader and source map of `schwa build --web`. `tests/browser` runs what it builds.

use crate::support::Desk;

fn loader_for(source: &str) -> String {
    let desk = Desk::new(&[("main.scm", source)]);
    desk.run(&["build", "main.scm", "--web", "out"]).prints("");
    desk.read("out/main.js")
}

#[test]
fn only_a_program_that_opens_files_gets_the_loader_with_files() {
    let plain = include_str!("../../compiler/src/web/built/plain.js");
    let with_files = include_str!("../../compiler/src/web/built/files.js");
    assert!(loader_for("(display (read (open-input-file \"data\")))").ends_with(with_files));
    // This literal has the very bytes of the import that opening a file needs.
    assert!(loader_for("(write (list \"\\xe;fd_prestat_get\"))").ends_with(plain));
}

/// The value of `key` in the source map of a program with this name and text.
fn map_field(name: &str, source: &str, key: &str) -> String {
    let desk = Desk::new(&[(&format!("{name}/main.scm"), source)]);
    desk.run(&["build", &format!("{name}/main.scm"), "--web", "out"])
        .prints("");
    let map = desk.read("out/main.wasm.map");
    let (_, rest) = map.split_once(&format!("\"{key}\":")).unwrap();
    rest.split('"').nth(1).unwrap().to_owned()
}

#[test]
fn a_source_map_names_its_sources_by_url() {
    assert_eq!(
        map_field("a:b #1?/50% é", "(car (read))", "sources"),
        "a%3Ab%20%231%3F/50%25%20%C3%A9/main.scm"
    );
}

#[test]
fn a_source_map_counts_columns_in_utf16_units() {
    let mappings = |comment| map_field("a", &format!("#|{comment}|# (car (read))"), "mappings");
    assert_eq!(mappings("😀é"), mappings("abc"));
    assert_ne!(mappings("😀é"), mappings("ab"));
}
