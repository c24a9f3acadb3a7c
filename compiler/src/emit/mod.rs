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
mod resume;
mod storage;
mod structure;
mod switches;
mod type_tests;
mod words;

use std::rc::Rc;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use schwa_runtime::layout::{UNBOUND, Value, header, procedure_names, tag, tagged};

use crate::flow::{FunctionId, Module};
use crate::ir::{GlobalId, Tables};
use crate::link::{self, Unit};
use crate::target::{Home, Installed, Rejection, Request, Settings};
use image::Image;
use storage::Storage;
use structure::Structure;

pub struct Emitted {
    pub unit: Unit,
    /// The flow graphs that were reached.
    pub functions: Vec<FunctionId>,
    pub added: Installed,
}

pub struct Roots<'a> {
    /// Procedures that later units may call.
    pub kept: &'a [(GlobalId, FunctionId)],
    /// `on-failure`, which is left out if nothing can fail.
    pub failure_handler: Option<FunctionId>,
}

/// One of the unit's Wasm functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Main(FunctionId),
    Twin(FunctionId),
    Resumer,
    Onward,
}

struct Emitter<'a, 'r> {
    tables: &'a Tables,
    module: &'a Module,
    settings: Settings,
    earlier: &'a Installed,
    image: Image<'a, 'r>,
    /// The functions referred to so far; a function's position is its index in the unit.
    parts: Vec<Part>,
    indices: FxHashMap<Part, u32>,
    table_start: u32,
    /// Follows the resumer, which is the table's first entry.
    table: Vec<FunctionId>,
    table_indices: FxHashMap<FunctionId, u32>,
    closures: FxHashMap<FunctionId, Value>,
    /// The functions that have resume points; a function's position is its number for the resumer.
    resumable: Vec<FunctionId>,
    resumer_numbers: FxHashMap<FunctionId, u32>,
    has_twins: bool,
    /// The functions that are sure to seal their callers' frames.
    sealers: EntitySet<FunctionId>,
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
        parts: Vec::new(),
        indices: FxHashMap::default(),
        table_start,
        table: Vec::new(),
        table_indices: FxHashMap::default(),
        closures: FxHashMap::default(),
        resumable: Vec::new(),
        resumer_numbers: FxHashMap::default(),
        sealers: continuations::sealers(module),
        has_twins: module.functions.values().any(|function| function.has_twin),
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
    let mut table = vec![emitter.index_of_part(Part::Resumer)];
    table.extend(
        emitter
            .table
            .iter()
            .map(|&id| emitter.indices[&Part::Main(id)]),
    );
    emitter.emit_pending(&mut functions)?;
    let functions = emitter.complete(functions);

    emitter.image.words(&[]);
    let Image {
        start: data_start,
        data,
        symbol_names: symbols,
        added,
        kinds,
        ..
    } = emitter.image;
    let unit = Unit {
        functions,
        table,
        table_start,
        data,
        data_start,
        roots: variables,
        symbols,
        entry,
        failure_handler,
        procedure_names,
        kinds,
    };
    Ok(Emitted {
        unit,
        functions: emitter.parts.into_iter().filter_map(Part::main).collect(),
        added,
    })
}

impl Part {
    fn main(self) -> Option<FunctionId> {
        match self {
            Part::Main(id) => Some(id),
            _ => None,
        }
    }
}

impl Emitter<'_, '_> {
    /// Leaves gaps for the two functions that have to know all the others.
    fn emit_pending(&mut self, emitted: &mut Vec<Option<link::Function>>) -> Result<(), Rejection> {
        while let Some(&part) = self.parts.get(emitted.len()) {
            emitted.push(match part {
                Part::Main(id) | Part::Twin(id) => Some(function::emit(self, id, part)?),
                Part::Resumer | Part::Onward => None,
            });
        }
        Ok(())
    }

    fn complete(&mut self, emitted: Vec<Option<link::Function>>) -> Vec<link::Function> {
        let fill = |(index, function): (usize, Option<link::Function>)| match function {
            Some(function) => function,
            None if self.parts[index] == Part::Resumer => self.resumer(),
            None => self.onward(),
        };
        emitted.into_iter().enumerate().map(fill).collect()
    }

    fn index_of(&mut self, id: FunctionId) -> u32 {
        self.index_of_part(Part::Main(id))
    }

    fn index_of_part(&mut self, part: Part) -> u32 {
        *self.indices.entry(part).or_insert_with(|| {
            self.parts.push(part);
            self.parts.len() as u32 - 1
        })
    }

    fn table_index_of(&mut self, id: FunctionId) -> u32 {
        self.index_of(id);
        *self.table_indices.entry(id).or_insert_with(|| {
            self.table.push(id);
            self.table_start + self.table.len() as u32
        })
    }

    fn resumer_number_of(&mut self, id: FunctionId) -> u32 {
        let has_twin = self.module.functions[id].has_twin;
        self.index_of_part(if has_twin {
            Part::Twin(id)
        } else {
            Part::Main(id)
        });
        *self.resumer_numbers.entry(id).or_insert_with(|| {
            self.resumable.push(id);
            self.resumable.len() as u32 - 1
        })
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
        for &id in &self.table {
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
}
