//! Pairs each export of the standard library with the `;;>` entry that documents it.
//!
//! The expander says what each name means, so an entry serves every library that passes its name on,
//! under any name, and every `(define other name)`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::marked;
use super::{Doc, Entry, Kind, Library, PRELUDE, Reference};
use crate::expand::{Catalog, Identity, Options};

/// The comments of each library that matter here, by its path.
static EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/documentation.rs"));
const BUILT_IN: [&str; 2] = ["schwa/keywords.sld", "schwa/primitives.sld"];

/// Ends the search for an original if aliases go round in a circle.
const LONGEST_ALIAS_CHAIN: usize = 8;

/// Every `;;>` entry.
#[derive(Default)]
pub(super) struct Written<'a> {
    /// Each with the path of its library.
    pub docs: Vec<(&'a str, Doc)>,
    by_identity: FxHashMap<Identity, Vec<usize>>,
    /// A macro defines these in other libraries, so only their names can tell.
    of_families: FxHashMap<String, usize>,
}

impl<'a> Written<'a> {
    pub fn new(options: &'a Options, catalog: &mut Catalog) -> Written<'a> {
        let mut written = Written::default();
        for (path, text) in sources(options) {
            for entry in marked::entries(text) {
                let index = written.docs.len();
                match catalog.identity(path, &entry.doc.name) {
                    Some(identity) => written.by_identity.entry(identity).or_default().push(index),
                    None if entry.is_of_family => {
                        written.of_families.insert(entry.doc.name.clone(), index);
                    }
                    None => {}
                }
                written.docs.push((path, entry.doc));
            }
        }
        written
    }

    /// The entry for what the library at `path` exports as `name`. One of that name is best, and
    /// of those the library's own.
    pub fn find(&self, catalog: &mut Catalog, path: &str, name: &str) -> Option<usize> {
        let mut identity = catalog.identity(path, name)?;
        for _ in 0..LONGEST_ALIAS_CHAIN {
            let all = self.by_identity.get(&identity).into_iter().flatten();
            let named = all.clone().filter(|&&it| self.docs[it].1.name == name);
            let own = named.clone().filter(|&&it| self.docs[it].0 == path);
            let of_family = self.of_families.get(name);
            if let Some(&index) = own.chain(named).chain(of_family).chain(all).next() {
                return Some(index);
            }
            identity = catalog.original(identity)?;
        }
        None
    }
}

fn sources(options: &Options) -> Vec<(&str, &str)> {
    let mut sources = EMBEDDED.to_vec();
    if let Some(files) = &options.standard_library {
        sources.retain(|(path, _)| BUILT_IN.contains(path));
        sources.extend(files.iter().map(|(path, text)| (&**path, &**text)));
        sources.sort_by_key(|&(path, _)| (BUILT_IN.contains(&path), path));
    }
    sources
}

/// `srfi/1.sld`, for `(srfi 1)`.
pub(super) fn path_of(library: &str) -> String {
    library.trim_matches(['(', ')']).replace(' ', "/") + ".sld"
}

impl Reference {
    /// Reads the headers of all the libraries, so it is worth keeping.
    pub fn new(options: &Options) -> Reference {
        let mut catalog = Catalog::new(options);
        let written = Written::new(options, &mut catalog);
        let sources = BTreeMap::from_iter(sources(options));
        let mut libraries = Vec::new();
        let mut entries = BTreeMap::new();
        for (library, names) in catalog.exports() {
            let path = path_of(&library);
            for name in names {
                let found = written.find(&mut catalog, &path, &name);
                let identity = catalog.identity(&path, &name);
                let is_syntax = identity.is_some_and(Identity::is_syntax);
                let entry = entries.entry((name.clone(), found)).or_insert_with(|| {
                    new_entry(&name, found.map(|it| &written.docs[it].1), is_syntax)
                });
                entry.libraries.push(library.clone());
            }
            libraries.push(Library {
                summary: marked::summary(sources.get(&*path).unwrap_or(&"")),
                name: library,
            });
        }
        let mut entries: Vec<Entry> = entries.into_values().collect();
        let position = |entry: &Entry| {
            let mut names = libraries.iter().map(|library| &library.name);
            names.position(|name| *name == entry.libraries[0])
        };
        entries.sort_by_cached_key(|entry| {
            let name = entry.doc.name.clone();
            (name, !entry.is_in(PRELUDE), position(entry))
        });
        Reference { libraries, entries }
    }
}

fn new_entry(name: &str, written: Option<&Doc>, is_syntax: bool) -> Entry {
    let doc = written.map(|doc| doc.renamed(name)).unwrap_or(Doc {
        name: name.to_owned(),
        signatures: vec![name.to_owned()],
        text: String::new(),
    });
    let kind = match doc.signatures[0].starts_with('(') {
        _ if is_syntax => Kind::Syntax,
        true => Kind::Procedure,
        false => Kind::Variable,
    };
    Entry {
        doc,
        kind,
        libraries: Vec::new(),
    }
}
