//! The reader: source text in, data with spans out.

mod datum;
mod lexer;
mod lines;
mod literal;
pub(crate) mod outline;
mod reader;

pub(crate) use datum::{Data, Datum, Identifier, Kind, Site, Wrap};
pub(crate) use lexer::{Lexer, Token};
pub use lines::EntryLines;
pub(crate) use reader::Reader;
pub use reader::is_incomplete;

// Users of `session` and `diagnostic` name these types by this path.
pub use crate::source::{FileId, Location, SourceMap, Span, Undecodable, decode};
