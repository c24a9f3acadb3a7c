//! Lowers the core IR to flow graphs: closures become objects, local procedures become loops where
//! they can, and each primitive's checks become guards.
//!
//! ```text
//! (lambda (pair) (car pair))    =>    Guard Is(a pair) r0
//!                                     r1 = Field(0) r0
//!                                     Return r1
//! ```

mod blame;
mod builder;
mod callees;
mod calls;
mod closures;
mod dispatch;
mod entry;
mod escapes;
mod expr;
mod labels;
mod primitives;
mod procedures;
mod variables;

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::{Function, FunctionId, Module, Role};
use crate::ir::{
    Const, Expr, GlobalId, Place, PlaceInfo, Program, Readiness, Symbol, Tables, Toplevel,
};
use crate::target::{Home, Rejection};

use builder::Builder;
use dispatch::{ChoiceId, Choices};
pub use entry::arity_message;
use procedures::{ProcedureId, Procedures};
pub use variables::early_use;

/// Top-level forms are gathered into functions of about this size.
const CHUNK_SIZE: usize = 300;

pub struct Options<'a> {
    pub optimize: bool,
    pub live: bool,
    pub installed: &'a FxHashMap<GlobalId, Home>,
    /// Procedures that only the kernel calls, always with the right number of arguments.
    pub exported: &'a [GlobalId],
}

pub struct Lowered {
    pub module: Module,
    /// The table function of each exported procedure; in a live instance, of all top-level ones.
    pub entries: Vec<(GlobalId, FunctionId)>,
}

enum Job {
    /// The function of a procedure that unknown calls enter.
    Entry(ProcedureId),
    Clause(ProcedureId, usize),
    Dispatch(ChoiceId),
    Forms(Range<usize>),
    Start,
    Restart,
    Forward,
}

struct Lowering<'a> {
    tables: &'a mut Tables,
    program: &'a Program,
    options: &'a Options<'a>,
    procedures: Procedures<'a>,
    choices: Choices,
    /// The standard procedures that the program may call as values.
    given_procedures: FxHashMap<ProcedureId, Symbol>,
    constants: FxHashMap<GlobalId, Const>,
    readiness: Readiness,
    /// For each procedure met so far, the earliest form during which it can run.
    earliest: FxHashMap<ProcedureId, usize>,
    module: Module,
    variables: FxHashSet<GlobalId>,
    jobs: VecDeque<(FunctionId, Job)>,
    rejection: Option<Rejection>,
    nowhere: Place,
    /// Only the constructors and modifiers in this program fill the fields of its records.
    sees_all_fields: bool,
}

pub fn lower(
    tables: &mut Tables,
    program: &Program,
    options: &Options,
) -> Result<Lowered, Rejection> {
    let nowhere = tables.new_place(PlaceInfo {
        span: None,
        procedure: None,
        caller: None,
    });
    let mut procedures = analyze(program);
    let mut choices = Choices::default();
    if options.optimize {
        let sites = callees::find(tables, program, options, &mut procedures);
        choices = Choices::of(tables, &mut procedures, sites, options.live);
    }
    let readiness = Readiness::of(program);
    let earliest = program
        .procedures
        .iter()
        .map(|(global, _)| (procedures.globals[global], readiness.earliest(*global)));
    let mut lowering = Lowering {
        given_procedures: blame::given_procedures(tables, program, &procedures, options.live),
        tables,
        program,
        options,
        earliest: earliest.collect(),
        procedures,
        choices,
        constants: program.constants.iter().copied().collect(),
        readiness,
        module: Module::default(),
        variables: FxHashSet::default(),
        jobs: VecDeque::new(),
        rejection: None,
        sees_all_fields: !options.live && !program.fills_any_record(),
        nowhere,
    };
    lowering.module.entry = lowering.schedule(Job::Start);
    lowering.module.restart = lowering.schedule(Job::Restart);
    let mut exported: Vec<_> = lowering
        .procedures
        .globals
        .iter()
        .map(|(&global, &id)| (global, id))
        .collect();
    exported.retain(|(global, _)| options.live || options.exported.contains(global));
    exported.sort_unstable();
    let entries = exported
        .into_iter()
        .map(|(global, id)| (global, lowering.entry_of(id)))
        .collect();
    while let Some((id, job)) = lowering.jobs.pop_back() {
        lowering.module.functions[id] = Builder::build(&mut lowering, job);
    }
    let given = lowering.given_procedures.keys();
    let given_entries = given.filter_map(|&id| lowering.procedures[id].entry);
    let functions = lowering.module.functions.iter();
    let dispatchers = functions.filter(|(_, function)| function.role == Role::Dispatcher);
    let entrances: Vec<_> = given_entries.chain(dispatchers.map(|(id, _)| id)).collect();
    blame::keep_frames(lowering.tables, &mut lowering.module, &entrances);
    match lowering.rejection {
        Some(rejection) => Err(rejection),
        None => Ok(Lowered {
            module: lowering.module,
            entries,
        }),
    }
}

fn analyze(program: &Program) -> Procedures<'_> {
    let mut procedures = Procedures::default();
    let mut globals = Vec::new();
    for (global, lambda) in &program.procedures {
        let id = procedures.add(lambda, None);
        globals.push(id);
        procedures.globals.insert(*global, id);
    }
    for (alias, other) in &program.aliases {
        procedures.globals.extend(
            procedures
                .globals
                .get(other)
                .copied()
                .map(|id| (*alias, id)),
        );
    }
    let bodies = program
        .procedures
        .iter()
        .flat_map(|(_, lambda)| &lambda.clauses)
        .map(|clause| &clause.body);
    let mut roots: Vec<&Expr> = program.forms.iter().map(Toplevel::value).collect();
    let forms = roots.len();
    roots.extend(bodies);

    program.walk(&mut |expr| {
        if let Expr::SetLocal(var, _) = expr {
            procedures.assigned.insert(*var);
        }
    });
    labels::find(&mut procedures, &roots[..forms], &globals);
    escapes::find(&mut procedures, &roots);
    closures::convert(
        &mut procedures,
        &roots[..forms],
        &globals,
        program.reentrant,
    );
    procedures
}

impl Lowering<'_> {
    fn schedule(&mut self, job: Job) -> FunctionId {
        let id = self.module.functions.push(Function::default());
        match job {
            // A dispatcher needs to know which procedures the other code makes.
            Job::Dispatch(_) => self.jobs.push_front((id, job)),
            _ => self.jobs.push_back((id, job)),
        }
        id
    }

    /// The function that runs the top-level forms from `first` on.
    fn forms_from(&mut self, first: usize) -> FunctionId {
        let mut size = 0;
        let fits = |form: &&Toplevel| {
            size += 1 + form.value().size(CHUNK_SIZE);
            size <= CHUNK_SIZE
        };
        let count = self.program.forms[first..].iter().take_while(fits).count();
        self.schedule(Job::Forms(first..first + count.max(1)))
    }

    fn forwarder(&mut self) -> FunctionId {
        let function = self
            .module
            .forwarder
            .unwrap_or_else(|| self.schedule(Job::Forward));
        *self.module.forwarder.insert(function)
    }

    fn entry_of(&mut self, id: ProcedureId) -> FunctionId {
        if let Some(function) = self.procedures[id].entry {
            return function;
        }
        for clause in 0..self.procedures[id].dispatched.len() {
            if self.procedures[id].dispatched[clause] {
                self.clause_of(id, clause);
            }
        }
        let function = self.schedule(Job::Entry(id));
        *self.procedures[id].entry.insert(function)
    }

    fn clause_of(&mut self, id: ProcedureId, clause: usize) -> FunctionId {
        let function = self.procedures[id].clauses[clause]
            .unwrap_or_else(|| self.schedule(Job::Clause(id, clause)));
        *self.procedures[id].clauses[clause].insert(function)
    }

    fn refuse(&mut self, message: String, place: Place) {
        self.rejection.get_or_insert(Rejection {
            message,
            place: Some(place),
        });
    }
}
