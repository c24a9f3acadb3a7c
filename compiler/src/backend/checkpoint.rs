//! What happens after each pass: its output is verified, and printed if it was asked for.

use crate::flow::{self, Module};
use crate::ir::{self, Program, Tables};
use crate::target::TooLarge;

pub struct Checkpoint<'a> {
    pub verifies: bool,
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
    ) -> Result<(), TooLarge> {
        if self.watched_pass == Some(pass) {
            self.printed = Some(program.print_part(tables, false));
        }
        self.verify(pass, || ir::verify::verify(tables, program, stage))
    }

    pub fn flow(
        &mut self,
        pass: &str,
        tables: &Tables,
        module: &Module,
        stage: flow::verify::Stage,
    ) -> Result<(), TooLarge> {
        if self.watched_pass == Some(pass) {
            let own: Vec<_> = module
                .functions
                .keys()
                .filter(|&id| !module.functions[id].is_standard)
                .collect();
            self.printed = Some(module.print(tables, &own));
        }
        self.verify(pass, || flow::verify::verify(tables, module, stage))
    }

    fn verify(
        &self,
        pass: &str,
        check: impl FnOnce() -> Result<(), String>,
    ) -> Result<(), TooLarge> {
        if !self.verifies {
            return Ok(());
        }
        check().map_err(|fault| TooLarge {
            message: format!("Schwa has a bug, which shows after its pass `{pass}`: {fault}"),
            place: None,
        })
    }
}
