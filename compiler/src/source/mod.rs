//! Source text and the places in it.

mod decode;
mod map;
mod span;

pub use decode::{Undecodable, decode};
pub use map::{Location, SourceMap};
pub use span::{FileId, Span};
