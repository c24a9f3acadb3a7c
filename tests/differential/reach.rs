//! Checks that the grammar keeps up with the compiler's inline and fused operations.

use std::collections::HashSet;

use schwa_compiler::primitives::{self, Op};

use crate::batch::Batch;
use crate::{generate, scratch_folder};

/// Only library procedures that are never inlined use these, or nothing does.
const OUT_OF_REACH: &[&str] = &[];

#[test]
fn programs_reach_every_inline_and_fused_operation() {
    let programs: Vec<_> = (0..600).map(generate::program).collect();
    let folder = scratch_folder("reach");
    let batch = Batch::new(&programs, &folder);

    let optimized = batch.emit("optimized");
    let operators: HashSet<_> = optimized
        .split("\n\n")
        .filter(|form| is_generated(form))
        .flat_map(|form| form.split('(').skip(1))
        .filter_map(|call| call.split([' ', '\n', ')']).next())
        .collect();
    let missing: Vec<_> = primitives::all()
        .filter(|row| !matches!(row.op, Op::Runtime))
        .map(|row| row.name)
        .filter(|name| !operators.contains(name) && !OUT_OF_REACH.contains(name))
        .collect();
    assert!(missing.is_empty(), "grammar.txt never leads to {missing:?}");

    let flow = batch.emit("flow");
    for division in ["Quotient", "Remainder", "Modulo"] {
        let fused = format!("DivideProduct({division})");
        assert!(flow.contains(&fused), "grammar.txt never leads to {fused}");
    }
}

/// Tells the programs from the library and the prelude, by the ending of a generated name.
fn is_generated(form: &str) -> bool {
    let ends_name = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1] == b'_';
    form.as_bytes().windows(2).any(ends_name)
}
