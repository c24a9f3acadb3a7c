//! The passes from core IR to a unit that is ready to link.

use rustc_hash::FxHashMap;

use crate::ir::print::Printer;
use crate::ir::{Const, GlobalId, Place, StandardLibrary, Tables, Toplevel};
use crate::link::{Mode, Unit};
use crate::syntax::Span;
use crate::{emit, flow, infer, lower, optimize};

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub optimize: bool,
    /// Leave source places out of the static data.
    pub strip: bool,
    /// Collect at the first safe point after every allocation.
    pub gc_stress: bool,
    /// Watch `cell::INTERRUPT` in every loop and recursion.
    pub interruptible: bool,
    pub mode: Mode,
}

impl Settings {
    /// Whether further units will join the instance and share its top-level variables.
    pub fn is_live(self) -> bool {
        self.mode == Mode::Live
    }
}

/// Where a span starts; lines and columns count from 1.
pub struct Location<'a> {
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

pub struct Request<'a> {
    pub locate: &'a dyn Fn(Span) -> Location<'a>,
    pub addition: Option<Addition<'a>>,
    /// Whether to print each IR into `Output::dumps`.
    pub dump: bool,
}

/// Where a further unit goes in a live instance.
pub struct Addition<'a> {
    /// A multiple of 8.
    pub data_start: u32,
    pub table_start: u32,
    /// Gives the instance's index for a symbol, which must then never be collected.
    pub intern: &'a mut dyn FnMut(crate::ir::Symbol, &str) -> u32,
}

pub struct Output {
    pub unit: Unit,
    pub dumps: Option<Dumps>,
}

/// Each IR as text, the program's own procedures first.
#[derive(Clone, Debug, Default)]
pub struct Dumps {
    pub expanded: String,
    pub optimized: String,
    pub flow: String,
}

/// The program is past a limit of the engines or of the layout.
#[derive(Clone, Debug)]
pub struct TooLarge {
    pub message: String,
    pub place: Option<Place>,
}

/// Where an installed top-level variable is found.
#[derive(Clone, Copy)]
pub(crate) enum Home {
    /// The address of the word that holds it.
    Word(u32),
    /// Its static closure, boxed.
    Procedure(i64),
    Constant(Const),
}

/// What the units so far have put in an instance.
#[derive(Clone, Default)]
pub(crate) struct Installed {
    pub homes: FxHashMap<GlobalId, Home>,
    /// The boxed values of symbols and literal objects.
    pub literals: FxHashMap<Const, i64>,
}

/// Compiles the units of one instance. Its state changes only when a compilation succeeds.
#[derive(Clone)]
pub struct Backend {
    settings: Settings,
    installed: Installed,
}

impl Backend {
    pub fn new(settings: Settings) -> Backend {
        Backend {
            settings,
            installed: Installed::default(),
        }
    }

    /// The unit's entry runs the forms and returns the value of the last.
    pub fn compile(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        forms: Vec<Toplevel>,
        mut request: Request,
    ) -> Result<Output, TooLarge> {
        let (settings, homes) = (self.settings, &self.installed.homes);
        let mut dumps = request.dump.then(|| Dumps {
            expanded: print_forms(tables, &forms),
            ..Dumps::default()
        });
        let is_first = request.addition.is_none();
        let handler = library
            .lookup(tables, &["schwa", "core", "errors"], "on-failure")
            .filter(|_| is_first);
        let roots = Vec::from_iter(handler);

        let options = optimize::Options {
            enabled: settings.optimize,
            live: settings.is_live(),
            roots: &roots,
            installed: homes,
        };
        let program = optimize::optimize(tables, library, forms, &options);
        let options = lower::Options {
            live: settings.is_live(),
            installed: homes,
            exported: &roots,
        };
        let lower::Lowered {
            mut module,
            entries,
        } = lower::lower(tables, &program, &options)?;
        self.refine(tables, &mut module);
        let failure_handler = entries
            .iter()
            .find(|(global, _)| Some(*global) == handler)
            .map(|&(_, entry)| entry);
        let roots = emit::Roots {
            kept: if settings.is_live() { &entries } else { &[] },
            failure_handler,
        };
        let emitted = emit::emit(
            tables,
            &module,
            &roots,
            settings,
            &self.installed,
            &mut request,
        )?;

        if let Some(dumps) = &mut dumps {
            dumps.optimized = program.print(tables);
            dumps.flow = module.print(tables, &emitted.functions);
        }
        if settings.is_live() {
            self.remember(&program, emitted.added);
        }
        Ok(Output {
            unit: emitted.unit,
            dumps,
        })
    }

    /// The passes over flow graphs.
    fn refine(&self, tables: &Tables, module: &mut flow::Module) {
        let Settings {
            optimize,
            interruptible,
            gc_stress: stress,
            ..
        } = self.settings;
        if optimize {
            module.functions.iter_mut().for_each(flow::reuse::reuse);
            infer::infer(tables, module);
        }
        for function in &mut module.functions {
            flow::prune::prune(function);
            function.tidy();
            if optimize {
                flow::switches::find(function);
            }
        }
        flow::safe_points::place(
            module,
            flow::safe_points::Options {
                interruptible,
                stress,
                runs_once: !self.settings.is_live(),
            },
        );
        module.spill_params_of_tail_calls();
        let is_leaf: Vec<_> = module
            .functions
            .iter()
            .map(|function| function.is_leaf)
            .collect();
        module
            .functions
            .iter_mut()
            .for_each(|function| flow::frames::assign(function, &is_leaf));
    }

    fn remember(&mut self, program: &optimize::Program, added: Installed) {
        let Installed { homes, literals } = &mut self.installed;
        literals.extend(added.literals);
        homes.extend(added.homes);
        homes.extend(
            program
                .constants
                .iter()
                .map(|&(global, constant)| (global, Home::Constant(constant))),
        );
        for (alias, other) in &program.aliases {
            homes.extend(homes.get(other).copied().map(|home| (*alias, home)));
        }
    }
}

fn print_forms(tables: &Tables, forms: &[Toplevel]) -> String {
    let mut printer = Printer::new(tables);
    forms.iter().for_each(|form| printer.form(form));
    printer.text
}
