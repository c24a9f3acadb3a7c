//! Source code as data, in an arena.
//!
//! A node is made after its parts and never changes, so a pair can know the length of its list and
//! nothing recurses when data is dropped. The one exception is a back reference in a circular
//! literal, which is an atom of its own kind: only `quote` follows it, and no other walk can loop.

use std::hash::{Hash, Hasher};

use super::Span;
use crate::ir::{Const, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Datum(u32);

/// The expander's record of the macros that inserted an identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wrap(u32);

/// A name with its history. Two are equal if a binding of one would capture the other.
#[derive(Clone, Copy, Debug)]
pub struct Identifier {
    symbol: Symbol,
    wrap: Wrap,
    /// The first wrap that has the same marks.
    marks: Wrap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The car, the cdr, and the length of the list or `IMPROPER`.
    Pair(Datum, Datum, u32),
    /// Holds the list of its elements.
    Vector(Datum),
    Identifier(Identifier),
    Constant(Const),
    /// Refers to a datum that contains this one.
    Cycle(Datum),
}

/// Where a datum comes from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    pub span: Span,
    /// The macro use that produced it, or `Datum::NULL`.
    pub macro_use: Datum,
}

pub struct Data {
    nodes: Vec<(Kind, Site)>,
}

const IMPROPER: u32 = u32::MAX;

impl Datum {
    /// The empty list that ends lists.
    pub const NULL: Datum = Datum(0);
}

impl Default for Datum {
    fn default() -> Datum {
        Datum::NULL
    }
}

impl Wrap {
    /// That of an identifier as the reader gives it.
    pub const NONE: Wrap = Wrap(u32::MAX);

    pub fn at(index: usize) -> Wrap {
        Wrap(index as u32)
    }

    pub fn index(self) -> Option<usize> {
        (self != Wrap::NONE).then_some(self.0 as usize)
    }
}

impl Identifier {
    /// The symbol that it is written as.
    pub fn name(self) -> Symbol {
        self.symbol
    }

    /// Its symbol, unless a macro has inserted it.
    pub fn plain(self) -> Option<Symbol> {
        (self.marks == Wrap::NONE).then_some(self.symbol)
    }

    pub fn wrap(self) -> Wrap {
        self.wrap
    }

    /// An identifier that might have been written beside this one, as `datum->syntax` makes.
    pub fn with_name(self, symbol: Symbol) -> Identifier {
        Identifier { symbol, ..self }
    }

    pub fn with_wrap(self, wrap: Wrap, marks: Wrap) -> Identifier {
        Identifier {
            wrap,
            marks,
            ..self
        }
    }
}

impl PartialEq for Identifier {
    fn eq(&self, other: &Identifier) -> bool {
        self.symbol == other.symbol && self.marks == other.marks
    }
}

impl Eq for Identifier {}

impl Hash for Identifier {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.marks.0) << 32 | u64::from(self.symbol.0));
    }
}

impl From<Symbol> for Identifier {
    fn from(symbol: Symbol) -> Identifier {
        Identifier {
            symbol,
            wrap: Wrap::NONE,
            marks: Wrap::NONE,
        }
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Site {
        Site {
            span,
            macro_use: Datum::NULL,
        }
    }
}

impl Default for Data {
    fn default() -> Data {
        Data {
            nodes: vec![(Kind::Constant(Const::Null), Site::default())],
        }
    }
}

impl Data {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Forgets every datum made since `size` was measured.
    pub fn truncate(&mut self, size: usize) {
        self.nodes.truncate(size);
    }

    /// The data made since `size` was measured.
    pub fn since(&self, size: usize) -> impl Iterator<Item = Datum> {
        (size as u32..self.nodes.len() as u32).map(Datum)
    }

    pub fn add(&mut self, kind: Kind, site: Site) -> Datum {
        self.nodes.push((kind, site));
        Datum(self.nodes.len() as u32 - 1)
    }

    pub fn cons(&mut self, car: Datum, cdr: Datum, site: Site) -> Datum {
        let length = self
            .length(cdr)
            .map_or(IMPROPER, |length| length as u32 + 1);
        self.add(Kind::Pair(car, cdr, length), site)
    }

    pub fn list(&mut self, items: &[Datum], tail: Datum, site: Site) -> Datum {
        if items.is_empty() && tail == Datum::NULL {
            return self.add(Kind::Constant(Const::Null), site);
        }
        items
            .iter()
            .rfold(tail, |rest, &item| self.cons(item, rest, site))
    }

    pub fn close_cycle(&mut self, reference: Datum, target: Datum) {
        self.nodes[reference.0 as usize].0 = Kind::Cycle(target);
    }

    pub fn kind(&self, datum: Datum) -> Kind {
        self.nodes[datum.0 as usize].0
    }

    pub fn site(&self, datum: Datum) -> Site {
        self.nodes[datum.0 as usize].1
    }

    pub fn pair(&self, datum: Datum) -> Option<(Datum, Datum)> {
        match self.kind(datum) {
            Kind::Pair(car, cdr, _) => Some((car, cdr)),
            _ => None,
        }
    }

    pub fn identifier(&self, datum: Datum) -> Option<Identifier> {
        match self.kind(datum) {
            Kind::Identifier(identifier) => Some(identifier),
            _ => None,
        }
    }

    pub fn is_null(&self, datum: Datum) -> bool {
        matches!(self.kind(datum), Kind::Constant(Const::Null))
    }

    /// The length of a proper list, in constant time.
    pub fn length(&self, datum: Datum) -> Option<usize> {
        match self.kind(datum) {
            Kind::Pair(_, _, length) if length != IMPROPER => Some(length as usize),
            Kind::Constant(Const::Null) => Some(0),
            _ => None,
        }
    }

    /// The cars of a chain of pairs.
    pub fn iter(&self, mut list: Datum) -> impl Iterator<Item = Datum> {
        std::iter::from_fn(move || {
            let (item, rest) = self.pair(list)?;
            list = rest;
            Some(item)
        })
    }

    /// The elements of a proper list.
    pub fn items(&self, list: Datum) -> Option<Vec<Datum>> {
        let mut items = Vec::with_capacity(self.length(list)?);
        items.extend(self.iter(list));
        Some(items)
    }

    /// The elements of a proper list of exactly this length.
    pub fn exactly<const N: usize>(&self, list: Datum) -> Option<[Datum; N]> {
        let (items, rest) = self.take(list)?;
        self.is_null(rest).then_some(items)
    }

    /// The first elements of a proper list, and the list of the others.
    pub fn take<const N: usize>(&self, mut list: Datum) -> Option<([Datum; N], Datum)> {
        self.length(list)?;
        let mut items = [Datum::NULL; N];
        for item in &mut items {
            (*item, list) = self.pair(list)?;
        }
        Some((items, list))
    }

    /// The cars of a chain of pairs, and what ends it.
    pub fn split(&self, mut list: Datum) -> (Vec<Datum>, Datum) {
        let mut items = Vec::new();
        while let Some((item, rest)) = self.pair(list) {
            items.push(item);
            list = rest;
        }
        (items, list)
    }
}
