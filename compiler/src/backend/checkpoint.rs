//! What happens after each pass: its output is verified, and printed if it was asked for.

use std::sync::OnceLock;

use crate::flow::{self, Module};
use crate::infer::Exported;
use crate::ir::{self, Program, Tables};
use crate::target::Rejection;

/// Reached only through here, so that a host which never turns them on does not link them.
static VERIFIERS: OnceLock<Verifiers> = OnceLock::new();

struct Verifiers {
    core: fn(&Tables, &Program, ir::verify::Stage) -> Result<(), String>,
    flow: fn(&Tables, &Module, flow::verify::Stage) -> Result<(), String>,
}

/// Turns the verifiers on for the whole process, so that they also see the units that `eval` and
/// macros compile. They change no output.
pub fn verify_every_pass() {
    VERIFIERS.get_or_init(|| Verifiers {
        core: ir::verify::verify,
        flow: flow::verify::verify,
    });
}

pub struct Checkpoint<'a> {
    /// The name of the pass after which to print the program's own part.
    pub watched_pass: Option<&'a str>,
    pub printed: Option<String>,
    /// Present if inference is to describe the exports.
    pub exports: Option<Vec<Exported>>,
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
        verify(pass, |verifiers| (verifiers.core)(tables, program, stage))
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
        verify(pass, |verifiers| (verifiers.flow)(tables, module, stage))
    }
}

fn verify(
    pass: &str,
    check: impl FnOnce(&Verifiers) -> Result<(), String>,
) -> Result<(), Rejection> {
    let Some(verifiers) = VERIFIERS.get() else {
        return Ok(());
    };
    check(verifiers).map_err(|fault| Rejection {
        message: format!("Schwa has a bug, which shows after its pass `{pass}`: {fault}"),
        place: None,
    })
}
