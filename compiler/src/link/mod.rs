//! Joins compiled code with the parts of the kernel and the runtime that it reaches.

mod archive;
mod code;
mod data;
mod format;
mod module;
mod reach;
mod unit;

pub use unit::{Body, Callee, Function, Reference, Signature, Unit};

use schwa_runtime::kinds::{Kind, Kinds};

use archive::Archive;
use format::item;
use module::Plan;
use reach::reach;

use crate::ir::Place;
pub use crate::target::Mode;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Leave out the names of functions.
    pub strip: bool,
    /// Must match the setting that the unit was compiled with.
    pub gc_stress: bool,
    /// The most bytes of live data, unless the host sets another limit.
    pub heap_limit: Option<u32>,
    pub mode: Mode,
    /// Whether the host is the JavaScript loader.
    pub is_for_loader: bool,
    /// Whether that loader is to make numeric vectors of typed arrays.
    pub takes_typed_arrays: bool,
}

#[derive(Clone, Debug)]
pub struct Linked {
    pub wasm: Vec<u8>,
    /// The unit's functions have the indices from this one on, in order.
    pub first_function: u32,
    /// Where in `wasm` the code for each source place starts, ascending.
    pub places: Vec<(u32, Place)>,
    /// Whether the module imports `schwa.host`.
    pub imports_host: bool,
    /// Where the next addition's data may start.
    pub static_end: u32,
    /// Of a main module: where the heap starts, which no addition's data may pass.
    pub static_limit: u32,
}

/// Address space that a live module keeps for its additions' data. Untouched, it costs no memory.
const ADDITION_BYTES: u32 = 128 << 20;

const PROGRAM_EXPORTS: [&str; 4] = ["_start", "flush", "set_heap_limit", "set_stack_bytes"];
#[rustfmt::skip]
const EMBEDDING_EXPORTS: [&str; 20] = [
    "run_entry", "call", "proceed", "reset", "collect_now", "statistics", "allocate", "decode_string",
    "intern_symbol", "new_symbol", "name_symbol", "symbol_is_interned", "pin_symbol",
    "hold", "fetch", "release", "watch", "fetch_watched", "next_dead", "identify",
];
/// What the names of the stress mode's functions start with.
const STRESS_PREFIX: &str = "stress_";
const STRESS_HOOK: &str = "stress_heap";
/// What the collector and the kernel call, if it is linked, when the heap is full.
const EXHAUSTION_HOOKS: [&str; 2] = ["explain_exhaustion", "exit_if_explained"];
/// What the kernel's `call_directly` calls, if it is linked.
const LOADER_HOOK: &str = "serve_loader";

/// Links a program.
pub fn link(unit: &Unit, options: &Options) -> Linked {
    let archive = Archive::get();
    let is_wanted = |name: &str| match name {
        LOADER_HOOK => options.is_for_loader,
        _ => options.gc_stress || !name.starts_with(STRESS_PREFIX),
    };
    let mut exports: Vec<u32> = match options.mode {
        Mode::Live => archive
            .indices(|item| item.kind == item::EXPORT && is_wanted(item.name))
            .collect(),
        _ => PROGRAM_EXPORTS.map(|name| archive.export(name)).to_vec(),
    };
    if options.mode == Mode::Embedded {
        exports.extend(EMBEDDING_EXPORTS.map(|name| archive.export(name)));
    }
    let calls_directly = named_callees(unit).any(|name| name == "call_directly");
    if options.mode == Mode::Embedded && options.is_for_loader && calls_directly {
        exports.extend([LOADER_HOOK, "seal"].map(|name| archive.export(name)));
    }
    let hooks = ["flush_all"]
        .into_iter()
        .chain(options.gc_stress.then_some(STRESS_HOOK));
    let mut roots = exports.clone();
    roots.extend(
        named_callees(unit)
            .chain(hooks)
            .map(|name| archive.export(name)),
    );
    roots.sort_unstable();
    roots.dedup();
    let mut reached = reach(&roots, unit.kinds.with(made_by_host(options)));
    if reached.items.contains(&archive.export("collect_if_due")) {
        roots.extend(EXHAUSTION_HOOKS.map(|name| archive.export(name)));
        reached = reach(&roots, reached.kinds);
    }
    let kept = reached.items;

    let statics = data::main_data(unit, options, &kept);
    let heap_start = match options.mode {
        Mode::Live => statics.end + ADDITION_BYTES,
        Mode::Program | Mode::Embedded => statics.end,
    };
    let of_kind = |kinds: &[u32]| {
        kept.iter()
            .copied()
            .filter(|&index| kinds.contains(&archive.item(index).kind))
            .collect::<Vec<_>>()
    };
    module::write(Plan {
        unit,
        options,
        is_addition: false,
        imports: of_kind(&[item::IMPORT]),
        functions: of_kind(&[item::FUNCTION, item::EXPORT]),
        pointers: of_kind(&[item::POINTER]),
        exports,
        kinds: reached.kinds,
        statics,
        heap_start,
    })
}

/// The kinds of object that may come from outside the module's own code.
fn made_by_host(options: &Options) -> Kinds {
    let objects = Kinds::ALL.without(Kind::Place).without(Kind::Sine);
    match options.mode {
        Mode::Program => Kinds::default(),
        // The loader converts nothing to these, and only hands back those that it was given.
        Mode::Embedded if options.is_for_loader => {
            let converted = objects.without(Kind::Ratnum).without(Kind::Compnum);
            if options.takes_typed_arrays {
                converted
            } else {
                converted.without(Kind::NumericVector)
            }
        }
        Mode::Embedded => objects,
        Mode::Live => Kinds::ALL,
    }
}

/// Links a unit for a live instance, whose exports it imports from the module `main`.
pub fn link_addition(unit: &Unit, options: &Options) -> Linked {
    let mut imports: Vec<u32> = named_callees(unit)
        .map(|name| Archive::get().export(name))
        .collect();
    imports.sort_unstable();
    imports.dedup();
    let statics = data::addition_data(unit);
    module::write(Plan {
        unit,
        options,
        is_addition: true,
        imports,
        functions: Vec::new(),
        pointers: Vec::new(),
        exports: Vec::new(),
        kinds: Kinds::ALL,
        heap_start: statics.end,
        statics,
    })
}

fn named_callees(unit: &Unit) -> impl Iterator<Item = &str> {
    unit.functions
        .iter()
        .flat_map(|function| &function.body.references)
        .filter_map(|reference| match reference {
            (_, Reference::Function(Callee::Named(name))) => Some(name.as_ref()),
            _ => None,
        })
}

#[cfg(test)]
mod tests;
