//! Copies function bodies, inserting the indices and constants that only the linker knows.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{NURSERY_LIMIT, NURSERY_START, payload_of};
use wasm_encoder::{BranchHint, BranchHints, Encode, InstructionSink, ValType};

use super::archive::{Archive, Item};
use super::format::{HEAP_POINTER_GLOBAL, edge};
use super::module::Plan;
use super::reach::copy_live_code;
use super::{Callee, Function, Reference};
use crate::ir::Place;

const FUNCTION_TYPE: u8 = 0x60;

pub struct Code<'a> {
    plan: &'a Plan<'a>,
    /// The function index of each archive item that has one.
    pub indices: FxHashMap<u32, u32>,
    /// The entries of the type section.
    pub types: Vec<Vec<u8>>,
    /// The type of each function that the module defines.
    pub signatures: Vec<u32>,
    /// The entries of the code section.
    pub bodies: Vec<u8>,
    pub hints: BranchHints,
    /// Offsets count within `bodies`.
    pub places: Vec<(u32, Place)>,
}

impl<'a> Code<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let first_of_runtime = (plan.imports.len() + plan.unit.functions.len()) as u32;
        let imports = plan.imports.iter().copied().zip(0..);
        let mut code = Code {
            plan,
            indices: imports
                .chain(plan.functions.iter().copied().zip(first_of_runtime..))
                .collect(),
            types: Vec::new(),
            signatures: Vec::new(),
            bodies: Vec::new(),
            hints: BranchHints::new(),
            places: Vec::new(),
        };
        let procedure_type = code.signature(
            &[ValType::I32, ValType::I64, ValType::I64, ValType::I64],
            &[ValType::I64],
        );
        plan.unit
            .functions
            .iter()
            .for_each(|function| code.add_compiled(function, procedure_type));
        plan.functions
            .iter()
            .for_each(|&index| code.add_item(Archive::get().item(index)));
        code
    }

    pub fn signature(&mut self, parameters: &[ValType], results: &[ValType]) -> u32 {
        let mut encoding = vec![FUNCTION_TYPE];
        parameters.encode(&mut encoding);
        results.encode(&mut encoding);
        self.add_type(&encoding)
    }

    pub fn archive_type(&mut self, index: u32) -> u32 {
        self.add_type(Archive::get().types[index as usize])
    }

    fn add_type(&mut self, encoding: &[u8]) -> u32 {
        self.types
            .iter()
            .position(|old| old == encoding)
            .unwrap_or_else(|| {
                self.types.push(encoding.to_vec());
                self.types.len() - 1
            }) as u32
    }

    /// Gives the function's index.
    pub fn add_body(&mut self, signature: u32, body: &[u8]) -> u32 {
        self.signatures.push(signature);
        body.encode(&mut self.bodies);
        (self.plan.imports.len() + self.signatures.len() - 1) as u32
    }

    fn add_compiled(&mut self, function: &Function, procedure_type: u32) {
        let body = &function.body;
        let mut out = Vec::with_capacity(body.bytes.len() + 2 * body.references.len() + 16);
        function.locals.len().encode(&mut out);
        for (count, kind) in &function.locals {
            count.encode(&mut out);
            kind.encode(&mut out);
        }
        // From each of these offsets in the body on, its bytes lie this much further in `out`.
        let mut shifts = vec![(0, out.len() as u32)];
        let mut copied = 0;
        for (offset, reference) in &body.references {
            out.extend(&body.bytes[copied..*offset as usize]);
            copied = *offset as usize;
            self.resolve(reference, procedure_type).encode(&mut out);
            shifts.push((*offset, out.len() as u32 - offset));
        }
        out.extend(&body.bytes[copied..]);
        let moved =
            |offset: u32| offset + shifts[shifts.partition_point(|shift| shift.0 <= offset) - 1].1;

        let signature = self.signature(&function.signature.params, &function.signature.results);
        let index = self.add_body(signature, &out);
        let start = (self.bodies.len() - out.len()) as u32;
        self.places.extend(
            body.places
                .iter()
                .map(|&(offset, place)| (start + moved(offset), place)),
        );
        if !body.hints.is_empty() {
            let hint = |&(offset, likely): &(u32, bool)| BranchHint {
                branch_func_offset: moved(offset),
                branch_hint_value: likely.into(),
            };
            self.hints
                .function_hints(index, body.hints.iter().map(hint));
        }
    }

    fn resolve(&self, reference: &Reference, procedure_type: u32) -> u32 {
        match reference {
            Reference::Function(Callee::Compiled(index)) => self.plan.imports.len() as u32 + index,
            Reference::Function(Callee::Named(name)) => self.indices[&Archive::get().export(name)],
            Reference::ProcedureType => procedure_type,
            Reference::HeapPointer => HEAP_POINTER_GLOBAL,
        }
    }

    fn add_item(&mut self, item: &Item) {
        let archive = Archive::get();
        let mut out = Vec::with_capacity(item.bytes.len() + 32);
        copy_live_code(item, self.plan.kinds, &mut out, |edge, out| {
            match (edge.kind, self.indices.get(&edge.target)) {
                (edge::TYPE, _) => self.archive_type(edge.target).encode(out),
                (edge::CONSTANT, _) => {
                    (self.constant(archive.item(edge.target).name) as i32).encode(out)
                }
                (edge::FUNCTION, Some(index)) => index.encode(out),
                (edge::CALL_IF_LINKED, Some(&index)) => _ = InstructionSink::new(out).call(index),
                (edge::CALL_IF_LINKED, None) => {
                    // A function type is a marker byte and then the count of its parameters.
                    let parameter_count =
                        archive.types[archive.item(edge.target).number as usize][1];
                    for _ in 0..parameter_count {
                        InstructionSink::new(out).drop();
                    }
                }
                (kind, _) => debug_assert!(matches!(kind, edge::KEEP | edge::MAKES)),
            }
        });
        let signature = self.archive_type(item.number);
        self.add_body(signature, &out);
    }

    fn constant(&self, name: &str) -> u32 {
        let Plan {
            unit,
            options,
            statics,
            heap_start,
            ..
        } = self.plan;
        match name {
            "heap_start" => *heap_start,
            "is_stress" => options.gc_stress.into(),
            "collection_trigger" if options.gc_stress => NURSERY_START,
            "collection_trigger" => NURSERY_LIMIT,
            "entry" => payload_of(unit.entry),
            "failure_handler" => unit.failure_handler.map_or(0, payload_of),
            "static_symbol_count" => unit.symbols.len() as u32,
            "static_symbol_names" => statics.symbol_names,
            _ => panic!("the runtime asks for the unknown constant `{name}`"),
        }
    }
}
