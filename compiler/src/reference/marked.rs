//! Reads the `;;>` comments that document the standard library.
//!
//! ```scheme
//! ;;> (vector-copy vector [start [end]])
//! ;;> Returns a new vector of the elements of `vector` from `start` up to `end`.
//! ```
//!
//! An entry is signatures and then text, so it names what it is about, and several may stand above
//! one form. A line `;;> @ = u8 s8` makes each later entry with `@` in its name stand for one entry
//! for each of those words.

use super::Doc;

pub const MARK: &str = ";;>";
const FAMILY: &str = "@ = ";

pub struct Marked {
    pub doc: Doc,
    /// It is one of those that an entry with `@` stands for.
    pub is_of_family: bool,
}

#[derive(Default)]
struct Entry {
    signatures: Vec<String>,
    lines: Vec<String>,
    members: Vec<String>,
}

pub fn entries(text: &str) -> Vec<Marked> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut members = Vec::new();
    let mut is_open = false;
    for line in text.lines() {
        let Some(line) = line.trim_start().strip_prefix(MARK) else {
            is_open = false;
            continue;
        };
        let line = line.strip_prefix(' ').unwrap_or(line);
        if let Some(words) = line.strip_prefix(FAMILY) {
            members = words.split(' ').map(str::to_owned).collect();
            is_open = false;
            continue;
        }
        let was_taken = is_open && entries.last_mut().is_some_and(|entry| entry.take(line));
        if !was_taken {
            entries.push(Entry {
                signatures: vec![line.to_owned()],
                lines: Vec::new(),
                members: members.clone(),
            });
        }
        is_open = true;
    }
    entries.iter().flat_map(Entry::docs).collect()
}

/// The first sentence of the comment that opens a library. The others may be about its insides.
pub fn summary(text: &str) -> String {
    let header = text.lines().map_while(|line| line.strip_prefix(";; "));
    let header = Vec::from_iter(header).join(" ");
    let end = header.find(". ").map_or(header.len(), |stop| stop + 1);
    header[..end].to_owned()
}

/// The name in `(name parameter ...)`, or the whole of a variable's signature.
pub fn name_in(signature: &str) -> &str {
    let mut words = signature.trim_start_matches('(').split([' ', ')', '\n']);
    words.next().unwrap_or_default()
}

impl Entry {
    /// Adds the line, unless it starts the next entry.
    fn take(&mut self, line: &str) -> bool {
        let is_signature = line.starts_with('(') || !line.contains(' ') && !line.ends_with('.');
        let is_complete = self.lines.last().is_some_and(|last| last.ends_with('.'));
        if is_signature && is_complete {
            return false;
        }
        match self.signatures.last_mut() {
            Some(last) if self.lines.is_empty() && line.starts_with(' ') => {
                last.extend(["\n", line]);
            }
            _ if self.lines.is_empty() && is_signature => self.signatures.push(line.to_owned()),
            _ => self.lines.push(line.to_owned()),
        }
        true
    }

    /// One for each name that it has a signature of.
    fn docs(&self) -> Vec<Marked> {
        let mut docs = Vec::new();
        let same_name = |a: &String, b: &String| name_in(a) == name_in(b);
        for signatures in self.signatures.chunk_by(same_name) {
            let name = name_in(&signatures[0]);
            let is_of_family = name.contains('@') && !self.members.is_empty();
            let itself = ["@".to_owned()];
            let members: &[String] = if is_of_family { &self.members } else { &itself };
            for member in members {
                let fill = |text: &str| text.replace('@', member);
                let doc = Doc {
                    name: fill(name),
                    signatures: signatures.iter().map(|it| fill(it)).collect(),
                    text: fill(&self.lines.join(" ")),
                };
                docs.push(Marked { doc, is_of_family });
            }
        }
        docs
    }
}
