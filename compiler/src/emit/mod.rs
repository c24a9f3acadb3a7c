//! Turns flow graphs into Wasm functions and static data.
//!
//! Only what the entry reaches is emitted. The shapes of the code follow how Cranelift lays blocks
//! out: in reverse postorder with a branch's target last, then the blocks hinted as cold.

mod arithmetic;
mod calls;
mod code;
mod conditions;
mod continuations;
mod elements;
mod function;
mod image;
mod memory;
mod polls;
mod storage;
mod structure;
mod switches;
mod type_tests;
mod words;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{UNBOUND, Value, header, procedure_names, tag, tagged};
use wasm_encoder::ValType;

use crate::flow::{FunctionId, Module};
use crate::ir::{GlobalId, Tables};
use crate::link::{self, Callee, Signature, Unit};
use crate::target::{Home, Installed, Rejection, Request, Settings};
use code::Code;
use image::Image;
use storage::Storage;
use structure::Structure;

pub struct Emitted {
    pub unit: Unit,
    /// The flow graph behind each of the unit's functions but the resumer.
    pub functions: Vec<FunctionId>,
    pub added: Installed,
}

pub struct Roots<'a> {
    /// Procedures that later units may call.
    pub kept: &'a [(GlobalId, FunctionId)],
    /// `on-failure`, which is left out if nothing can fail.
    pub failure_handler: Option<FunctionId>,
}

struct Emitter<'a, 'r> {
    tables: &'a Tables,
    module: &'a Module,
    settings: Settings,
    earlier: &'a Installed,
    image: Image<'a, 'r>,
    /// The functions referred to so far; a function's position is its index in the unit.
    functions: Vec<FunctionId>,
    indices: FxHashMap<FunctionId, u32>,
    table_start: u32,
    /// Follows the resumer, which is the table's first entry.
    table: Vec<u32>,
    table_indices: FxHashMap<FunctionId, u32>,
    closures: FxHashMap<FunctionId, Value>,
    /// The functions that have resume points, each with its number for the resumer.
    resumable: FxHashMap<FunctionId, u32>,
    /// The frame layouts of general versions, which their fast versions fill in.
    layouts: FxHashMap<FunctionId, Rc<(Storage, Structure)>>,
    can_fail: bool,
    /// Whether the program's own code has any flonum in it.
    uses_flonums: bool,
}

pub fn emit(
    tables: &Tables,
    module: &Module,
    roots: &Roots,
    settings: Settings,
    earlier: &Installed,
    request: &mut Request,
) -> Result<Emitted, Rejection> {
    let table_start = request
        .addition
        .as_ref()
        .map_or(0, |addition| addition.table_start);

    let mut emitter = Emitter {
        tables,
        module,
        settings,
        earlier,
        image: Image::new(tables, request, earlier, settings.strip),
        functions: Vec::new(),
        indices: FxHashMap::default(),
        table_start,
        table: Vec::new(),
        table_indices: FxHashMap::default(),
        closures: FxHashMap::default(),
        resumable: FxHashMap::default(),
        layouts: FxHashMap::default(),
        can_fail: settings.is_live(),
        uses_flonums: module
            .functions
            .values()
            .any(|f| !f.is_standard && arithmetic::mentions_flonums(f)),
    };
    for &global in &module.variables {
        let address = emitter.image.words(&[UNBOUND]);
        emitter
            .image
            .added
            .homes
            .insert(global, Home::Word(address));
    }
    let variables = emitter.image.start..emitter.image.start + emitter.image.data.len() as u32;
    let entry = emitter.closure(module.entry);
    for &(global, function) in roots.kept {
        let value = emitter.closure(function);
        emitter
            .image
            .added
            .homes
            .insert(global, Home::Procedure(value));
    }
    let mut functions = Vec::new();
    emitter.emit_pending(&mut functions)?;
    let failure_handler = roots
        .failure_handler
        .filter(|_| emitter.can_fail)
        .map(|handler| emitter.closure(handler));
    emitter.emit_pending(&mut functions)?;
    let procedure_names = emitter.procedure_names();
    emitter.table.insert(0, functions.len() as u32);
    functions.push(emitter.resumer());
    emitter.image.words(&[]);
    let Image {
        start: data_start,
        data,
        symbol_names: symbols,
        added,
        ..
    } = emitter.image;
    let unit = Unit {
        functions,
        table: emitter.table,
        table_start,
        data,
        data_start,
        roots: variables,
        symbols,
        entry,
        failure_handler,
        procedure_names,
    };
    Ok(Emitted {
        unit,
        functions: emitter.functions,
        added,
    })
}

impl Emitter<'_, '_> {
    fn emit_pending(&mut self, emitted: &mut Vec<link::Function>) -> Result<(), Rejection> {
        while let Some(&id) = self.functions.get(emitted.len()) {
            emitted.push(function::emit(self, id)?);
        }
        Ok(())
    }

    fn index_of(&mut self, id: FunctionId) -> u32 {
        *self.indices.entry(id).or_insert_with(|| {
            self.functions.push(id);
            self.functions.len() as u32 - 1
        })
    }

    fn table_index_of(&mut self, id: FunctionId) -> u32 {
        let index = self.index_of(id);
        *self.table_indices.entry(id).or_insert_with(|| {
            self.table.push(index);
            self.table_start + self.table.len() as u32
        })
    }

    fn resumer_number_of(&mut self, id: FunctionId) -> u32 {
        self.index_of(id);
        let next = self.resumable.len() as u32;
        *self.resumable.entry(id).or_insert(next)
    }

    /// The static closure of a function without free variables.
    fn closure(&mut self, id: FunctionId) -> Value {
        let header = header::fixed(0, self.table_index_of(id));
        *self
            .closures
            .entry(id)
            .or_insert_with(|| tagged(tag::PROCEDURE, self.image.words(&[header])))
    }

    /// Only a report or the REPL shows a name, so a module that cannot fail needs none.
    fn procedure_names(&mut self) -> u32 {
        if self.settings.strip || !self.can_fail {
            return 0;
        }
        let mut names = Vec::new();
        for &index in &self.table {
            let id = self.functions[index as usize];
            names.push(match self.module.functions[id].name {
                _ if self.module.forwarder == Some(id) => procedure_names::FORWARDER,
                Some(name) if id != self.module.entry => self.image.text(self.tables.name(name)),
                _ => 0,
            });
        }
        self.image.procedure_names(self.table_start + 1, &names)
    }

    fn address_of(&self, global: GlobalId) -> u32 {
        match self
            .image
            .added
            .homes
            .get(&global)
            .or(self.earlier.homes.get(&global))
        {
            Some(Home::Word(address)) => *address,
            _ => unreachable!("lowering reserves a word for each variable"),
        }
    }

    /// Calls the function with the given number on a frame to resume; its arguments are unused.
    fn resumer(&mut self) -> link::Function {
        let mut code = Code::default();
        let labels = code.blocks(self.resumable.len());
        code.get(1);
        code.br_table(&labels);
        let mut resumable: Vec<_> = self
            .resumable
            .iter()
            .map(|(&id, &number)| (number, id))
            .collect();
        resumable.sort_unstable();
        for (_, id) in resumable {
            code.end();
            code.get(storage::SP);
            (0..self.module.functions[id].wasm_params()).for_each(|_| _ = code.op().i64_const(0));
            code.call(Callee::Compiled(self.index_of(id)), true);
        }
        code.op().unreachable();
        let signature = Signature {
            params: vec![ValType::I32; 2],
            results: vec![ValType::I64],
        };
        link::Function {
            name: "resume".into(),
            signature,
            locals: Vec::new(),
            body: code.finish(),
        }
    }
}
