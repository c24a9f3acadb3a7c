//! Makes a script that is compiled whole behave as if its forms ran one at a time.
//!
//! The optimizer lets a procedure or a literal exist from the start. Where a script could use one
//! too early, a flag is set in the place of the definition, and that use reads the flag first.
//!
//! ```text
//! (define (g) (f))              (define (g) f-defined (f))
//! (if (ready?) (g))       =>    (if (ready?) (g))
//! (define (f) 1)                (define (f) 1) (set! f-defined #t)
//! ```
//!
//! A continuation that re-enters a form would also run the later ones again. So after the first
//! form that may capture one, the script counts its forms and skips those that have started.

use rustc_hash::FxHashMap;

use super::pass::Pass;
use super::scope::Variable;
use crate::ir::{Const, Expr, GlobalId, Place, Program, Readiness, Stmt, Toplevel};
use crate::primitives::inline::RAW_GREATER;
use crate::syntax::Datum;

impl Pass<'_> {
    /// Each form comes with its position. The expansion so far holds the libraries.
    pub fn push_in_script_order(&mut self, forms: Vec<(u32, Toplevel)>) {
        let mut program = Program {
            forms: std::mem::take(&mut self.expansion.forms),
            ..Program::default()
        };
        let first = program.forms.len();
        let (positions, forms): (Vec<_>, Vec<_>) = forms.into_iter().unzip();
        program.forms.extend(forms);
        let readiness = Readiness::of(&program);
        let capture = self.first_capture(&program, &readiness, first);
        let flags = self.flag_early_uses(&mut program.forms, &readiness, first);

        let own = program.forms.split_off(first);
        self.expansion.forms = program.forms;
        let source_form = |index: usize| {
            self.script
                .form_starts
                .partition_point(|&start| start <= positions[index - first])
        };
        let numbers: Vec<_> = (first..first + own.len()).map(source_form).collect();
        let last_plain = capture.map_or(usize::MAX, |index| numbers[index - first]);
        let mut counter = None;
        for (number, form) in numbers.into_iter().zip(own) {
            let flag = match &form {
                Toplevel::Define(global, _) => flags.get(global).copied(),
                Toplevel::Expr(_) => None,
            };
            let place = self.place(Datum::NULL);
            let setting =
                flag.map(|flag| Toplevel::Expr(assignment(flag, Expr::boolean(true), place)));
            for form in [form].into_iter().chain(setting) {
                if number > last_plain {
                    let counter = counter.get_or_insert_with(|| self.new_counter(first));
                    self.push_unless_started(form, number, counter);
                } else {
                    self.expansion.forms.push(form);
                }
            }
        }
    }

    /// The index of the script's first form that calls anything once `call/cc` can be reached.
    fn first_capture(
        &mut self,
        program: &Program,
        readiness: &Readiness,
        first: usize,
    ) -> Option<usize> {
        let call_cc = self.standard_variable(&["scheme", "base"], "call/cc")?;
        (readiness.first_use(call_cc)?.max(first)..program.forms.len()).find(|&index| {
            let mut calls = false;
            program.forms[index]
                .value()
                .walk_evaluated(&mut |expr| calls |= matches!(expr, Expr::Call(..)));
            calls
        })
    }

    /// Gives the flag of each variable that needs one.
    fn flag_early_uses(
        &mut self,
        forms: &mut [Toplevel],
        readiness: &Readiness,
        first: usize,
    ) -> FxHashMap<GlobalId, GlobalId> {
        let mut flags = FxHashMap::default();
        for form in &forms[first..] {
            if let Toplevel::Define(global, _) = *form
                && readiness.may_be_used_early(global)
                && !self.usage.assigned.contains(&Variable::Global(global))
            {
                flags.insert(global, self.new_global(self.tables.global(global).name));
            }
        }
        for (index, form) in forms
            .iter_mut()
            .enumerate()
            .skip(first)
            .filter(|_| !flags.is_empty())
        {
            let earliest = match form {
                Toplevel::Define(global, Expr::Lambda(_)) => readiness
                    .first_use(*global)
                    .map(|first_use| first_use.max(index + 1)),
                _ => Some(index),
            };
            let Some(earliest) = earliest else { continue };
            let flag_of = |global| {
                flags
                    .get(&global)
                    .copied()
                    .filter(|_| !readiness.is_defined_before(global, earliest))
            };
            read_flags(form.value_mut(), &flag_of);
        }
        flags
    }

    fn new_counter(&mut self, first: usize) -> Counter {
        let [started, is_skipped] = ["started-forms", "skipping?"].map(|name| {
            let name = self.tables.intern(name);
            self.new_global(name)
        });
        let definitions = [
            Toplevel::Define(started, Expr::Const(Const::Fixnum(0))),
            Toplevel::Define(is_skipped, Expr::boolean(false)),
        ];
        self.expansion.forms.splice(first..first, definitions);
        Counter {
            started,
            is_skipped,
            number: 0,
        }
    }

    /// `number` is that of the source form which this is part of.
    fn push_unless_started(&mut self, form: Toplevel, number: usize, counter: &mut Counter) {
        let place = self.place(Datum::NULL);
        let work = match form {
            Toplevel::Define(global, ref value)
                if value.is_literal()
                    && !self.usage.assigned.contains(&Variable::Global(global)) =>
            {
                return self.expansion.forms.push(form);
            }
            Toplevel::Define(global, value) => assignment(global, value, place),
            Toplevel::Expr(value) => value,
        };
        let is_skipped = Expr::Global(counter.is_skipped, place);
        if std::mem::replace(&mut counter.number, number) != number {
            let [before, own] =
                [number - 1, number].map(|number| Expr::Const(Const::Fixnum(number as i64)));
            let has_started = Expr::Prim(
                &RAW_GREATER,
                vec![Expr::Global(counter.started, place), before],
                place,
            );
            let test = Stmt::Effect(assignment(counter.is_skipped, has_started, place));
            let start = Expr::branch(
                is_skipped.clone(),
                Expr::VOID,
                assignment(counter.started, own, place),
            );
            self.expansion
                .forms
                .push(Toplevel::Expr(Expr::block(vec![test], start)));
        }
        self.expansion
            .forms
            .push(Toplevel::Expr(Expr::branch(is_skipped, Expr::VOID, work)));
    }
}

struct Counter {
    /// The variable that holds the number of the latest form to start.
    started: GlobalId,
    /// The variable that says whether the present form had started before.
    is_skipped: GlobalId,
    /// The latest form that has been given its test.
    number: usize,
}

fn assignment(global: GlobalId, value: Expr, place: Place) -> Expr {
    Expr::SetGlobal(global, Box::new(value), place)
}

/// A call reads the flag before its operator, so that it stays a call of a known procedure.
fn read_flags(expr: &mut Expr, flag_of: &impl Fn(GlobalId) -> Option<GlobalId>) {
    let used = match expr {
        Expr::Call(operator, args, _) if matches!(**operator, Expr::Global(..)) => {
            args.iter_mut().for_each(|arg| read_flags(arg, flag_of));
            &**operator
        }
        Expr::Global(..) => &*expr,
        _ => return expr.for_each_child_mut(|child| read_flags(child, flag_of)),
    };
    if let Expr::Global(global, place) = *used
        && let Some(flag) = flag_of(global)
    {
        *expr = Expr::block(vec![Stmt::Effect(Expr::Global(flag, place))], expr.take());
    }
}
