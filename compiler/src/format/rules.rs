//! Where a line starts, given the list that it is in.
//!
//! The playground's editor must answer at once and cannot wait for the compiler, so
//! `www/src/playground/editor/indentation.ts` mirrors this file. It takes its names and numbers from
//! `style.rs`, and a test holds it to the formatter's answer on every line of Schwa's own Scheme.

use rustc_hash::FxHashMap;

use super::style::{
    ADDED, BEFORE_BODY, BODY, DECLARATION, DEFINITION_PREFIX, KNOWN_TO_EMACS, NAMED,
};

/// How many operands come before the body, for each form that has one.
pub struct Bodies<'a>(FxHashMap<&'a str, usize>);

impl<'a> Bodies<'a> {
    /// The standard forms, and those that `text` declares.
    pub fn of(text: &'a str) -> Bodies<'a> {
        let mut bodies = FxHashMap::default();
        for table in [&KNOWN_TO_EMACS[..], &ADDED] {
            for (operands, names) in table.iter().enumerate() {
                bodies.extend(names.split(' ').map(|name| (name, operands)));
            }
        }
        bodies.extend(text.split(DECLARATION[0]).skip(1).filter_map(declaration));
        Bodies(bodies)
    }
}

fn declaration(text: &str) -> Option<(&str, usize)> {
    let (name, rest) = text.split_at(text.find(char::is_whitespace)?);
    let (operands, _) = rest.strip_prefix(DECLARATION[1])?.split_once(')')?;
    Some((name, operands.parse().ok()?))
}

/// Where an item of a list starts, at its quotation mark if it has one.
#[derive(Clone, Copy)]
pub struct Start {
    /// Line ends inside strings and comments are not counted.
    pub line: usize,
    pub column: usize,
    /// The column of the line's first item, which may belong to a list further in.
    pub first_column: usize,
}

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Name(&'a str),
    /// Any other run of characters that a name might have, such as `1`, `#t` or `'a`.
    Word,
    /// A list, a string, a character or a name in bars.
    Other,
}

/// A list that is open.
pub struct List<'a> {
    /// That of its parenthesis.
    column: usize,
    first_line: usize,
    /// Where the latest item started.
    last_line: usize,
    items: usize,
    head: Item<'a>,
    is_call: bool,
    is_named: bool,
    /// The column of the item that an ordinary line goes under.
    anchor: usize,
}

impl<'a> List<'a> {
    pub fn new(line: usize, column: usize) -> List<'a> {
        List {
            column,
            first_line: line,
            last_line: line,
            items: 0,
            head: Item::Other,
            is_call: false,
            is_named: false,
            anchor: column + 1,
        }
    }

    pub fn add(&mut self, item: Item<'a>, start: Start) {
        if self.items == 0 {
            self.head = item;
            self.anchor = start.column;
            // A space after the parenthesis asks for a column of data.
            let is_spaced = start.line == self.first_line && start.column > self.column + 1;
            self.is_call = !is_spaced && !matches!(item, Item::Other);
        } else if start.line != self.last_line {
            self.anchor = start.first_column;
        } else if self.items == 1 {
            if self.is_call {
                self.anchor = start.column;
            }
            self.is_named = matches!(item, Item::Name(_));
        }
        self.items += 1;
        self.last_line = start.line;
    }

    /// The column for a line that starts after the items so far.
    pub fn indentation(&self, bodies: &Bodies) -> usize {
        let Item::Name(head) = self.head else {
            return self.anchor;
        };
        let Some(&before_body) = bodies.0.get(head) else {
            let starts_body = is_definition(head) && self.last_line == self.first_line;
            return if starts_body {
                self.column + BODY
            } else {
                self.anchor
            };
        };
        let has_name = self.is_named && NAMED.split(' ').any(|name| name == head);
        let before_body = before_body.saturating_add(has_name.into());
        match self.items - 1 {
            operands if operands == before_body => self.column + BODY,
            operands if operands < before_body.min(2) => self.column + BEFORE_BODY,
            _ => self.anchor,
        }
    }
}

fn is_definition(name: &str) -> bool {
    let prefix = name.get(..DEFINITION_PREFIX.len());
    name.len() > DEFINITION_PREFIX.len()
        && prefix.is_some_and(|prefix| prefix.eq_ignore_ascii_case(DEFINITION_PREFIX))
}
