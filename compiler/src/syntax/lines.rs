//! Tells when the lines of a REPL entry are complete, without reading the earlier ones again.

use super::lexer::{Lexer, Unclosed};
use super::reader::{Progress, Reader};
use super::{Data, FileId, decode};
use crate::ir::Tables;

/// The lines of one entry so far.
#[derive(Default)]
pub struct EntryLines {
    text: String,
    data: Data,
    tables: Tables,
    progress: Progress,
    /// The string or comment in which the text stops.
    unclosed: Option<Unclosed>,
}

impl EntryLines {
    /// Adds one or more whole lines, and says whether the entry is now complete.
    pub fn add(&mut self, lines: &str) -> bool {
        let start = self.text.len();
        self.text += decode(lines.as_bytes()).as_deref().unwrap_or(lines);
        if let Some(unclosed) = self.unclosed {
            self.unclosed = Lexer::new(&self.text, FileId(0), start).go_on_in(unclosed);
            if self.unclosed.is_some() {
                return false;
            }
        }
        let mut reader = Reader::new(&self.text, FileId(0), 0, &mut self.data, &mut self.tables);
        reader.resume(std::mem::take(&mut self.progress));
        let is_complete = !reader.wants_more();
        self.unclosed = reader.unclosed();
        self.progress = reader.suspend();
        is_complete
    }
}
