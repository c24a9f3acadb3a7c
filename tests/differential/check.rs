//! What must hold of a batch, and the search for the programs to blame when it does not.

use std::path::Path;
use std::slice;

use crate::batch::Batch;
use crate::engine::{Build, Engine};
use crate::generate::Node;
use crate::shrink;

/// How many times larger optimizing may make a module.
const MAX_GROWTH: u64 = 2;

#[derive(Clone, Copy)]
pub enum Check {
    /// Both levels compile, and the optimized module is within its budget.
    Budget,
    Agreement {
        reference: Engine,
        engine: Engine,
    },
}

pub struct Fault {
    pub description: String,
    /// Positions in the batch.
    pub suspects: Vec<usize>,
}

impl Check {
    pub fn faults(self, batch: &mut Batch) -> Vec<Fault> {
        match self {
            Check::Budget => Vec::from_iter(within_budget(batch).err().map(|description| Fault {
                description,
                suspects: (0..batch.count()).collect(),
            })),
            Check::Agreement { reference, engine } => disagreements(batch, reference, engine),
        }
    }

    /// The first suspect that has a fault on its own, shrunk, and what is wrong with it.
    pub fn explain(self, fault: &Fault, programs: &[Node], folder: &Path) -> String {
        let alone = |program: &Node| {
            let mut batch = Batch::new(slice::from_ref(program), folder);
            self.faults(&mut batch).into_iter().next()
        };
        let shows_fault = |program: &Node| alone(program).is_some();
        let mut suspects = fault.suspects.iter().map(|&index| &programs[index]);
        let Some(culprit) = suspects.find(|program| shows_fault(program)) else {
            return "No program shows it on its own.".into();
        };
        let small = shrink::shrink(culprit.clone(), shows_fault);
        let description = alone(&small).map_or("It comes and goes.".into(), |it| it.description);
        format!("After tests/differential/prelude.scm:{small}\n{description}")
    }
}

fn within_budget(batch: &mut Batch) -> Result<(), String> {
    let before = batch.build(Build::Unoptimized)?;
    let after = batch.build(Build::Optimized)?;
    if after > MAX_GROWTH * before {
        return Err(format!("{before} bytes at -O0 grow to {after} at -O1"));
    }
    Ok(())
}

fn disagreements(batch: &mut Batch, reference: Engine, engine: Engine) -> Vec<Fault> {
    let count = batch.count();
    let expected = batch.run(reference);
    let found = batch.run(engine);
    let mut faults = Vec::new();
    for index in 0..expected.len().max(found.len()).max(count) {
        let wanted = expected.get(index).map_or("nothing", String::as_str);
        let line = found.get(index).map_or("nothing", String::as_str);
        let description = format!("{reference:?}: {wanted}\n{engine:?}: {line}");
        if index >= count || !is_report(wanted) || !is_report(line) {
            // Output may be lost when a run fails, so any later program may be the cause.
            let suspects = (index.min(count - 1)..count).collect();
            faults.push(Fault {
                description,
                suspects,
            });
            break;
        }
        if line != wanted {
            faults.push(Fault {
                description,
                suspects: vec![index],
            });
        }
    }
    faults
}

fn is_report(line: &str) -> bool {
    line.starts_with('(') && line.ends_with(')')
}
