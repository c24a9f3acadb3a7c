//! Source places as heap objects: bytevectors that start with the runtime's record of a place.

use schwa_runtime::layout::{FALSE, Value, place};

use crate::ir::{Place, PlaceInfo, Tables};
use crate::live::Live;
use crate::marshal::heap::Heap;
use crate::platform::Halt;
use crate::source::{FileId, SourceMap, Span};

/// Offsets of the fields that only the compiler reads.
const SPAN: usize = place::SAW_FLONUM as usize + 4;
const NAME: usize = SPAN + 12;

pub fn encode(
    heap: &mut Heap,
    live: &mut Live,
    tables: &Tables,
    sources: &SourceMap,
    place: Place,
) -> Result<Value, Halt> {
    let PlaceInfo {
        span, procedure, ..
    } = tables.place(place);
    let Some(span) = span else { return Ok(FALSE) };
    let start = sources.start(span);
    let name = procedure.map_or("", |name| tables.name(name));
    let file = live.static_text(heap, sources.name(span.file))?;
    let name_offset = if procedure.is_some() { NAME as u32 } else { 0 };
    let record = [name_offset, file, start.line, start.column, 0, 0];
    let fields = record
        .into_iter()
        .chain([span.file.0, span.start, span.end, name.len() as u32]);
    let mut bytes: Vec<u8> = fields.flat_map(u32::to_le_bytes).collect();
    bytes.extend(name.as_bytes());
    heap.bytevector(&bytes)
}

/// Also tells the tables if the interpreter has seen a flonum there.
pub fn decode(heap: &mut Heap, tables: &mut Tables, value: Value) -> Place {
    let mut info = PlaceInfo {
        span: None,
        procedure: None,
        caller: None,
    };
    if value != FALSE {
        let bytes = heap.contents(value, 1);
        let field = |offset: usize| u32::from_le_bytes(bytes[offset..].as_chunks().0[0]);
        let mut span = Span {
            file: FileId(field(SPAN)),
            start: field(SPAN + 4),
            end: field(SPAN + 8),
        };
        if field(place::PROCEDURE as usize) != 0 {
            info.procedure = Some(tables.intern(&String::from_utf8_lossy(&bytes[NAME + 4..])));
        }
        if field(place::SAW_FLONUM as usize) != 0 {
            // Evaluated data all has one span, so this makes it distinct. Only its start is shown.
            span.end = u32::MAX;
            tables.flonum_spans.insert(span);
        }
        info.span = Some(span);
    }
    tables.new_place(info)
}
