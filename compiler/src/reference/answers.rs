//! What `schwa doc`, `,doc` and `,apropos` print.

use super::doc::{fill, indented};
use super::{Doc, Entry, Library, PRELUDE, Reference};
use crate::expand::did_you_mean;

/// The most names that are offered for a name that nothing has.
const OFFERED: usize = 6;

impl Reference {
    /// All about a name, or about a library such as `(srfi 1)` or `srfi 1`; or why there is nothing.
    /// `own` is the user's definitions, of which the last of a name counts.
    pub fn describe(&self, query: &str, own: &[Doc]) -> Result<String, String> {
        let query = query.trim().trim_start_matches('\'');
        if let Some(doc) = own.iter().rfind(|doc| doc.name == query) {
            return Ok(doc.plain());
        }
        let meanings: Vec<_> = self.entries_named(query).map(description).collect();
        if !meanings.is_empty() {
            return Ok(meanings.join("\n"));
        }
        let words: Vec<_> = query.trim_matches(['(', ')']).split_whitespace().collect();
        let name = format!("({})", words.join(" ").replace(" :", " "));
        if let Some(library) = self.libraries.iter().find(|it| it.name == name) {
            return Ok(self.contents(library));
        }
        if words.len() > 1 {
            let names = self.libraries.iter().map(|library| &*library.name);
            let hint = did_you_mean(&name, names).map(|hint| format!(" {hint}"));
            return Err(format!(
                "there is no library {name}.{}",
                hint.unwrap_or_default()
            ));
        }
        let hint = self.hint(query, own).map(|hint| format!(" {hint}"));
        Err(format!(
            "nothing is named `{query}`.{}",
            hint.unwrap_or_default()
        ))
    }

    /// A line for each name that contains all the words, or failing that, whose text does.
    pub fn apropos(&self, words: &str, own: &[Doc]) -> Result<String, String> {
        let lowered = words.to_lowercase();
        let has_all = |text: &str| {
            let text = text.to_lowercase();
            lowered.split_whitespace().all(|word| text.contains(word))
        };
        let mut lines = self.matching(own, |doc| has_all(&doc.name));
        if lines.is_empty() {
            lines = self.matching(own, |doc| has_all(&format!("{} {}", doc.name, doc.text)));
        }
        if lines.is_empty() {
            return Err(format!(
                "no name or description contains `{}`.",
                words.trim()
            ));
        }
        Ok(lines)
    }

    /// A line for each library, with its summary.
    pub fn overview(&self) -> String {
        let line = |library: &Library| format!("{:27} {}\n", library.name, library.summary);
        self.libraries.iter().map(line).collect()
    }

    /// The user's come first, then those that need no import.
    fn matching(&self, own: &[Doc], test: impl Fn(&Doc) -> bool) -> String {
        let line = |doc: &Doc, place: &str| format!("{:56} ; {place}\n", one_line(doc));
        let mut own: Vec<_> = own.iter().rev().filter(|doc| test(doc)).collect();
        own.sort_by_key(|doc| &doc.name);
        own.dedup_by_key(|doc| &doc.name);
        let mut entries: Vec<_> = self.entries.iter().filter(|it| test(&it.doc)).collect();
        entries.sort_by_key(|entry| !entry.is_in(PRELUDE));
        let standard = entries.iter().map(|entry| match entry.is_in(PRELUDE) {
            true => line(&entry.doc, &entry.libraries[0]),
            false => line(&entry.doc, &format!("import {}", entry.libraries[0])),
        });
        let own = own.iter().map(|doc| line(doc, "your own"));
        own.chain(standard).collect()
    }

    fn contents(&self, library: &Library) -> String {
        let mut text = format!("{}\n{}", library.name, indented(&library.summary));
        for entry in self.entries.iter().filter(|it| it.is_in(&library.name)) {
            text += "\n";
            text += &entry.doc.plain();
        }
        text
    }

    /// The nearest name, or else the shortest that contain this one.
    fn hint(&self, name: &str, own: &[Doc]) -> Option<String> {
        let docs = own.iter().chain(self.entries.iter().map(|it| &it.doc));
        let names = docs.map(|doc| &*doc.name);
        let lowered = name.to_lowercase();
        if names.clone().any(|other| other == lowered) {
            return Some(format!("Did you mean `{lowered}`?"));
        }
        did_you_mean(&lowered, names.clone()).or_else(|| {
            let mut longer: Vec<_> = names.filter(|other| other.contains(name)).collect();
            longer.sort_by_key(|other| (other.len(), *other));
            longer.dedup();
            longer.truncate(OFFERED);
            let list = longer.join("`, `");
            (!longer.is_empty()).then(|| format!("Some names contain it: `{list}`."))
        })
    }
}

fn one_line(doc: &Doc) -> String {
    let words = doc
        .signatures
        .iter()
        .take(1)
        .flat_map(|it| it.split_whitespace());
    Vec::from_iter(words).join(" ")
}

fn description(entry: &Entry) -> String {
    let kind = entry.kind.name();
    let mut libraries = entry.libraries.clone();
    libraries[0] = format!(
        "{}{} in {}",
        kind[..1].to_uppercase(),
        &kind[1..],
        libraries[0]
    );
    libraries[entry.libraries.len() - 1] += ".";
    entry.doc.plain() + &fill(libraries.iter().map(String::as_str), ", ")
}
