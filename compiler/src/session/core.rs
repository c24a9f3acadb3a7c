//! Core IR that refers to the standard library's side of the session.

use crate::ir::{Expr, Place, PlaceInfo, StandardLibrary, Tables};

/// `eval`, `load`, and what runs a further unit.
pub const EVAL: &str = "eval";
/// What a host that outlives errors needs.
pub const EMBEDDING: &str = "embedding";
/// The JavaScript loader's hooks.
pub const LOADER: &str = "loader";

/// The place of code that no source file holds.
pub fn nowhere(tables: &mut Tables) -> Place {
    tables.new_place(PlaceInfo {
        span: None,
        procedure: None,
        caller: None,
    })
}

/// The variable `name` of the library `(schwa core part)`.
pub fn variable(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    part: &str,
    name: &str,
) -> Expr {
    let global = library.lookup(tables, &["schwa", "core", part], name);
    Expr::Global(
        global.unwrap_or_else(|| panic!("(schwa core {part}) exports {name}")),
        nowhere(tables),
    )
}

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
