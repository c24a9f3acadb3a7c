//! What an editor asks about a source. The language server and the playground are shells on this.
//!
//! An [`Analysis`] expands one source, with its libraries, and answers from the expander's index of
//! it. A [`Workspace`] answers the questions that reach across sources. Files and macros' instances
//! come from a [`Platform`], and all offsets count bytes of decoded text.

mod calls;
mod fixes;
mod links;
mod rename;
mod scope;
mod surroundings;
mod symbols;
mod workspace;

pub use calls::{Call, Parameters};
pub use fixes::Fix;
pub use links::Place;
pub use scope::Completion;
pub use symbols::Symbol;
pub use workspace::{Mention, Workspace};

pub use crate::expand::index::Kind;

use crate::diagnostic::Diagnostic;
use crate::expand::index::{Index, Referent, Use};
use crate::expand::{Expander, Purpose};
use crate::ir::Tables;
use crate::macro_host::ProgramHost;
use crate::options::Options;
use crate::platform::Platform;
use crate::reference::{self, Doc};
use crate::source::{FileId, SourceMap, Span};

pub struct Analysis {
    path: String,
    tables: Tables,
    expander: Expander,
    diagnostics: Vec<Diagnostic>,
    /// By file. One may have been read several times, by different paths.
    normal_paths: Vec<String>,
}

/// A gap between two characters.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub file: FileId,
    pub offset: u32,
}

/// What is known of a name.
#[derive(Debug, PartialEq, Eq)]
pub enum Description {
    Own(Kind, Doc),
    /// To be looked up in the reference, which a page loads only when it is needed.
    Standard {
        library: String,
        name: String,
    },
}

/// Where a definition is.
#[derive(Debug, PartialEq, Eq)]
pub enum Source {
    Own(Span),
    /// In a file of the standard library, whose text only [`Analysis::sources`] has.
    Standard(Span),
}

/// Text to put in place of a part of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

impl Analysis {
    /// Any source will do: what does not read or expand is passed over.
    pub fn new(options: &Options, platform: &dyn Platform, path: &str, source: &[u8]) -> Analysis {
        let mut tables = Tables::default();
        let mut expander = Expander::new(options.for_expander());
        expander.keep_index();
        let mut files = Vec::new();
        let mut host = ProgramHost::new(platform, options, &mut files);
        let outcome = expander.expand_program(&mut tables, &mut host, path, source, Purpose::Build);
        let names = expander.sources().names();
        Analysis {
            path: normal_path(path),
            normal_paths: names.map(normal_path).collect(),
            diagnostics: outcome.map_or_else(|errors| errors, |expansion| expansion.warnings),
            tables,
            expander,
        }
    }

    /// Those of `schwa check`. While a file does not read, its other faults may not be real ones.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.index().read_errors[..] {
            [] => &self.diagnostics,
            read_errors => read_errors,
        }
    }

    pub fn sources(&self) -> &SourceMap {
        self.expander.sources()
    }

    /// The source itself, or a library or another file that it has read.
    pub fn file(&self, path: &str) -> Option<FileId> {
        let path = normal_path(path);
        let position = self.normal_paths.iter().position(|other| *other == path);
        position.map(|position| FileId(position as u32))
    }

    /// Empty for a file of the standard library that was read only to answer a question.
    pub fn path(&self, file: FileId) -> &str {
        let path = self.normal_paths.get(file.0 as usize);
        path.map_or("", String::as_str)
    }

    pub fn is_same_file(&self, a: FileId, b: FileId) -> bool {
        a == b || self.path(a) == self.path(b)
    }

    /// The import or `include` in `file` that is most to blame for `other` being read.
    pub fn way_to(&self, other: FileId, file: FileId) -> Option<Span> {
        let mut wanted = other;
        // A library's own imports come before the import of it.
        for &(from, to) in &self.index().links {
            if self.is_same_file(to.file, wanted) {
                if self.is_same_file(from.file, file) {
                    return Some(from);
                }
                wanted = from.file;
            }
        }
        let mut links = self.index().links.iter();
        let direct = links.find(|(from, to)| from.file == file && to.file == wanted);
        direct.map(|&(from, _)| from)
    }

    /// The name at the cursor, and what it means.
    pub fn hover(&self, cursor: Cursor) -> Option<(Span, Description)> {
        let found = self.use_at(cursor)?;
        Some((found.at, self.description(found.route.referent)?))
    }

    /// Of a name, of an imported library or of an included file.
    pub fn definition(&mut self, cursor: Cursor) -> Option<Source> {
        let Some(found) = self.use_at(cursor) else {
            let mut links = self.index().links.iter();
            let link = links.find(|&&(from, _)| self.touches(from, cursor));
            return link.map(|&(_, to)| Source::Own(to));
        };
        match found.route.referent {
            Referent::Own(position) => Some(Source::Own(self.index().definitions[position].at)),
            Referent::Standard(library, name) => {
                let tables = &mut self.tables;
                let source = self.expander.standard_source(tables, library, name);
                source.map(Source::Standard)
            }
            Referent::Unbound => None,
        }
    }

    fn index(&self) -> &Index {
        self.expander.index()
    }

    fn touches(&self, span: Span, cursor: Cursor) -> bool {
        (span.start..=span.end).contains(&cursor.offset)
            && self.is_same_file(span.file, cursor.file)
    }

    /// A macro may use one name in several ways, of which a definition says the most.
    fn use_at(&self, cursor: Cursor) -> Option<&Use> {
        let uses = self.index().uses.iter();
        let here = uses.filter(|found| found.is_written && self.touches(found.at, cursor));
        here.max_by_key(|found| {
            let is_bound = found.route.referent != Referent::Unbound;
            (found.at.start, found.is_definition, is_bound)
        })
    }

    fn description(&self, referent: Referent) -> Option<Description> {
        match referent {
            Referent::Own(position) => {
                let definition = &self.index().definitions[position];
                let name = self.tables.name(definition.name);
                let doc = match definition.kind {
                    // The comment above its form is about something else.
                    Kind::Parameter => Doc {
                        name: name.to_owned(),
                        signatures: vec![name.to_owned()],
                        text: String::new(),
                    },
                    _ => {
                        let text = self.sources().text(definition.form.file);
                        reference::of_definition(text, definition.form.start as usize, name)
                    }
                };
                Some(Description::Own(definition.kind, doc))
            }
            Referent::Standard(library, name) => Some(Description::Standard {
                library: self.index().standard_name(library).to_owned(),
                name: self.tables.name(name).to_owned(),
            }),
            Referent::Unbound => None,
        }
    }
}

/// Without `.` and, as far as the text allows, `..`.
pub fn normal_path(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/') {
        match (part, parts.last()) {
            (".", _) | ("", Some(_)) | ("..", Some(&"")) => continue,
            ("..", Some(&last)) if last != ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
