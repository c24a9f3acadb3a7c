//! A module as text for reading: the program's own functions first, their lines linked to the source.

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

/// The line and column at which some source starts, and those at which it ends.
type Span = [u32; 4];

struct Line<'a> {
    text: &'a str,
    span: Option<Span>,
}

#[wasm_bindgen]
impl Listing {
    /// `places` is from `Session::places` in the playground's crate.
    #[wasm_bindgen(constructor)]
    pub fn new(wasm: &[u8], places: &[u32]) -> Result<Listing, String> {
        let mut storage = String::new();
        let printed = wasmprinter::Config::new()
            .offsets_and_lines(wasm, &mut storage)
            .map_err(|error| error.to_string())?;
        let fields = split_fields(printed, places.as_chunks().0);
        let (opening, fields) = fields.split_first().ok_or("the module is empty")?;
        let (mut own, rest): (Vec<_>, Vec<_>) = fields
            .iter()
            .partition(|field| field.iter().any(|line| line.span.is_some()));
        // Source order, which puts the code that calls or inlines a procedure after it.
        own.sort_by_cached_key(|field| {
            let spans = field.iter().filter_map(|line| line.span);
            spans.map(|[line, column, ..]| (line, column)).max()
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
        Ok(Listing::of_lines(lines))
    }

    fn of_lines<'a>(lines: impl Iterator<Item = &'a Line<'a>>) -> Listing {
        let mut listing = Listing::default();
        let mut previous = None;
        for (number, line) in (1..).zip(lines) {
            listing.add_text(line.text);
            match line.span {
                Some(_) if line.span == previous => listing.extend_link(number),
                Some(span) => listing.start_link(number, span),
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

    fn start_link(&mut self, number: u32, span: Span) {
        self.links.extend([number, number]);
        self.links.extend(span);
    }

    fn extend_link(&mut self, number: u32) {
        let [_, last_line, _, _, _, _] = self.links.last_chunk_mut().expect("a link is open");
        *last_line = number;
    }
}

/// Groups the printed lines: the module's opening line, then each of its fields. A line of code gets
/// the span of its place.
fn split_fields<'a>(
    printed: impl Iterator<Item = (Option<usize>, &'a str)>,
    places: &[[u32; 5]],
) -> Vec<Vec<Line<'a>>> {
    let mut places = places.iter().peekable();
    let mut fields: Vec<Vec<Line>> = Vec::new();
    let mut span = None;
    for (offset, text) in printed {
        if !text.starts_with("    ") {
            span = None;
        } else if let Some(offset) = offset {
            while let Some(&[_, next @ ..]) = places.next_if(|place| place[0] as usize <= offset) {
                span = (next != Span::default()).then_some(next);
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
