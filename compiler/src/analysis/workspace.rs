//! Questions about many sources. Only those whose text has a name in question are expanded.

use std::collections::BTreeSet;

use super::links::{Link, Target};
use super::{Analysis, Cursor, Place};
use crate::options::Options;
use crate::platform::Platform;
use crate::source::decode;

pub struct Workspace<'a> {
    pub(super) options: &'a Options,
    pub(super) platform: &'a dyn Platform,
    files: Vec<File>,
}

/// A normal path, and the file's text in lower case.
type File = (String, String);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mention {
    pub place: Place,
    pub is_definition: bool,
}

impl<'a> Workspace<'a> {
    pub fn new(options: &'a Options, platform: &'a dyn Platform, paths: &[String]) -> Self {
        let file = |path: &String| {
            let bytes = platform.read(path).ok()??;
            let text = decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
            Some((super::normal_path(path), text.to_lowercase()))
        };
        Workspace {
            options,
            platform,
            files: paths.iter().filter_map(file).collect(),
        }
    }

    pub(super) fn analyze(&self, platform: &dyn Platform, path: &str) -> Option<Analysis> {
        let source = platform.read(path).ok()??;
        Some(Analysis::new(self.options, platform, path, &source))
    }

    fn with_text<'s>(&'s self, wanted: &str) -> impl Iterator<Item = &'s File> + use<'s> {
        let wanted = wanted.to_lowercase();
        let files = self.files.iter();
        files.filter(move |(_, text)| text.contains(&wanted))
    }

    /// The other files that have this one's name at the end of a string.
    fn naming(&self, path: &str) -> impl Iterator<Item = &File> {
        let name = path.rsplit('/').next().unwrap_or(path);
        let files = self.with_text(&format!("{name}\""));
        files.filter(move |(other, _)| other != path)
    }

    /// The source to analyze for this file's sake: itself, or the outermost one that includes it.
    pub fn root_of(&self, path: &str) -> String {
        let mut chain = vec![path.to_owned()];
        while let Some(includer) = self.includer_of(&chain) {
            chain.push(includer);
        }
        chain.pop().unwrap_or_default()
    }

    /// Of the last of these files, and not among them.
    fn includer_of(&self, chain: &[String]) -> Option<String> {
        let path = chain.last()?;
        let includes = |other: &String| {
            self.analyze(self.platform, other).is_some_and(|analysis| {
                let mut included = analysis.index().included.iter();
                included.any(|&file| analysis.path(file) == path)
            })
        };
        let candidates = self
            .naming(path)
            .filter(|(_, text)| text.contains("(include"));
        let mut candidates = candidates.map(|(other, _)| other);
        candidates
            .find(|other| !chain.contains(other) && includes(other))
            .cloned()
    }

    /// The libraries, such as `(my util)`, that export this name.
    pub fn exporters(&self, name: &str) -> Vec<String> {
        let mut libraries = BTreeSet::new();
        let candidates = self
            .with_text(name)
            .filter(|(_, text)| text.contains("(export"));
        for (path, _) in candidates {
            let Some(mut analysis) = self.analyze(self.platform, path) else {
                continue;
            };
            let symbol = analysis.tables.intern(name);
            for (&environment, top_level) in &analysis.index().top_levels {
                // One that is declared inside a program has no file by which to import it.
                let is_found = |library: &str| {
                    let stem = library.trim_matches(['(', ')']).replace(' ', "/");
                    path.contains(&format!("{stem}."))
                };
                let library = top_level.library.as_ref().map(|library| &library.name);
                let exports = analysis.expander.exports(environment, symbol);
                libraries.extend(library.filter(|it| exports && is_found(it)).cloned());
            }
        }
        libraries.into_iter().collect()
    }

    /// Every use of what the name at the cursor means, under whatever name. A standard name is only
    /// sought in the analysis itself.
    pub fn references(&self, analysis: &Analysis, cursor: Cursor) -> Vec<Mention> {
        let Some((origin, is_shared)) = analysis.link_at(cursor) else {
            return Vec::new();
        };
        let mut mentions = BTreeSet::new();
        let is_same = |link: &Link| match origin.target {
            Target::Unbound => link.target == origin.target && link.name == origin.name,
            _ => link.target == origin.target,
        };
        let mut collect = |analysis: &Analysis| {
            let mut names = Vec::new();
            for link in analysis.links().filter(is_same) {
                let is_definition = link.is_definition;
                mentions.insert(Mention {
                    place: link.place,
                    is_definition,
                });
                names.push(link.name);
            }
            names
        };
        let names = collect(analysis);
        if is_shared && matches!(origin.target, Target::Own(..)) {
            self.search(&analysis.path, names, &mut collect);
        }
        mentions.into_iter().collect()
    }

    /// Visits each source but `visited` that may use one of these names, or one that a visit gives.
    pub(super) fn search(
        &self,
        visited: &str,
        mut names: Vec<String>,
        visit: &mut dyn FnMut(&Analysis) -> Vec<String>,
    ) {
        let mut sought = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut roots = BTreeSet::from([visited.to_owned()]);
        while let Some(name) = names.pop() {
            if !sought.insert(name.clone()) {
                continue;
            }
            let mut waiting: Vec<_> = self.with_text(&name).map(|(path, _)| path).collect();
            while let Some(path) = waiting.pop() {
                if !seen.insert(path) {
                    continue;
                }
                // A file that is loaded sees the definitions of the script that loads it.
                waiting.extend(self.naming(path).map(|(other, _)| other));
                let root = self.root_of(path);
                if roots.insert(root.clone())
                    && let Some(analysis) = self.analyze(self.platform, &root)
                {
                    names.extend(visit(&analysis));
                }
            }
        }
    }
}
