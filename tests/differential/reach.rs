//! Checks that the grammar keeps up with the compiler's inline and fused operations.

use std::collections::{HashMap, HashSet};

use schwa_compiler::primitives::{self, Op};

use crate::batch::Batch;
use crate::generate::{self, Node};
use crate::scratch_folder;

/// Rows that no procedure of the grammar's libraries brings into a program's own code.
const OUT_OF_REACH: &[&[&str]] = &[
    // The optimizer decides the first, and nothing calls the second.
    &["%known", "%string"],
    // Ports, the host and the collector.
    &[
        "%void?",
        "%box",
        "%payload",
        "%u8-ref",
        "%collect",
        "%host-call",
        "%call-directly",
    ],
    &["%peek-u32", "%poke-u8!", "%poke-u32!"],
    // The interpreter's own, which the engines that load reach.
    &[
        "%record?",
        "%unbound?",
        "%set-box!",
        "%forwarder",
        "%forward",
        "%word",
        "%set-word!",
        "%keep-place",
    ],
    // Library procedures that are too large to inline, and SRFI 69.
    &["%bignum?", "%fx*", "%u8-set!", "%fxremainder"],
    // Only the procedures that make and copy numeric vectors, and those on bytes, have these.
    &[
        "%as-numeric-vector",
        "%as-bytevector",
        "%load-u8",
        "%store-u8!",
    ],
    // Immutable lists and R6RS's records.
    &["%mutable-pair?", "%freeze-pair", "%record-type"],
    // The checks in R6RS's arithmetic on fixnums and flonums.
    &["%fixnum", "%flonum"],
    // The checks in the procedures that fill and copy, which are not inlined either.
    &[
        "%mutable-vector?",
        "%mutable-string?",
        "%mutable-bytevector?",
    ],
];

#[test]
fn programs_reach_every_inline_and_fused_operation() {
    let programs = varied_programs();
    let folder = scratch_folder("reach");

    let optimized = Batch::new(&programs, &folder).emit("optimized");
    let reached: HashSet<_> = optimized
        .split("\n\n")
        .filter(|form| is_generated(form))
        .flat_map(operators)
        .collect();
    let missing: Vec<_> = primitives::all()
        .filter(|row| !matches!(row.op, Op::Runtime))
        .map(|row| row.name)
        .filter(|name| !reached.contains(name) && !OUT_OF_REACH.concat().contains(name))
        .collect();
    assert!(missing.is_empty(), "grammar.txt never leads to {missing:?}");

    let flow = Batch::new(&programs, &folder).emit("flow");
    for division in ["Quotient", "Remainder", "Modulo"] {
        let fused = format!("DivideProduct({division})");
        assert!(flow.contains(&fused), "grammar.txt never leads to {fused}");
    }
    let on_words = [
        "Add",
        "Multiply",
        "Quotient",
        "Remainder",
        "ShiftLeft",
        "Below",
        "Load",
    ];
    for operation in on_words {
        let instr = format!("Word({operation})");
        assert!(flow.contains(&instr), "grammar.txt never leads to {instr}");
    }
}

/// A few programs for each operator of the grammar, so that a rare one is not left to luck.
fn varied_programs() -> Vec<Node> {
    const PROGRAMS_PER_OPERATOR: usize = 30;
    let mut counts: HashMap<String, usize> = HashMap::new();
    let adds_variety = |program: &Node| {
        let text = program.to_string();
        let used: HashSet<_> = operators(&text)
            .filter(|name| !is_generated(name))
            .collect();
        let mut is_wanted = false;
        for name in used {
            let count = counts.entry(name.into()).or_default();
            *count += 1;
            is_wanted |= *count <= PROGRAMS_PER_OPERATOR;
        }
        is_wanted
    };
    (0..1500)
        .map(generate::program)
        .filter(adds_variety)
        .collect()
}

fn operators(text: &str) -> impl Iterator<Item = &str> {
    let calls = text.split('(').skip(1);
    calls.filter_map(|call| call.split([' ', '\n', ')']).next())
}

/// Tells the programs from the library and the prelude, by the ending of a generated name.
fn is_generated(form: &str) -> bool {
    let ends_name = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1] == b'_';
    form.as_bytes().windows(2).any(ends_name)
}
