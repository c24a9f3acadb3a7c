//! Optimizes the whole program, with the parts of the standard library that it reaches.

mod copy;
mod letrec;
mod order;
mod recursion;
mod redefinable;
mod simplify;
mod template;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::backend::Home;
use crate::ir::print::Printer;
use crate::ir::{Const, Expr, GlobalId, GlobalKind, Lambda, StandardLibrary, Tables, Toplevel};
use crate::primitives::inline::RESUME;
use simplify::{Context, Definition, Simplifier};

/// The reachable part of a program, with its top-level variables sorted by kind.
#[derive(Default)]
pub struct Program {
    /// Variables that always hold one procedure. They exist before any form runs.
    pub procedures: Vec<(GlobalId, Lambda)>,
    pub constants: Vec<(GlobalId, Const)>,
    /// Variables that are another name for a procedure.
    pub aliases: Vec<(GlobalId, GlobalId)>,
    /// The initializers of the other variables, the standard ones first, and the expressions.
    pub forms: Vec<Toplevel>,
    /// Whether a frame may be resumed more than once.
    pub reentrant: bool,
}

pub struct Options<'a> {
    pub enabled: bool,
    /// Later units may use any of the user's variables, and assign the open ones.
    pub live: bool,
    /// Variables to keep although no form mentions them.
    pub roots: &'a [GlobalId],
    pub installed: &'a FxHashMap<GlobalId, Home>,
}

pub fn optimize(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    mut forms: Vec<Toplevel>,
    options: &Options,
) -> Program {
    if options.live && options.enabled {
        redefinable::guard_calls(tables, &mut forms);
    }
    forms
        .iter_mut()
        .for_each(|form| letrec::resolve(tables, form.value_mut()));
    let mut program = Program {
        forms,
        ..Program::default()
    };
    // The first round finds what is reached; the second knows every reference to each procedure.
    program = round(tables, library, program, options, false);
    if options.enabled {
        program = round(tables, library, program, options, true);
    }
    program.reentrant = options.live || program.resumes_continuations();
    if options.enabled {
        recursion::shorten(tables, &mut program);
    }
    program
}

fn round(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    program: Program,
    options: &Options,
    last: bool,
) -> Program {
    let census = Census::of(tables, &program, options, last);
    let mut roots = options.roots.to_vec();
    let mut definitions = FxHashMap::default();
    definitions.extend(
        program
            .constants
            .into_iter()
            .map(|(global, value)| (global, Definition::Constant(value))),
    );
    definitions.extend(
        program
            .aliases
            .into_iter()
            .map(|(global, other)| (global, Definition::Alias(other))),
    );
    definitions.extend(
        program
            .procedures
            .into_iter()
            .map(|(global, lambda)| (global, Definition::Procedure(lambda))),
    );
    let form_count = program.forms.len();
    let mut pending = Vec::new();
    for (index, form) in program.forms.into_iter().enumerate() {
        match form {
            Toplevel::Define(global, Expr::Lambda(lambda)) if census.is_fixed(global) => {
                definitions.insert(global, Definition::Procedure(*lambda));
            }
            Toplevel::Define(global, Expr::Const(value)) if census.is_fixed(global) => {
                definitions.insert(global, Definition::Constant(value));
            }
            form => {
                if let Toplevel::Define(global, _) = form {
                    definitions.insert(global, Definition::Variable(None));
                }
                pending.push((form, index + 1 == form_count));
            }
        }
    }
    if options.live {
        roots.extend(definitions.keys());
        roots.sort_unstable();
    }
    let returns_value = matches!(pending.last(), Some((Toplevel::Expr(_), true)));
    let movable = census.movable(tables, &roots);
    let mut simplifier = Simplifier::new(tables, library, definitions, movable, options, last);
    let mut forms = Vec::new();
    for (form, is_last) in pending {
        match form {
            Toplevel::Expr(expr) => {
                let context = if is_last {
                    Context::Value
                } else {
                    Context::Effect
                };
                forms.push(Toplevel::Expr(simplifier.toplevel(expr, context)));
            }
            Toplevel::Define(global, value) => {
                let value = simplifier.toplevel(value, Context::Value);
                match if census.is_fixed(global) {
                    simplifier.classify(global, value)
                } else {
                    Err(value)
                } {
                    Ok(definition) => simplifier.define(global, definition),
                    Err(value) => forms.push(Toplevel::Define(global, value)),
                }
            }
        }
    }
    if !returns_value {
        forms.push(Toplevel::Expr(Expr::VOID));
    }
    gather(simplifier, forms, roots, options)
}

/// Simplifies all that the forms and roots reach, and leaves the rest behind.
fn gather(
    mut simplifier: Simplifier,
    forms: Vec<Toplevel>,
    mut pending: Vec<GlobalId>,
    options: &Options,
) -> Program {
    let (standard, mut forms): (Vec<_>, Vec<_>) = forms.into_iter().partition(
        |form| matches!(form, Toplevel::Define(global, _) if simplifier.tables.global(*global).kind == GlobalKind::Standard),
    );
    for form in standard {
        if let Toplevel::Define(global, value) = form {
            simplifier.define(global, Definition::Variable(Some(value)));
        }
    }
    forms
        .iter()
        .for_each(|form| mentioned_globals(form.value(), &mut pending));
    let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(global) = pending.pop() {
        if !seen.insert(global) || options.installed.contains_key(&global) {
            continue;
        }
        reached.push(global);
        match simplifier.reach(global) {
            Definition::Simplified(lambda, _) => {
                lambda
                    .clauses
                    .iter()
                    .for_each(|clause| mentioned_globals(&clause.body, &mut pending));
            }
            Definition::Variable(Some(value)) => mentioned_globals(value, &mut pending),
            Definition::Alias(other) => pending.push(*other),
            _ => {}
        }
    }
    let mut definitions = simplifier.into_definitions();
    let (mut program, mut variables) = (Program::default(), Vec::new());
    reached.sort_unstable();
    for global in reached {
        match definitions.remove(&global) {
            Some(Definition::Simplified(lambda, _)) => program.procedures.push((global, lambda)),
            Some(Definition::Constant(value)) => program.constants.push((global, value)),
            Some(Definition::Alias(other)) => program.aliases.push((global, other)),
            Some(Definition::Variable(Some(value))) => variables.push((global, value)),
            _ => {}
        }
    }
    program.forms = order::initializers(variables, &program);
    program.forms.append(&mut forms);
    program
}

pub fn mentioned_globals(expr: &Expr, globals: &mut Vec<GlobalId>) {
    expr.walk(&mut |expr| {
        if let Expr::Global(global, _) | Expr::SetGlobal(global, ..) = expr {
            globals.push(*global);
        }
    });
}

/// How the program uses its top-level variables.
#[derive(Default)]
struct Census {
    references: FxHashMap<GlobalId, u32>,
    /// Variables that are assigned, or that a form reads before their definition.
    changing: FxHashSet<GlobalId>,
    /// Whether the counts cover all reachable code.
    complete: bool,
}

impl Census {
    fn of(tables: &Tables, program: &Program, options: &Options, complete: bool) -> Census {
        let mut census = Census {
            complete,
            ..Census::default()
        };
        let mut visit = |expr: &Expr| match expr {
            Expr::Global(global, _) => *census.references.entry(*global).or_default() += 1,
            Expr::SetGlobal(global, ..) => _ = census.changing.insert(*global),
            _ => {}
        };
        program
            .procedures
            .iter()
            .for_each(|(_, lambda)| lambda.walk(&mut visit));
        program
            .forms
            .iter()
            .for_each(|form| form.value().walk(&mut visit));
        program
            .aliases
            .iter()
            .for_each(|(_, other)| *census.references.entry(*other).or_default() += 2);
        let mut read = FxHashSet::default();
        for form in &program.forms {
            order::for_each_evaluated(form.value(), &mut |expr| {
                if let Expr::Global(global, _) = expr {
                    read.insert(*global);
                }
            });
            if let Toplevel::Define(global, _) = *form
                && (read.contains(&global)
                    || options.installed.contains_key(&global)
                    || (options.live && tables.global(global).open))
            {
                census.changing.insert(global);
            }
        }
        census
    }

    fn is_fixed(&self, global: GlobalId) -> bool {
        !self.changing.contains(&global)
    }

    /// The user's procedures with one reference. A standard one that was not inlined is a slow
    /// path or a large loop, and is better left where it is.
    fn movable(&self, tables: &Tables, roots: &[GlobalId]) -> FxHashSet<GlobalId> {
        let once = self
            .references
            .iter()
            .filter(|&(_, &count)| self.complete && count == 1);
        let mut movable: FxHashSet<_> = once
            .map(|(&global, _)| global)
            .filter(|&global| tables.global(global).kind == GlobalKind::User)
            .collect();
        roots.iter().for_each(|root| _ = movable.remove(root));
        movable
    }
}

impl Program {
    fn resumes_continuations(&self) -> bool {
        let mut found = false;
        let mut visit = |expr: &Expr| {
            found |= matches!(expr, Expr::Prim(prim, ..) if std::ptr::eq(*prim, &RESUME))
        };
        self.procedures
            .iter()
            .for_each(|(_, lambda)| lambda.walk(&mut visit));
        self.forms
            .iter()
            .for_each(|form| form.value().walk(&mut visit));
        found
    }

    /// The program as text, the user's part first.
    pub fn print(&self, tables: &Tables) -> String {
        let mut printer = Printer::new(tables);
        let is_standard = |global: GlobalId| tables.global(global).kind == GlobalKind::Standard;
        for standard in [false, true] {
            for (global, lambda) in self
                .procedures
                .iter()
                .filter(|(global, _)| is_standard(*global) == standard)
            {
                printer.procedure(*global, lambda);
            }
            for form in &self.forms {
                if standard == matches!(form, Toplevel::Define(global, _) if is_standard(*global)) {
                    printer.form(form);
                }
            }
        }
        printer.text
    }
}
