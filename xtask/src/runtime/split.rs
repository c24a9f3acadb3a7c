//! Cuts a module into archive items. Calls are found by reading the code; what else a function or
//! a data segment needs comes from the relocations that the Rust linker left in.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, bail, ensure};
use wasm_encoder::{Encode, InstructionSink};
use wasmparser::{
    DataKind, ElementItems, ExternalKind, FunctionBody, KnownCustom, Linking, Name, Operator,
    Parser, Payload, RelocationEntry, RelocationType, SymbolInfo, TypeRef,
};

use super::archive::{Archive, Item, Target};
use super::branches;
use super::format::{HEAP_POINTER_GLOBAL, POINTER_TABLE, STACK_POINTER_GLOBAL, edge, item};
use super::kernel::layout::STACK_START;

const CALL: u8 = 0x10;
const CALL_INDIRECT: u8 = 0x11;
const I32_CONST: u8 = 0x41;
/// The Rust linker pads every relocated number to this many bytes.
const PADDED_LENGTH: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Rust,
    Kernel,
}

/// What a call of a function index becomes.
#[derive(Clone)]
enum Callee {
    Function(Target),
    IfLinked(Target),
    Constant(u32),
    Instruction(Vec<u8>),
    /// These two have the number of a kind of object.
    Exists(u32),
    Makes(u32),
}

#[derive(Default)]
struct Module<'a> {
    types: Vec<u32>,
    callees: Vec<Callee>,
    bodies: Vec<FunctionBody<'a>>,
    /// The item and the place in the file of each data segment.
    segments: Vec<(u32, std::ops::Range<usize>)>,
    /// The pointer item of each function whose address is taken.
    pointers: HashMap<u32, u32>,
    symbols: Vec<SymbolInfo<'a>>,
    /// By offset in the file.
    relocations: BTreeMap<usize, RelocationEntry>,
}

pub fn add_module(archive: &mut Archive, wasm: &[u8], origin: Origin) -> Result<()> {
    let mut module = Module::default();
    let mut section_starts = Vec::new();
    for payload in Parser::new(0).parse_all(wasm) {
        let payload = payload?;
        section_starts.extend(payload.as_section().map(|(_, range)| range.start));
        module.read(archive, wasm, payload, &section_starts)?;
    }
    let first_defined = module.callees.len() - module.bodies.len();
    for (index, body) in module.bodies.iter().enumerate() {
        let item = module.function_item(archive, (first_defined + index) as u32);
        module.copy_code(
            item.expect("a defined function has an item"),
            wasm,
            body,
            origin,
        )?;
    }
    for (segment, range) in &module.segments {
        for (_, relocation) in module.relocations.range(range.clone()) {
            module.keep_target(&mut archive.items[*segment as usize], relocation);
        }
    }
    Ok(())
}

impl<'a> Module<'a> {
    fn read(
        &mut self,
        archive: &mut Archive,
        wasm: &[u8],
        payload: Payload<'a>,
        starts: &[usize],
    ) -> Result<()> {
        match payload {
            Payload::TypeSection(section) => self.read_types(archive, wasm, section)?,
            Payload::ImportSection(section) => self.read_imports(archive, section)?,
            Payload::FunctionSection(section) => self.read_functions(archive, section)?,
            Payload::ExportSection(section) => self.read_exports(archive, section)?,
            Payload::ElementSection(section) => self.read_elements(archive, section)?,
            Payload::CodeSectionEntry(body) => self.bodies.push(body),
            Payload::DataSection(section) => self.read_data(archive, section)?,
            Payload::CustomSection(section) => {
                self.read_custom(archive, section.as_known(), starts)?
            }
            _ => {}
        }
        Ok(())
    }

    fn read_types(
        &mut self,
        archive: &mut Archive,
        wasm: &[u8],
        section: wasmparser::TypeSectionReader,
    ) -> Result<()> {
        let end = section.range().end;
        let mut offsets = Vec::new();
        for entry in section.into_iter_with_offsets() {
            offsets.push(entry?.0);
        }
        offsets.push(end);
        self.types = offsets
            .windows(2)
            .map(|pair| archive.add_type(&wasm[pair[0]..pair[1]]))
            .collect();
        Ok(())
    }

    fn read_imports(
        &mut self,
        archive: &mut Archive,
        section: wasmparser::ImportSectionReader,
    ) -> Result<()> {
        for import in section.into_imports() {
            let import = import?;
            if let TypeRef::Func(index) = import.ty {
                let signature = self.types[index as usize];
                self.callees
                    .push(imported(archive, import.module, import.name, signature)?);
            }
        }
        Ok(())
    }

    fn read_functions(
        &mut self,
        archive: &mut Archive,
        section: wasmparser::FunctionSectionReader,
    ) -> Result<()> {
        for signature in section {
            let index = archive.add(Item::new(
                item::FUNCTION,
                "",
                self.types[signature? as usize],
                &[],
            ));
            self.callees.push(Callee::Function(Target::Index(index)));
        }
        Ok(())
    }

    fn read_exports(
        &mut self,
        archive: &mut Archive,
        section: wasmparser::ExportSectionReader,
    ) -> Result<()> {
        for export in section {
            let export = export?;
            if export.kind == ExternalKind::Func {
                self.export(archive, export.index, export.name);
            }
        }
        Ok(())
    }

    fn read_elements(
        &mut self,
        archive: &mut Archive,
        section: wasmparser::ElementSectionReader,
    ) -> Result<()> {
        for element in section {
            let ElementItems::Functions(functions) = element?.items else {
                bail!("unexpected elements")
            };
            // Place 0 is the null pointer.
            for (place, function) in (1..).zip(functions) {
                let function = function?;
                let Callee::Function(target) = &self.callees[function as usize] else {
                    bail!("a pointer to one of the linker's imports");
                };
                let mut pointer = Item::new(item::POINTER, "", place, &[]);
                pointer.add_edge(edge::KEEP, target.clone());
                self.pointers.insert(function, archive.add(pointer));
            }
        }
        Ok(())
    }

    fn read_data(
        &mut self,
        archive: &mut Archive,
        section: wasmparser::DataSectionReader,
    ) -> Result<()> {
        for segment in section {
            let segment = segment?;
            let DataKind::Active { offset_expr, .. } = segment.kind else {
                bail!("passive data")
            };
            let Operator::I32Const { value } = offset_expr.get_operators_reader().read()? else {
                bail!("data at a computed address");
            };
            ensure!(
                value as usize + segment.data.len() <= STACK_START as usize,
                "too much runtime data"
            );
            let index = archive.add(Item::new(item::DATA, "", value as u32, segment.data));
            self.segments.push((
                index,
                segment.range.end - segment.data.len()..segment.range.end,
            ));
        }
        Ok(())
    }

    fn read_custom(
        &mut self,
        archive: &mut Archive,
        section: KnownCustom<'a>,
        starts: &[usize],
    ) -> Result<()> {
        match section {
            KnownCustom::Linking(linking) => {
                for subsection in linking {
                    if let Linking::SymbolTable(symbols) = subsection? {
                        self.symbols = symbols.into_iter().collect::<Result<_, _>>()?;
                    }
                }
            }
            KnownCustom::Reloc(section) => {
                for entry in section.entries() {
                    let entry = entry?;
                    self.relocations.insert(
                        starts[section.section_index() as usize] + entry.offset as usize,
                        entry,
                    );
                }
            }
            KnownCustom::Name(names) => {
                for subsection in names {
                    let Name::Function(names) = subsection? else {
                        continue;
                    };
                    for naming in names {
                        let naming = naming?;
                        let item = self.function_item(archive, naming.index);
                        if let Some(item) = item.filter(|item| item.kind == item::FUNCTION) {
                            item.name = short_name(naming.name);
                        }
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn function_item<'b>(&self, archive: &'b mut Archive, function: u32) -> Option<&'b mut Item> {
        match self.callees[function as usize] {
            Callee::Function(Target::Index(index)) => Some(&mut archive.items[index as usize]),
            _ => None,
        }
    }

    fn export(&self, archive: &mut Archive, function: u32, name: &str) {
        let Some(item) = self.function_item(archive, function) else {
            return;
        };
        if item.kind == item::FUNCTION {
            item.kind = item::EXPORT;
            item.name = name.to_owned();
            return;
        }
        // Rust merges identical functions, so a second name forwards to the first.
        let signature = item.number;
        let first = Target::Export(item.name.clone());
        let mut alias = Item::new(item::EXPORT, name, signature, &[0]);
        for parameter in 0..archive.parameter_count(signature) {
            InstructionSink::new(&mut alias.bytes).local_get(parameter);
        }
        alias.bytes.push(CALL);
        alias.add_edge(edge::FUNCTION, first);
        InstructionSink::new(&mut alias.bytes).end();
        archive.add(alias);
    }

    fn copy_code(
        &self,
        item: &mut Item,
        wasm: &[u8],
        body: &FunctionBody,
        origin: Origin,
    ) -> Result<()> {
        let mut reader = body.get_operators_reader()?;
        item.bytes
            .extend(&wasm[body.range().start..reader.original_position()]);
        let asks_about_kinds = reader
            .clone()
            .into_iter()
            .flatten()
            .any(|operator| self.kind_asked(&operator).is_some());
        while !reader.eof() {
            let (operator, start) = reader.read_with_offset()?;
            let bytes = &wasm[start..reader.original_position()];
            if asks_about_kinds && branches::copy_control(item, &operator, bytes, reader.eof())? {
                continue;
            }
            if let Some(kind) = self.kind_asked(&operator) {
                branches::add_question(item, kind, &mut reader)?;
                continue;
            }
            match operator {
                Operator::Call { function_index } | Operator::ReturnCall { function_index } => {
                    self.copy_call(item, wasm[start], function_index)?;
                }
                Operator::CallIndirect { type_index, .. }
                | Operator::ReturnCallIndirect { type_index, .. } => {
                    let (opcode, table) = match origin {
                        Origin::Rust => (CALL_INDIRECT, POINTER_TABLE),
                        Origin::Kernel => (wasm[start], 0),
                    };
                    item.bytes.push(opcode);
                    item.add_edge(edge::TYPE, Target::Index(self.types[type_index as usize]));
                    table.encode(&mut item.bytes);
                }
                Operator::GlobalGet { global_index } | Operator::GlobalSet { global_index }
                    if origin == Origin::Rust =>
                {
                    ensure!(
                        global_index == 0,
                        "`{}` uses a global besides the stack pointer",
                        item.name
                    );
                    item.bytes.extend([wasm[start], STACK_POINTER_GLOBAL as u8]);
                }
                _ => self.copy_instruction(item, wasm, start, reader.original_position())?,
            }
        }
        Ok(())
    }

    fn kind_asked(&self, operator: &Operator) -> Option<u32> {
        let Operator::Call { function_index } = operator else {
            return None;
        };
        match self.callees[*function_index as usize] {
            Callee::Exists(kind) => Some(kind),
            _ => None,
        }
    }

    fn copy_call(&self, item: &mut Item, opcode: u8, function: u32) -> Result<()> {
        let callee = &self.callees[function as usize];
        ensure!(
            opcode == CALL || matches!(callee, Callee::Function(_)),
            "a tail call of a linker's import"
        );
        match callee {
            Callee::Function(target) => {
                item.bytes.push(opcode);
                item.add_edge(edge::FUNCTION, target.clone());
            }
            Callee::IfLinked(target) => item.add_edge(edge::CALL_IF_LINKED, target.clone()),
            Callee::Constant(index) => {
                item.bytes.push(I32_CONST);
                item.add_edge(edge::CONSTANT, Target::Index(*index));
            }
            Callee::Instruction(bytes) => item.bytes.extend(bytes),
            Callee::Makes(kind) => item.add_edge(edge::MAKES, Target::Index(*kind)),
            Callee::Exists(_) => unreachable!("`copy_code` takes the questions"),
        }
        Ok(())
    }

    /// Data stays where the Rust linker put it, so an address only loses its padding.
    fn copy_instruction(
        &self,
        item: &mut Item,
        wasm: &[u8],
        start: usize,
        end: usize,
    ) -> Result<()> {
        let Some((&offset, relocation)) = self.relocations.range(start..end).next() else {
            item.bytes.extend(&wasm[start..end]);
            return Ok(());
        };
        self.keep_target(item, relocation);
        item.bytes.extend(&wasm[start..offset]);
        let mut reader = wasmparser::BinaryReader::new(&wasm[offset..end], offset);
        match relocation.ty {
            RelocationType::MemoryAddrLeb => reader.read_var_u32()?.encode(&mut item.bytes),
            RelocationType::MemoryAddrSleb | RelocationType::TableIndexSleb => {
                reader.read_var_i32()?.encode(&mut item.bytes);
            }
            other => bail!("`{}` has a relocation of type {other:?}", item.name),
        }
        item.bytes.extend(&wasm[offset + PADDED_LENGTH..end]);
        Ok(())
    }

    fn keep_target(&self, item: &mut Item, relocation: &RelocationEntry) {
        let target = match self.symbols[relocation.index as usize] {
            SymbolInfo::Func { index, .. } => self.pointers.get(&index),
            // Segments of zeros come last and are not in the file.
            SymbolInfo::Data {
                symbol: Some(symbol),
                ..
            } => self
                .segments
                .get(symbol.index as usize)
                .map(|segment| &segment.0),
            _ => None,
        };
        if let Some(&target) = target {
            item.add_edge(edge::KEEP, Target::Index(target));
        }
    }
}

fn imported(archive: &mut Archive, module: &str, name: &str, signature: u32) -> Result<Callee> {
    let mut code = Vec::new();
    let mut sink = InstructionSink::new(&mut code);
    match (module, name) {
        ("link", "heap_pointer") => sink.global_get(HEAP_POINTER_GLOBAL),
        ("link", "set_heap_pointer") => sink.global_set(HEAP_POINTER_GLOBAL),
        ("link", "memory_size") => sink.memory_size(0),
        ("link", "memory_grow") => sink.memory_grow(0),
        ("link", "keep_branch") => &mut sink,
        ("kind", _) => {
            return match name.split_once('_') {
                Some(("exists", kind)) => Ok(Callee::Exists(kind.parse()?)),
                Some(("makes", kind)) => Ok(Callee::Makes(kind.parse()?)),
                _ => bail!("the runtime imports `{name}`, which says nothing about a kind"),
            };
        }
        ("link", _) => {
            return Ok(Callee::Constant(archive.add(Item::new(
                item::CONSTANT,
                name,
                0,
                &[],
            ))));
        }
        // The prefix keeps Rust from binding the import to the function itself.
        ("if_linked", _) => {
            return Ok(Callee::IfLinked(Target::Export(
                name.trim_start_matches("weak_").to_owned(),
            )));
        }
        ("runtime", _) => return Ok(Callee::Function(Target::Export(name.to_owned()))),
        ("wasi_snapshot_preview1" | "schwa", _) => {
            let import = Item::new(item::IMPORT, name, signature, module.as_bytes());
            return Ok(Callee::Function(Target::Index(archive.add(import))));
        }
        _ => bail!("the runtime imports `{name}` from the unknown module `{module}`"),
    };
    Ok(Callee::Instruction(code))
}

/// The last two parts of a Rust path, without type arguments: enough for a profile.
fn short_name(symbol: &str) -> String {
    let path = format!("{:#}", rustc_demangle::demangle(symbol));
    let mut depth = 0;
    let outside_brackets = path.chars().filter(|&c| {
        depth += i32::from(c == '<');
        let outside = depth == 0;
        depth -= i32::from(depth > 0 && c == '>');
        outside
    });
    let plain: String = outside_brackets.collect();
    let parts: Vec<&str> = plain.split("::").filter(|part| !part.is_empty()).collect();
    parts[parts.len().saturating_sub(2)..].join("::")
}
