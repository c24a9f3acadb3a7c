//! Source text and the places in it.

mod decode;
mod map;
mod span;

pub use decode::{Encoding, Undecodable, decode, decode_exactly, unify_line_ends};
pub use map::{Location, SourceMap};
pub use span::{FileId, Span};
