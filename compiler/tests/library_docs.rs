//! Checks `docs/libraries.md` against the standard library. Each library has a heading there, and the
//! first `text` block under it lists the exports. `UPDATE_DOCS=1` rewrites those blocks.

use std::collections::{BTreeMap, BTreeSet};

use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::Tables;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/libraries.md");
const PRELUDE: &str = "(schwa prelude)";
const OUTSIDE_PRELUDE: [&str; 6] = [
    "(srfi 43)",
    "(bottom)",
    "(siod)",
    "(schwa js)",
    "(schwa canvas)",
    "(schwa host)",
];
const WIDTH: usize = 100;

fn exports() -> BTreeMap<String, Vec<String>> {
    Expander::new(Options::default())
        .standard_exports(&mut Tables::default())
        .into_iter()
        .collect()
}

fn wrapped(names: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut() {
            Some(line) if line.len() + name.len() < WIDTH => *line += &format!(" {name}"),
            _ => lines.push(name.clone()),
        }
    }
    lines
}

fn library_heading(line: &str) -> Option<&str> {
    line.strip_prefix("### `")?.strip_suffix('`')
}

/// The page with every list of exports as it should be.
fn updated(page: &str, exports: &BTreeMap<String, Vec<String>>) -> String {
    let mut output: Vec<String> = Vec::new();
    let mut unlisted: Option<&str> = None;
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        output.push(line.to_owned());
        if let Some(library) = library_heading(line) {
            assert_eq!(unlisted, None, "this library has no list of exports");
            unlisted = (library != PRELUDE && !exports[library].is_empty()).then_some(library);
        } else if let Some(library) = unlisted.take_if(|_| line == "```text") {
            output.extend(wrapped(&exports[library]));
            output.extend(lines.find(|line| *line == "```").map(str::to_owned));
        }
    }
    assert_eq!(unlisted, None, "this library has no list of exports");
    output.join("\n") + "\n"
}

#[test]
fn the_page_lists_every_library_and_export() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let exports = exports();
    let documented: BTreeSet<&str> = page.lines().filter_map(library_heading).collect();
    assert_eq!(documented, exports.keys().map(String::as_str).collect());

    let updated = updated(&page, &exports);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(PAGE, &updated).unwrap();
    }
    let difference = page
        .lines()
        .zip(updated.lines())
        .find(|(old, new)| old != new);
    assert_eq!(
        difference, None,
        "the page is out of date; run this test with UPDATE_DOCS=1"
    );
}

#[test]
fn the_prelude_holds_every_library_but_those_that_the_page_excepts() {
    let mut exports = exports();
    let prelude = exports.remove(PRELUDE).unwrap();
    exports.retain(|library, _| !OUTSIDE_PRELUDE.contains(&library.as_str()));
    let included: BTreeSet<String> = exports.into_values().flatten().collect();
    assert_eq!(prelude, Vec::from_iter(included));
}
