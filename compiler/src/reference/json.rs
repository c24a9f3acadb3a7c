//! The whole reference as JSON, for the site and for other tools.

use super::{Entry, Library, Reference};
use crate::json::quote;

impl Reference {
    /// An object of `libraries` and `entries`, with one of them on each line.
    pub fn json(&self) -> String {
        let libraries = Vec::from_iter(self.libraries.iter().map(library)).join(",\n");
        let entries = Vec::from_iter(self.entries.iter().map(entry)).join(",\n");
        format!("{{\"libraries\":[\n{libraries}\n],\"entries\":[\n{entries}\n]}}\n")
    }
}

fn library(library: &Library) -> String {
    format!(
        r#"{{"name":{},"summary":{}}}"#,
        quote(&library.name),
        quote(&library.summary)
    )
}

fn entry(entry: &Entry) -> String {
    format!(
        r#"{{"name":{},"kind":"{}","signatures":{},"text":{},"libraries":{}}}"#,
        quote(&entry.doc.name),
        entry.kind.name(),
        array(&entry.doc.signatures),
        quote(&entry.doc.text),
        array(&entry.libraries)
    )
}

fn array(strings: &[String]) -> String {
    let quoted: Vec<_> = strings.iter().map(|string| quote(string)).collect();
    format!("[{}]", quoted.join(","))
}
