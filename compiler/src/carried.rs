//! The sources that a module carries when it reaches `eval`.
//!
//! `eval` needs the compiler's state as it was when the program was compiled. Compiling the
//! sources again brings that back, in this release or a later one.
//!
//! The section holds a version byte and then fields, each a `u32` length and bytes: the switches,
//! the heap limit, the library paths, and a path and contents for each file, the program first.

use schwa_runtime::protocol::FORMAT_SECTION;
use wasm_encoder::{CustomSection, Section};
use wasmparser::{Parser, Payload};

use crate::options::Options;

const SECTION: &str = "schwa.sources";
const VERSION: u8 = 1;

/// A path and its contents.
pub type File = (String, Vec<u8>);

/// The switches, in the order in which the section stores them.
fn switches(options: &mut Options) -> [&mut bool; 7] {
    let Options {
        optimize,
        strip,
        gc_stress,
        interruptible,
        fold_case,
        web,
        embedded,
        ..
    } = options;
    [
        optimize,
        strip,
        gc_stress,
        interruptible,
        fold_case,
        web,
        embedded,
    ]
}

/// Adds the section to a module.
pub fn append(wasm: &mut Vec<u8>, options: &Options, program: (&str, &[u8]), files: &[File]) {
    let mut data = vec![VERSION];
    let mut field = |bytes: &[u8]| {
        data.extend((bytes.len() as u32).to_le_bytes());
        data.extend(bytes);
    };
    field(&switches(&mut options.clone()).map(|switch| u8::from(*switch)));
    field(&options.max_heap.unwrap_or(0).to_le_bytes());
    field(options.library_paths.join("\0").as_bytes());
    let others = files.iter().map(|(path, bytes)| (&**path, &**bytes));
    for (path, contents) in std::iter::once(program).chain(others) {
        field(path.as_bytes());
        field(contents);
    }
    CustomSection {
        name: SECTION.into(),
        data: data.into(),
    }
    .append_to(wasm);
}

/// The files that `wasm` carries, the program first, or `None` if it carries none. The options that
/// it was built with replace those in `options`.
pub fn read(wasm: &[u8], options: &mut Options) -> Option<Result<Vec<File>, &'static str>> {
    Some(match section(wasm, SECTION)? {
        [VERSION, data @ ..] => parse(data, options).ok_or("the module's sources are damaged"),
        _ => Err("a later release of Schwa built this module"),
    })
}

fn parse(mut data: &[u8], options: &mut Options) -> Option<Vec<File>> {
    let mut fields = std::iter::from_fn(|| {
        let (length, rest) = data.split_first_chunk()?;
        let (field, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        data = rest;
        Some(field)
    });
    for (switch, &byte) in switches(options).into_iter().zip(fields.next()?) {
        *switch = byte != 0;
    }
    let max_heap = u64::from_le_bytes(fields.next()?.try_into().ok()?);
    options.max_heap = (max_heap != 0).then_some(max_heap);
    let paths = str::from_utf8(fields.next()?).ok()?.split_terminator('\0');
    options.library_paths.splice(..0, paths.map(str::to_owned));
    let mut files = Vec::new();
    while let Some(path) = fields.next() {
        files.push((
            str::from_utf8(path).ok()?.to_owned(),
            fields.next()?.to_vec(),
        ));
    }
    (!files.is_empty()).then_some(files)
}

/// The module up to the sources that it carries. All live scripts share that part.
pub fn without_sources(wasm: &[u8]) -> &[u8] {
    let mut end = wasm.len();
    for payload in Parser::new(0).parse_all(wasm).map_while(Result::ok) {
        match payload {
            Payload::CustomSection(section) if section.name() == SECTION => return &wasm[..end],
            _ => end = payload.as_section().map_or(end, |(_, range)| range.end),
        }
    }
    wasm
}

fn section<'a>(wasm: &'a [u8], name: &str) -> Option<&'a [u8]> {
    Parser::new(0)
        .parse_all(wasm)
        .map_while(Result::ok)
        .find_map(|payload| match payload {
            Payload::CustomSection(section) if section.name() == name => Some(section.data()),
            _ => None,
        })
}

/// Whether these bytes are a WebAssembly module, and if so, whether this release can run it.
pub fn is_module(bytes: &[u8]) -> Option<Result<(), &'static str>> {
    bytes
        .starts_with(b"\0asm")
        .then(|| match section(bytes, FORMAT_SECTION) {
            Some(&[version]) if version <= schwa_runtime::protocol::FORMAT_VERSION => Ok(()),
            Some(_) => Err("a later release of Schwa built it"),
            None => Err("it is damaged, or Schwa did not build it"),
        })
}
