//! Renaming.
//!
//! A name has its spelling from a definition, or from a `rename` in an import or an export, and all
//! names that have it from the same place change together. Each source concerned is then expanded
//! with the edits made, and every name in it must mean what it did. That one test finds captures,
//! clashes and the names that macros make up.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::links::{Link, Target};
use super::{Analysis, Cursor, Edit, Place, Workspace, normal_path};
use crate::platform::{Instance, Platform};
use crate::source::{Span, decode};
use crate::syntax::{Lexer, Token};

/// A source that the renaming may affect, as it is now.
struct Before {
    root: String,
    links: Vec<Link>,
}

/// By path, and in the order of the text.
struct Edits(BTreeMap<Rc<str>, Vec<Edit>>);

impl Analysis {
    /// The part of the name at the cursor that a renaming would change, or why there can be none.
    pub fn renamable(&self, cursor: Cursor) -> Result<Span, String> {
        let found = self
            .use_at(cursor)
            .ok_or("there is no name here to rename")?;
        let name = self.tables.name(found.name);
        let link = self.link_at(cursor).map(|(link, _)| link);
        let spelling = link.as_ref().and_then(spelling);
        let Some((place, original)) = spelling else {
            return Err(match link.map(|link| link.target) {
                Some(Target::Standard(_)) => format!("`{name}` belongs to the standard library"),
                _ => format!("`{name}` is not defined"),
            });
        };
        let is_its_spelling =
            |link: Link| link.is_written && link.place == *place && link.name == original;
        if !self.links().any(is_its_spelling) {
            return Err(format!(
                "`{name}` is made up by a macro or a record definition, so it cannot be renamed"
            ));
        }
        let is_barred =
            self.sources().text(found.at.file)[found.at.start as usize..].starts_with('|');
        let prefix = if is_barred { 0 } else { found.route.prefix };
        Ok(Span {
            start: found.at.start + prefix as u32,
            ..found.at
        })
    }
}

/// The place from which a name has its spelling, and that spelling.
fn spelling(link: &Link) -> Option<(&Place, &str)> {
    match (&link.alias, &link.target) {
        (Some(alias), _) => Some((alias, &link.name[link.prefix..])),
        (None, Target::Own(place, name)) => Some((place, name)),
        _ => None,
    }
}

fn is_one_name(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Default::default(), 0);
    let is_name = matches!(lexer.token(), Ok(Token::Symbol(_)));
    is_name && lexer.span().start == 0 && lexer.position == text.len()
}

impl Workspace<'_> {
    /// The edits that rename the name at the cursor, or why that would not be safe.
    pub fn rename(
        &self,
        analysis: &Analysis,
        cursor: Cursor,
        new_name: &str,
    ) -> Result<Vec<Edit>, String> {
        analysis.renamable(cursor)?;
        if !is_one_name(new_name) {
            return Err(format!("`{new_name}` is not a name"));
        }
        let (origin, is_shared) = analysis.link_at(cursor).ok_or("there is no name here")?;
        let (home, old_name) = spelling(&origin).ok_or("this name cannot be renamed")?;
        let mut sources = Vec::new();
        let mut unfinished = None;
        let mut gather = |analysis: &Analysis| {
            if analysis.file(&home.path).is_some() {
                if analysis.index().is_partial {
                    unfinished.get_or_insert(analysis.path.clone());
                }
                sources.push(Before {
                    root: analysis.path.clone(),
                    links: analysis.links().collect(),
                });
            }
            Vec::new()
        };
        gather(analysis);
        if is_shared {
            let names = vec![old_name.to_owned(), new_name.to_owned()];
            self.search(&analysis.path, names, &mut gather);
        }
        if let Some(path) = unfinished {
            return Err(format!(
                "{path} does not expand without errors, so some uses of `{old_name}` may be missed"
            ));
        }
        let links = sources.iter().flat_map(|source| &source.links);
        let renamed =
            links.filter(|link| link.is_written && spelling(link) == Some((home, old_name)));
        let edits = Edits::new(renamed, new_name);
        for before in &sources {
            let refusal = |reason| format!("renaming `{old_name}` to `{new_name}` {reason}");
            self.check(before, &edits).map_err(refusal)?;
        }
        Ok(edits.0.into_values().flatten().collect())
    }

    fn check(&self, before: &Before, edits: &Edits) -> Result<(), String> {
        let platform = Edited {
            platform: self.platform,
            edits,
        };
        let after = self.analyze(&platform, &before.root);
        let after = after.ok_or_else(|| format!("needs {}, which cannot be read", before.root))?;
        if let Some(error) = after.diagnostics().iter().find(|found| found.is_error()) {
            let place = error.span().map(|span| after.place(span));
            let place = place.map_or(before.root.clone(), |it| {
                describe(&after, &it.path, it.start)
            });
            return Err(format!(
                "would cause an error at {place}: {}",
                error.message
            ));
        }
        let moved = |link| Meaning::of(link, &|place| edits.moved(place));
        let expected: BTreeSet<_> = before.links.iter().map(moved).collect();
        let meaning = |link| Meaning::of(&link, &|place| place.start);
        let found: BTreeSet<_> = after.links().map(meaning).collect();
        match expected.symmetric_difference(&found).next() {
            Some(Meaning {
                at: (path, start), ..
            }) => Err(format!(
                "would change what the name at {} refers to",
                describe(&after, path, *start)
            )),
            None => Ok(()),
        }
    }
}

/// As `path:line`.
fn describe(analysis: &Analysis, path: &str, start: u32) -> String {
    let line = analysis.file(path).map(|file| {
        let end = start;
        analysis.sources().start(Span { file, start, end }).line
    });
    format!("{path}:{}", line.unwrap_or(1))
}

/// What must be the same of a link before and after.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Meaning {
    at: (Rc<str>, u32),
    own: Option<(Rc<str>, u32)>,
    standard: Option<String>,
}

impl Meaning {
    fn of(link: &Link, start_of: &dyn Fn(&Place) -> u32) -> Meaning {
        let point = |place: &Place| (place.path.clone(), start_of(place));
        let mut meaning = Meaning {
            at: point(&link.place),
            own: None,
            standard: None,
        };
        match &link.target {
            Target::Own(place, _) => meaning.own = Some(point(place)),
            Target::Standard(name) => meaning.standard = Some(name.clone()),
            Target::Unbound => {}
        }
        meaning
    }
}

impl Edits {
    fn new<'a>(links: impl Iterator<Item = &'a Link>, new_name: &str) -> Edits {
        let by_place: BTreeMap<_, _> = links.map(|link| (&link.place, link)).collect();
        let mut edits = Edits(BTreeMap::new());
        for (place, link) in by_place {
            edits.0.entry(place.path.clone()).or_default().push(Edit {
                place: place.clone(),
                text: format!("{}{new_name}", &link.name[..link.prefix]),
            });
        }
        edits
    }

    fn in_file(&self, path: &str) -> &[Edit] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }

    /// Where a place starts once the edits are made.
    fn moved(&self, place: &Place) -> u32 {
        let edits = self.in_file(&place.path).iter();
        let earlier = edits.take_while(|edit| edit.place.end <= place.start);
        earlier.fold(place.start, |start, edit| {
            start + edit.text.len() as u32 - (edit.place.end - edit.place.start)
        })
    }
}

/// The files as they would be after the edits.
struct Edited<'a> {
    platform: &'a dyn Platform,
    edits: &'a Edits,
}

impl Platform for Edited<'_> {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let edits = self.edits.in_file(&normal_path(path));
        let contents = self.platform.read(path)?;
        let Some(bytes) = contents.as_ref().filter(|_| !edits.is_empty()) else {
            return Ok(contents);
        };
        let text = decode(bytes).map_err(|error| error.message)?;
        let part = |start, end| text.get(start..end).ok_or("it has just changed");
        let mut edited = String::new();
        let mut done = 0;
        for edit in edits {
            edited += part(done, edit.place.start as usize)?;
            edited += &edit.text;
            done = edit.place.end as usize;
        }
        edited += part(done, text.len())?;
        Ok(Some(edited.into_bytes()))
    }

    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        self.platform.instantiate(wasm)
    }
}
