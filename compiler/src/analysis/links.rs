//! Uses and their meanings by path and offset, so that those of two analyses can be compared.

use std::rc::Rc;

use super::{Analysis, Cursor};
use crate::expand::index::{Referent, Use};
use crate::source::Span;

/// A range of bytes in the decoded text of the file at a normal path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub path: Rc<str>,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// With its name, since a record definition makes several names from one.
    Own(Place, String),
    Standard(String),
    Unbound,
}

#[derive(Clone)]
pub struct Link {
    pub place: Place,
    pub name: String,
    pub target: Target,
    pub alias: Option<Place>,
    pub prefix: usize,
    pub is_written: bool,
    pub is_definition: bool,
}

impl Analysis {
    pub fn place(&self, span: Span) -> Place {
        Place {
            path: self.path(span.file).into(),
            start: span.start,
            end: span.end,
        }
    }

    fn link(&self, found: &Use) -> Link {
        let name = |symbol| self.tables.name(symbol).to_owned();
        let target = match found.route.referent {
            Referent::Own(position) => {
                let definition = &self.index().definitions[position];
                Target::Own(self.place(definition.at), name(definition.name))
            }
            Referent::Standard(_, exported) => Target::Standard(name(exported)),
            Referent::Unbound => Target::Unbound,
        };
        Link {
            place: self.place(found.at),
            name: name(found.name),
            target,
            alias: found.route.alias.map(|alias| self.place(alias)),
            prefix: found.route.prefix,
            is_written: found.is_written,
            is_definition: found.is_definition,
        }
    }

    pub(super) fn links(&self) -> impl Iterator<Item = Link> {
        self.index().uses.iter().map(|found| self.link(found))
    }

    /// Also says whether other sources could refer to the same thing by the same name.
    pub(super) fn link_at(&self, cursor: Cursor) -> Option<(Link, bool)> {
        let found = self.use_at(cursor)?;
        let is_shared = match found.route.referent {
            Referent::Own(position) => !self.index().definitions[position].is_local,
            _ => found.route.alias.is_some(),
        };
        Some((self.link(found), is_shared))
    }
}
