//! Marks a module's memory as shared, just before Node runs it.
//!
//! The program runs in a worker, which hears nothing while it computes. Through shared memory the main
//! thread can ask it to stop, and can save its buffered output at a signal or the timeout.

use wasm_encoder::{Encode, MemorySection, MemoryType, Module, RawSection, SectionId};
use wasmparser::{BinaryReader, ImportSectionReader, Parser, Payload, TypeRef};

/// A shared memory must have a maximum. This is all that 32 bits can address.
const MOST_PAGES: u64 = 1 << 16;

pub fn share_memory(wasm: &[u8]) -> Result<Vec<u8>, String> {
    rewrite(wasm).map_err(|error| error.to_string())
}

fn rewrite(wasm: &[u8]) -> wasmparser::Result<Vec<u8>> {
    let mut module = Module::new();
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::MemorySection(memories) => {
                let mut section = MemorySection::new();
                for memory in memories {
                    section.memory(shared(memory?));
                }
                module.section(&section);
            }
            Payload::ImportSection(imports) => {
                module.section(&RawSection {
                    id: SectionId::Import as u8,
                    data: &with_shared_import(wasm, imports)?,
                });
            }
            other => {
                let section = other.as_section();
                // A cut-off code section is announced before it is found to be short.
                if let Some((id, Some(data))) = section.map(|(id, range)| (id, wasm.get(range))) {
                    module.section(&RawSection { id, data });
                }
            }
        }
    }
    Ok(module.finish())
}

/// The contents of an import section. A unit that `eval` adds imports the program's memory.
fn with_shared_import(wasm: &[u8], imports: ImportSectionReader) -> wasmparser::Result<Vec<u8>> {
    let whole = imports.range();
    for import in imports.into_imports_with_offsets() {
        let (offset, import) = import?;
        let TypeRef::Memory(memory) = import.ty else {
            continue;
        };
        let mut reader = BinaryReader::new(&wasm[offset..], offset);
        let _module = reader.read_string()?;
        let _name = reader.read_string()?;
        let _kind = reader.read_u8()?;
        let mut contents = wasm[whole.start..reader.original_position()].to_vec();
        reader.read::<wasmparser::MemoryType>()?;
        shared(memory).encode(&mut contents);
        contents.extend(&wasm[reader.original_position()..whole.end]);
        return Ok(contents);
    }
    Ok(wasm[whole].to_vec())
}

fn shared(memory: wasmparser::MemoryType) -> MemoryType {
    MemoryType {
        minimum: memory.initial,
        maximum: memory.maximum.or(Some(MOST_PAGES)),
        memory64: memory.memory64,
        shared: true,
        page_size_log2: memory.page_size_log2,
    }
}
