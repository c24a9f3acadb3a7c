//! Builds core IR that uses the standard library's hooks: the procedures under `(schwa core ...)`
//! that the compiler calls on a program's behalf.

use crate::ir::{Expr, GlobalId, Place, PlaceInfo, StandardLibrary, Tables};

/// `eval`, `load`, and what runs a live script.
pub const EVAL: &str = "eval";
/// Requests to the compiler.
pub const COMPILER: &str = "compiler";
pub const INTERPRETER: &str = "interpreter";
/// What stepped code calls.
pub const STEPPER: &str = "stepper";
/// `time` and `trace`.
pub const DEBUGGING: &str = "debugging";
/// Printing.
pub const OUTPUT: &str = "output";
/// What a host that outlives errors needs.
pub const EMBEDDING: &str = "embedding";
/// The JavaScript loader's hooks.
pub const LOADER: &str = "loader";
/// Continuations and dynamic state.
pub const CONTROL: &str = "control";

/// The place of code that no source file holds.
pub fn nowhere(tables: &mut Tables) -> Place {
    tables.new_place(PlaceInfo {
        span: None,
        procedure: None,
        caller: None,
    })
}

/// The variable `name` of the library `(schwa core part)`.
pub fn global(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    part: &str,
    name: &str,
) -> GlobalId {
    let global = library.lookup(tables, &["schwa", "core", part], name);
    global.unwrap_or_else(|| panic!("(schwa core {part}) exports {name}"))
}

pub fn variable(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    part: &str,
    name: &str,
) -> Expr {
    Expr::Global(global(tables, library, part, name), nowhere(tables))
}

/// A call of the procedure `name` of the library `(schwa core part)`.
pub fn call(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    part: &str,
    name: &str,
    arguments: Vec<Expr>,
) -> Expr {
    Expr::Call(
        Box::new(variable(tables, library, part, name)),
        arguments,
        nowhere(tables),
    )
}
