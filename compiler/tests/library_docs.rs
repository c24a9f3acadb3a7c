//! Checks the library reference against the sources. `UPDATE_DOCS=1` rewrites what is out of date.
//!
//! Each library has a page in `docs/libraries`: a title, notes that a person writes, and its exports.
//! A new page's notes start as the library's header comment. The tables in `docs/libraries.md` give
//! the first sentence of each page. A library that only re-exports another shares that one's page.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::{GlobalId, StandardLibrary, Tables};
use schwa_compiler::reference::{self, Reference};

// Tests run in the crate's folder.
const SOURCES: &str = "lib";
const INDEX: &str = "../docs/libraries.md";
const PAGES: &str = "../docs/libraries";

const PRELUDE: &str = "(schwa prelude)";
const EXPORTS_HEADING: &str = "\n## Exports\n";
const TABLE_HEAD: &str = "| Library | For | Prelude |\n|---|---|---|\n";
const SECTIONS: [&str; 5] = ["Extensions", "SRFIs", "R7RS", "R6RS", "Dialects"];
const WIDTH: usize = 100;

struct Library {
    name: String,
    other_names: Vec<String>,
    source: String,
    /// Syntax has no variable.
    exports: BTreeMap<String, Option<GlobalId>>,
}

impl Library {
    fn page_name(&self) -> String {
        parts(&self.name).join("-") + ".md"
    }

    fn section(&self) -> &'static str {
        match parts(&self.name)[0] {
            "schwa" => "Extensions",
            "srfi" => "SRFIs",
            "scheme" => "R7RS",
            "rnrs" => "R6RS",
            _ => "Dialects",
        }
    }

    fn is_other_name_of(&self, other: &Library) -> bool {
        let code = self.source.lines().filter(|line| !line.starts_with(';'));
        let words: Vec<_> = code.flat_map(str::split_whitespace).collect();
        words.join(" ") == format!("(define-library {} (re-export {}))", self.name, other.name)
    }

    fn is_within(&self, other: &Library) -> bool {
        let mut exports = self.exports.iter();
        exports.all(|(name, variable)| other.exports.get(name) == Some(variable))
    }

    /// What its page says between the title and the exports.
    fn notes(&self) -> String {
        let Ok(page) = fs::read_to_string(Path::new(PAGES).join(self.page_name())) else {
            let header = self
                .source
                .lines()
                .map_while(|line| line.strip_prefix(";;"));
            return Vec::from_iter(header.map(str::trim)).join("\n");
        };
        let (_title, rest) = page.split_once('\n').unwrap_or_default();
        let notes = rest.split(EXPORTS_HEADING).next().unwrap_or_default();
        notes.trim().to_owned()
    }

    fn page(&self) -> String {
        let names = [&self.name].into_iter().chain(&self.other_names);
        let title: Vec<_> = names.map(|name| format!("`{name}`")).collect();
        let mut page = format!("# {}\n\n{}\n", title.join(", "), self.notes());
        if !self.exports.is_empty() {
            let list = wrapped(self.exports.keys());
            page += &format!("{EXPORTS_HEADING}\n```text\n{list}\n```\n");
        }
        page
    }

    fn row(&self, prelude: &Library) -> String {
        let mut names = format!("[`{}`](libraries/{})", self.name, self.page_name());
        names.extend(self.other_names.iter().map(|name| format!(", `{name}`")));
        let summary = first_sentence(&self.notes());
        assert_ne!(summary, "", "{} needs a header comment", self.name);
        let mark = if self.is_within(prelude) { "yes" } else { "no" };
        format!("| {names} | {summary} | {mark} |\n")
    }
}

fn parts(library: &str) -> Vec<&str> {
    library.trim_matches(['(', ')']).split(' ').collect()
}

fn first_sentence(notes: &str) -> String {
    let paragraph = notes.split("\n\n").next().unwrap_or_default();
    let text = paragraph.replace('\n', " ") + " ";
    let sentence = text.split(". ").next().unwrap_or_default();
    sentence.trim().replace('|', "\\|")
}

fn wrapped<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut() {
            Some(line) if line.len() + name.len() < WIDTH => *line += &format!(" {name}"),
            _ => lines.push(name.clone()),
        }
    }
    lines.join("\n")
}

/// Each file under the folder, by its path from there.
fn files_under(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let inner = files_under(&entry.path()).into_iter();
            files.extend(inner.map(|(path, text)| (format!("{name}/{path}"), text)));
        } else {
            files.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
    files
}

fn public_libraries() -> Vec<Library> {
    let sources = files_under(Path::new(SOURCES));
    let mut tables = Tables::default();
    let mut expander = Expander::new(Options {
        standard_library: Some(sources.clone().into_iter().collect()),
        ..Options::default()
    });
    let mut libraries = Vec::new();
    for (name, names) in expander.standard_exports(&mut tables) {
        let mut exports = BTreeMap::new();
        for export in names {
            let variable = expander.lookup(&mut tables, &parts(&name), &export);
            exports.insert(export, variable);
        }
        libraries.push(Library {
            source: sources[&(parts(&name).join("/") + ".sld")].clone(),
            name,
            other_names: Vec::new(),
            exports,
        });
    }
    libraries
}

/// The libraries that have pages.
fn documented_libraries() -> Vec<Library> {
    let mut libraries = public_libraries();
    for index in (0..libraries.len()).rev() {
        let is_original = |other: &Library| libraries[index].is_other_name_of(other);
        if let Some(original) = libraries.iter().position(is_original) {
            let name = libraries[index].name.clone();
            libraries[original].other_names.insert(0, name);
            libraries.remove(index);
        }
    }
    libraries.sort_by_cached_key(|library| {
        let by_number = |part: &str| (part.parse::<u32>().ok(), part.to_owned());
        Vec::from_iter(parts(&library.name).into_iter().map(by_number))
    });
    libraries
}

/// The index, with the rows of each section's table as they should be.
fn updated_index(mut index: String, libraries: &[Library]) -> String {
    let prelude = libraries.iter().find(|library| library.name == PRELUDE);
    for section in SECTIONS {
        let members = libraries.iter().filter(|one| one.section() == section);
        let rows: String = members.map(|one| one.row(prelude.unwrap())).collect();
        let heading = index.find(&format!("\n## {section}\n"));
        let table = heading.and_then(|at| Some(at + index[at..].find(TABLE_HEAD)?));
        let table = table.unwrap_or_else(|| panic!("the index has no table of {section}"));
        let start = table + TABLE_HEAD.len();
        let old_rows = index[start..].lines().take_while(|line| !line.is_empty());
        let length: usize = old_rows.map(|line| line.len() + 1).sum();
        index.replace_range(start..start + length, &rows);
    }
    index
}

#[test]
fn the_reference_lists_every_library_and_export() {
    let libraries = documented_libraries();
    let index = updated_index(fs::read_to_string(INDEX).unwrap(), &libraries);
    let mut wanted = BTreeMap::from([(INDEX.to_owned(), index)]);
    for library in &libraries {
        wanted.insert(format!("{PAGES}/{}", library.page_name()), library.page());
    }
    for (path, text) in &wanted {
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(path, text).unwrap();
        }
        assert!(
            fs::read_to_string(path).is_ok_and(|old| old == *text),
            "{path} is out of date; run this test with UPDATE_DOCS=1"
        );
    }
    for name in files_under(Path::new(PAGES)).keys() {
        let is_wanted = wanted.contains_key(&format!("{PAGES}/{name}"));
        assert!(is_wanted, "{PAGES}/{name} is the page of no library");
    }
}

#[test]
fn every_export_has_a_signature_and_a_sentence() {
    let faults = reference::faults(&with_sources());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_build_embeds_all_the_documentation() {
    let json = |options| Reference::new(&options).json();
    assert!(json(Options::default()) == json(with_sources()));
}

/// With the standard library as it is in its files.
fn with_sources() -> Options {
    let sources = files_under(Path::new(SOURCES));
    Options {
        standard_library: Some(sources.into_iter().collect()),
        ..Options::default()
    }
}

#[test]
fn a_script_sees_all_of_r7rs_small() {
    let libraries = public_libraries();
    let named = |name: &str| libraries.iter().find(|one| one.name == name).unwrap();
    let small = "base case-lambda char complex cxr eval file inexact lazy load process-context \
                 r5rs read repl time write";
    for name in small.split(' ') {
        let library = named(&format!("(scheme {name})"));
        assert!(library.is_within(named(PRELUDE)), "{}", library.name);
    }
}
