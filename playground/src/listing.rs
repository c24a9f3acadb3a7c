//! A module as text for reading: the program's own functions first, their lines linked to the source.

use schwa_compiler::session::{Compiled, SourceMap, Span};
use wasm_bindgen::prelude::*;

/// Data segments print as one line each, which nobody scrolls to the end of.
const LONGEST_LINE: usize = 160;

#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Listing {
    pub text: String,
    /// Six numbers for each link: its first and last line in `text`, then the line and column at
    /// which its source starts and ends. All count from 1.
    pub links: Vec<u32>,
}

struct Line<'a> {
    text: &'a str,
    span: Option<Span>,
}

impl Listing {
    pub fn new(compiled: &Compiled, sources: &SourceMap, name: &str) -> Option<Listing> {
        let mut storage = String::new();
        let printed = wasmprinter::Config::new()
            .offsets_and_lines(&compiled.wasm, &mut storage)
            .ok()?;
        let fields = split_fields(printed, compiled, |span| sources.name(span.file) == name);
        let (opening, fields) = fields.split_first()?;
        let (mut own, rest): (Vec<_>, Vec<_>) = fields
            .iter()
            .partition(|field| field.iter().any(|line| line.span.is_some()));
        // Source order, which puts the code that calls or inlines a procedure after it.
        own.sort_by_cached_key(|field| {
            field.iter().filter_map(|line| Some(line.span?.start)).max()
        });
        let heading = |text| Line { text, span: None };
        let headings = [
            heading("  ;; Your program"),
            heading(""),
            heading("  ;; The library and the runtime"),
        ];
        let lines = (opening.iter().chain(&headings[..1]))
            .chain(own.into_iter().flatten())
            .chain(&headings[1..])
            .chain(rest.into_iter().flatten());
        Some(Listing::of_lines(lines, sources))
    }

    fn of_lines<'a>(lines: impl Iterator<Item = &'a Line<'a>>, sources: &SourceMap) -> Listing {
        let mut listing = Listing::default();
        let mut previous = None;
        for (number, line) in (1..).zip(lines) {
            listing.add_text(line.text);
            match line.span {
                Some(_) if line.span == previous => listing.extend_link(number),
                Some(span) => listing.start_link(number, span, sources),
                None => {}
            }
            previous = line.span;
        }
        listing
    }

    fn add_text(&mut self, line: &str) {
        let code = line.trim_start();
        let shown = code.floor_char_boundary(LONGEST_LINE);
        // Blocks nest deeply, so each one inside a function indents by a single space.
        let indent = line.len() - code.len();
        self.text += &line[..indent.min(2 + indent / 2)];
        self.text += &code[..shown];
        self.text += if shown < code.len() { "…\n" } else { "\n" };
    }

    fn start_link(&mut self, number: u32, span: Span, sources: &SourceMap) {
        let start = sources.start(span);
        let end = sources.end(span);
        self.links.extend([
            number,
            number,
            start.line,
            start.column,
            end.line,
            end.column,
        ]);
    }

    fn extend_link(&mut self, number: u32) {
        let [_, last_line, _, _, _, _] = self.links.last_chunk_mut().expect("a link is open");
        *last_line = number;
    }
}

/// Groups the printed lines: the module's opening line, then each of its fields. A line of code gets
/// its span if `is_shown` accepts that.
fn split_fields<'a>(
    printed: impl Iterator<Item = (Option<usize>, &'a str)>,
    compiled: &Compiled,
    is_shown: impl Fn(&Span) -> bool,
) -> Vec<Vec<Line<'a>>> {
    let mut places = compiled.places.iter().peekable();
    let mut fields: Vec<Vec<Line>> = Vec::new();
    let mut span = None;
    for (offset, text) in printed {
        if !text.starts_with("    ") {
            span = None;
        } else if let Some(offset) = offset {
            while let Some((_, next)) = places.next_if(|(start, _)| *start as usize <= offset) {
                span = next.filter(&is_shown);
            }
        }
        let starts_field = text.starts_with("  (") || text.starts_with(')');
        let line = Line {
            text: text.trim_end(),
            span,
        };
        match fields.last_mut() {
            Some(field) if !starts_field => field.push(line),
            _ => fields.push(vec![line]),
        }
    }
    fields
}
