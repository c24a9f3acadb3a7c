//! The reader, the expander and their diagnostics, short of running anything.

mod analysis;
mod diagnostics;
mod environments;
mod formatting;
mod limits;
mod reading;
mod reference;
mod squeezing;
mod standard_library;

use schwa_compiler::diagnostic::render;
use schwa_compiler::expand::{Expander, Host, Options, Outcome, Purpose};
use schwa_compiler::ir::Tables;

struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Host for Files<'_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(self
            .0
            .iter()
            .find(|(name, _)| *name == path)
            .map(|(_, text)| text.as_bytes().to_vec()))
    }
}

struct Expanded {
    expander: Expander,
    tables: Tables,
    outcome: Outcome,
}

fn expand_with(options: Options, source: impl AsRef<[u8]>, files: &[(&str, &str)]) -> Expanded {
    let (mut expander, mut tables) = (Expander::new(options), Tables::default());
    let outcome = expander.expand_program(
        &mut tables,
        &mut Files(files),
        "main.scm",
        source.as_ref(),
        Purpose::Run,
    );
    Expanded {
        expander,
        tables,
        outcome,
    }
}

fn expand(source: impl AsRef<[u8]>) -> Expanded {
    expand_with(Options::default(), source, &[])
}

impl Expanded {
    /// The errors, or else the warnings.
    fn report(&self) -> String {
        let diagnostics = self
            .outcome
            .as_ref()
            .map_or_else(|errors| errors, |expansion| &expansion.warnings);
        render(diagnostics, self.expander.sources(), false)
    }
}
