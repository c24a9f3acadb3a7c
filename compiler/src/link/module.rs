//! Writes a module's sections.

use std::borrow::Cow;

use schwa_runtime::kinds::Kinds;
use schwa_runtime::layout::{NURSERY_LIMIT, NURSERY_START, RUNTIME_DATA};
use schwa_runtime::protocol::{FORMAT_SECTION, FORMAT_VERSION, INITIAL_NURSERY_BYTES, private};
use wasm_encoder::*;

use super::archive::Archive;
use super::code::Code;
use super::data::Statics;
use super::format::{HEAP_POINTER_GLOBAL, POINTER_TABLE, STACK_POINTER_GLOBAL};
use super::{Linked, Mode, Options, Unit};

/// The module from which an addition imports.
const MAIN: &str = "main";
const PAGE_BYTES: u32 = 1 << 16;
const POINTER_GLOBAL: GlobalType = GlobalType {
    val_type: ValType::I32,
    mutable: true,
    shared: false,
};

/// What goes into a module. The lists are of archive items.
pub struct Plan<'a> {
    pub unit: &'a Unit,
    pub options: &'a Options,
    pub is_addition: bool,
    pub imports: Vec<u32>,
    pub functions: Vec<u32>,
    pub pointers: Vec<u32>,
    pub exports: Vec<u32>,
    /// The kinds of object that can exist.
    pub kinds: Kinds,
    pub statics: Statics,
    pub heap_start: u32,
}

pub fn write(plan: Plan) -> Linked {
    let mut code = Code::new(&plan);
    let imports = imports(&plan, &mut code);
    let has_start = plan.is_addition && plan.statics.root_range != 0;
    let start = has_start.then(|| register_roots(plan.statics.root_range, &mut code));

    let mut module = Module::new();
    module.section(&CustomSection {
        name: FORMAT_SECTION.into(),
        data: Cow::Borrowed(&[FORMAT_VERSION]),
    });
    add_entries(
        &mut module,
        SectionId::Type,
        code.types.len(),
        &code.types.concat(),
    );
    module.section(&imports);
    module.section(&functions(&code));
    if !plan.is_addition {
        define_state(&mut module, &plan);
        module.section(&exports(&plan, &code));
    }
    if let Some(function_index) = start {
        module.section(&StartSection { function_index });
    }
    module.section(&elements(&plan, &code));
    if !code.hints.is_empty() {
        module.section(&code.hints);
    }
    add_entries(
        &mut module,
        SectionId::Code,
        code.signatures.len(),
        &code.bodies,
    );
    let code_start = (module.as_slice().len() - code.bodies.len()) as u32;
    module.section(&data(&plan));
    if !plan.options.strip {
        module.section(&names(&plan));
    }
    Linked {
        wasm: module.finish(),
        first_function: plan.imports.len() as u32,
        places: code
            .places
            .iter()
            .map(|&(offset, place)| (code_start + offset, place))
            .collect(),
        imports_host: plan
            .imports
            .iter()
            .any(|&index| Archive::get().item(index).bytes == b"schwa"),
        static_end: plan.statics.end,
        static_limit: plan.heap_start,
    }
}

fn functions(code: &Code) -> FunctionSection {
    let mut section = FunctionSection::new();
    for &signature in &code.signatures {
        section.function(signature);
    }
    section
}

fn data(plan: &Plan) -> DataSection {
    let mut section = DataSection::new();
    for (address, bytes) in &plan.statics.segments {
        let address = ConstExpr::i32_const(*address as i32);
        section.active(0, &address, bytes.iter().copied());
    }
    section
}

/// Adds a section whose entries are already encoded.
fn add_entries(module: &mut Module, id: SectionId, count: usize, entries: &[u8]) {
    let mut data = Vec::with_capacity(entries.len() + 5);
    count.encode(&mut data);
    data.extend(entries);
    module.section(&RawSection {
        id: id as u8,
        data: &data,
    });
}

/// A table that cannot grow makes indirect calls cheaper.
fn table(size: u32, can_grow: bool) -> TableType {
    let maximum = (!can_grow).then_some(size.into());
    TableType {
        element_type: RefType::FUNCREF,
        table64: false,
        minimum: size.into(),
        maximum,
        shared: false,
    }
}

fn procedure_table(plan: &Plan) -> TableType {
    let size = plan.unit.table_start + plan.unit.table.len() as u32;
    table(size, plan.is_addition || plan.options.mode == Mode::Live)
}

fn memory(plan: &Plan) -> MemoryType {
    let minimum = (plan.heap_start / PAGE_BYTES + 1).into();
    MemoryType {
        minimum,
        maximum: None,
        memory64: false,
        shared: false,
        page_size_log2: None,
    }
}

fn imports(plan: &Plan, code: &mut Code) -> ImportSection {
    let mut section = ImportSection::new();
    for &index in &plan.imports {
        let item = Archive::get().item(index);
        let module = if plan.is_addition {
            MAIN.into()
        } else {
            String::from_utf8_lossy(item.bytes)
        };
        section.import(
            &module,
            item.name,
            EntityType::Function(code.archive_type(item.number)),
        );
    }
    if plan.is_addition {
        section.import(
            MAIN,
            "memory",
            MemoryType {
                minimum: 0,
                ..memory(plan)
            },
        );
        section.import(MAIN, "table", procedure_table(plan));
        section.import(MAIN, "heap_pointer", POINTER_GLOBAL);
    }
    section
}

/// A start function that puts an addition's roots at the head of the chain.
fn register_roots(range: u32, code: &mut Code) -> u32 {
    let at = |address: u32| MemArg {
        offset: address.into(),
        align: 2,
        memory_index: 0,
    };
    let mut function = Function::new([]);
    let mut sink = function.instructions();
    sink.i32_const(0)
        .i32_const(0)
        .i32_load(at(private::ROOT_RANGES))
        .i32_store(at(range));
    sink.i32_const(0)
        .i32_const(range as i32)
        .i32_store(at(private::ROOT_RANGES))
        .end();
    let signature = code.signature(&[], &[]);
    code.add_body(signature, &function.into_raw_body())
}

fn define_state(module: &mut Module, plan: &Plan) {
    let pointers = plan
        .pointers
        .iter()
        .map(|&index| Archive::get().item(index).number + 1)
        .max();
    module.section(
        TableSection::new()
            .table(procedure_table(plan))
            .table(table(pointers.unwrap_or(0), false)),
    );
    module.section(MemorySection::new().memory(memory(plan)));
    let mut values = [0; 2];
    values[HEAP_POINTER_GLOBAL as usize] = if plan.options.gc_stress {
        NURSERY_START
    } else {
        NURSERY_LIMIT - INITIAL_NURSERY_BYTES
    };
    values[STACK_POINTER_GLOBAL as usize] = RUNTIME_DATA;
    let mut globals = GlobalSection::new();
    for value in values {
        globals.global(POINTER_GLOBAL, &ConstExpr::i32_const(value as i32));
    }
    module.section(&globals);
}

fn exports(plan: &Plan, code: &Code) -> ExportSection {
    let mut section = ExportSection::new();
    section.export("memory", ExportKind::Memory, 0);
    if plan.options.mode == Mode::Live {
        section.export("table", ExportKind::Table, 0);
        section.export("heap_pointer", ExportKind::Global, HEAP_POINTER_GLOBAL);
    }
    for index in &plan.exports {
        section.export(
            Archive::get().item(*index).name,
            ExportKind::Func,
            code.indices[index],
        );
    }
    section
}

fn elements(plan: &Plan, code: &Code) -> ElementSection {
    let mut section = ElementSection::new();
    let procedures = plan
        .unit
        .table
        .iter()
        .map(|index| plan.imports.len() as u32 + index)
        .collect();
    section.active(
        None,
        &ConstExpr::i32_const(plan.unit.table_start as i32),
        Elements::Functions(procedures),
    );
    for &index in &plan.pointers {
        let pointer = Archive::get().item(index);
        let target = pointer
            .edges()
            .map(|edge| code.indices[&edge.target])
            .collect();
        let place = ConstExpr::i32_const(pointer.number as i32);
        section.active(Some(POINTER_TABLE), &place, Elements::Functions(target));
    }
    section
}

fn names(plan: &Plan) -> NameSection {
    let item_name = |&index: &u32| Archive::get().item(index).name;
    let compiled = plan
        .unit
        .functions
        .iter()
        .map(|function| function.name.as_str());
    let all = plan
        .imports
        .iter()
        .map(item_name)
        .chain(compiled)
        .chain(plan.functions.iter().map(item_name));
    let mut functions = NameMap::new();
    (0..)
        .zip(all)
        .for_each(|(index, name)| functions.append(index, name));
    let mut section = NameSection::new();
    section.functions(&functions);
    section
}
