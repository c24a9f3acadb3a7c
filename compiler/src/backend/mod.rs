//! Compiles core IR to a unit that is ready to link. `pipeline` lists the passes.

mod checkpoint;
mod pipeline;

pub use crate::target::{Addition, Location, Rejection, Request, Settings};

use crate::infer::Exported;
use crate::ir::{Program, StandardLibrary, Tables, Toplevel};
use crate::link::Unit;
use crate::target::{Home, Installed};
use crate::{emit, lower, optimize};
use checkpoint::Checkpoint;
pub use checkpoint::verify_every_pass;

pub struct Output {
    pub unit: Unit,
    pub dumps: Option<Dumps>,
    /// The program's own part as text, after the pass that `Backend::watch` named.
    pub watched: Option<String>,
    /// What inference knows of the exports, after `Backend::describe_exports`.
    pub exports: Vec<Exported>,
}

/// Each IR as text, the program's own procedures first.
#[derive(Clone, Debug, Default)]
pub struct Dumps {
    pub expanded: String,
    pub optimized: String,
    pub flow: String,
}

/// Compiles the units of one instance. Its state changes only when a compilation succeeds.
#[derive(Clone)]
pub struct Backend {
    settings: Settings,
    pub(crate) installed: Installed,
    watched_pass: Option<&'static str>,
    describes_exports: bool,
}

impl Backend {
    pub fn new(settings: Settings) -> Backend {
        Backend {
            settings,
            installed: Installed::default(),
            watched_pass: None,
            describes_exports: false,
        }
    }

    /// Asks for the IR after the pass with this name.
    pub fn watch(&mut self, pass: &'static str) {
        self.watched_pass = Some(pass);
    }

    /// Says that the next unit's last form makes a vector of exports.
    pub fn describe_exports(&mut self) {
        self.describes_exports = true;
    }

    /// The unit's entry runs the forms and returns the value of the last.
    pub fn compile(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        forms: Vec<Toplevel>,
        mut request: Request,
    ) -> Result<Output, Rejection> {
        let settings = self.settings;
        let live = settings.is_live();
        let installed = &self.installed.homes;
        let mut checkpoint = Checkpoint {
            watched_pass: self.watched_pass,
            printed: None,
            exports: std::mem::take(&mut self.describes_exports).then(Vec::new),
        };
        let program = Program {
            forms,
            ..Program::default()
        };
        let expanded = request.dump.then(|| program.print(tables));

        // A later unit may name any procedure that an earlier one has compiled.
        if live && request.addition.is_none() {
            library.list_public_names(tables);
        }

        // The first unit's handler serves the whole instance.
        let handler = library.lookup(tables, &["schwa", "core", "errors"], "on-failure");
        let handler = handler.filter(|_| request.addition.is_none());
        let roots = handler.as_slice();

        let options = optimize::Options {
            enabled: settings.optimize,
            folds_early_uses: false,
            live,
            roots,
            installed,
        };
        let program = pipeline::optimize(tables, library, program, &options, &mut checkpoint)?;

        let options = lower::Options {
            optimize: settings.optimize,
            live,
            installed,
            exported: roots,
        };
        let lower::Lowered { module, entries } =
            pipeline::lower(tables, &program, &options, settings, &mut checkpoint)?;

        let handler_entry = entries.iter().find(|(global, _)| Some(*global) == handler);
        let roots = emit::Roots {
            kept: if live { &entries } else { &[] },
            failure_handler: handler_entry.map(|&(_, entry)| entry),
        };
        let emitted = emit::emit(
            tables,
            &module,
            &roots,
            settings,
            &self.installed,
            &mut request,
        )?;

        let dumps = expanded.map(|expanded| Dumps {
            expanded,
            optimized: program.print(tables),
            flow: module.print(tables, &emitted.functions),
        });
        if live {
            self.remember(&program, emitted.added);
        }
        Ok(Output {
            unit: emitted.unit,
            dumps,
            watched: checkpoint.printed,
            exports: checkpoint.exports.unwrap_or_default(),
        })
    }

    fn remember(&mut self, program: &Program, added: Installed) {
        let Installed {
            homes,
            literals,
            procedures,
        } = &mut self.installed;
        for (&global, home) in &added.homes {
            if let Home::Procedure(closure) = *home {
                procedures.insert(closure, global);
            }
        }
        literals.extend(added.literals);
        homes.extend(added.homes);
        for &(global, constant) in &program.constants {
            homes.insert(global, Home::Constant(constant));
        }
        for (alias, other) in &program.aliases {
            homes.extend(homes.get(other).copied().map(|home| (*alias, home)));
        }
    }
}
