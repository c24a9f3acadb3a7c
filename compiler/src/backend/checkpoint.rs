//! What happens after each pass: its output is verified, and printed if it was asked for.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::flow::{self, Module};
use crate::ir::{self, Program, Tables};
use crate::target::Rejection;

static VERIFIES: AtomicBool = AtomicBool::new(false);

/// Turns the verifiers on for the whole process, so that they also see the units that `eval` and
/// macros compile. They change no output.
pub fn verify_every_pass() {
    VERIFIES.store(true, Ordering::Relaxed);
}

pub struct Checkpoint<'a> {
    /// The name of the pass after which to print the program's own part.
    pub watched_pass: Option<&'a str>,
    pub printed: Option<String>,
}

impl Checkpoint<'_> {
    pub fn core(
        &mut self,
        pass: &str,
        tables: &Tables,
        program: &Program,
        stage: ir::verify::Stage,
    ) -> Result<(), Rejection> {
        if self.watched_pass == Some(pass) {
            self.printed = Some(program.print_part(tables, false));
        }
        verify(pass, || ir::verify::verify(tables, program, stage))
    }

    pub fn flow(
        &mut self,
        pass: &str,
        tables: &Tables,
        module: &Module,
        stage: flow::verify::Stage,
    ) -> Result<(), Rejection> {
        if self.watched_pass == Some(pass) {
            let own: Vec<_> = module
                .functions
                .keys()
                .filter(|&id| !module.functions[id].is_standard && !module.functions[id].is_empty())
                .collect();
            self.printed = Some(module.print(tables, &own));
        }
        verify(pass, || flow::verify::verify(tables, module, stage))
    }
}

fn verify(pass: &str, check: impl FnOnce() -> Result<(), String>) -> Result<(), Rejection> {
    if !VERIFIES.load(Ordering::Relaxed) {
        return Ok(());
    }
    check().map_err(|fault| Rejection {
        message: format!("Schwa has a bug, which shows after its pass `{pass}`: {fault}"),
        place: None,
    })
}
