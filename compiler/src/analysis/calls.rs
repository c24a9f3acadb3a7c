//! The call that a cursor is in, and the parameter that it is at.

use std::ops::Range;

use super::surroundings::Surroundings;
use super::{Analysis, Cursor, Description, Kind};
use crate::expand::index::Referent;
use crate::source::Span;

/// How many lists around the cursor are tried as calls.
const NEAREST: usize = 16;

#[derive(Debug, PartialEq, Eq)]
pub struct Call {
    pub operator: Description,
    /// Which operand the cursor is at, from 0.
    pub operand: usize,
}

impl Analysis {
    /// The innermost list around the cursor that starts with the name of a procedure or of syntax.
    pub fn call(&mut self, cursor: Cursor) -> Option<Call> {
        let lists = Surroundings::of(self.sources().text(cursor.file), cursor).lists;
        lists.iter().rev().take(NEAREST).find_map(|list| {
            let operand = list.finished.checked_sub(1)?;
            let referent = self.operator(list.head?)?;
            match self.description(referent)? {
                Description::Own(Kind::Parameter, _) => None,
                operator => Some(Call { operator, operand }),
            }
        })
    }

    /// An unfinished form may not have been expanded, and then its scope has the answer.
    fn operator(&mut self, head: Span) -> Option<Referent> {
        let cursor = Cursor {
            file: head.file,
            offset: head.end,
        };
        if let Some(found) = self.use_at(cursor) {
            return (!found.is_definition).then_some(found.route.referent);
        }
        let text = self.sources().text(head.file);
        let name = text[head.start as usize..head.end as usize].to_owned();
        let (_, referent) = self.names_in_scope(cursor, &|other| other == name).pop()?;
        Some(referent)
    }
}

/// The parameters in a signature such as `(f a [b [c]] d ...)` or `(f a . rest)`.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Parameters {
    pub ranges: Vec<Range<usize>>,
    /// The one that takes any number of operands.
    repeated: Option<usize>,
}

impl Parameters {
    pub fn of(signature: &str) -> Parameters {
        let mut parameters = Parameters::default();
        let inside = signature.strip_prefix('(');
        let inside = inside.and_then(|inside| inside.strip_suffix(')'));
        let inside = inside.unwrap_or_default();
        let mut depth = 0;
        let mut start = 0;
        let mut is_operator = true;
        for (end, byte) in inside.bytes().chain([b' ']).enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' => depth -= 1,
                b' ' | b'[' | b']' if depth == 0 => {
                    let count = parameters.ranges.len();
                    match &inside[start..end] {
                        "" => {}
                        _ if is_operator => is_operator = false,
                        "..." => parameters.repeated = parameters.repeated.or(count.checked_sub(1)),
                        "." => parameters.repeated = Some(count),
                        _ => parameters.ranges.push(start + 1..end + 1),
                    }
                    start = end + 1;
                }
                _ => {}
            }
        }
        parameters
    }

    /// Which of them takes this operand, if any does.
    pub fn position_of(&self, operand: usize) -> Option<usize> {
        let position = operand.min(self.repeated.unwrap_or(operand));
        (position < self.ranges.len()).then_some(position)
    }
}
