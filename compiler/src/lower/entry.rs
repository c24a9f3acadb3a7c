//! Builds the ways into a procedure: a function for each clause that known calls use, and one
//! that unknown calls enter through the table.

use schwa_runtime::layout::{ARGUMENTS, MAX_ARGUMENTS, Phrasing, REGISTER_ARGUMENTS, cell, tag};

use super::builder::{Builder, Continuation};
use super::procedures::{ProcedureId, Shape, is_direct};
use crate::flow::{Checks, Kind, Label, Operand, Reg, Role, Target};
use crate::ir::{Expr, Lambda, Place};
use crate::primitives::inline::RAW_EQUAL;
use crate::primitives::{Comparison, Op};

impl<'a> Builder<'a, '_> {
    fn begin(&mut self, id: ProcedureId) -> &'a Lambda {
        let lambda = self.unit.procedures[id].lambda;
        self.function.name = lambda.name;
        self.function.is_standard = self.is_standard(id);
        self.place = lambda.place;
        self.earliest = self.unit.earliest.get(&id).copied().unwrap_or(0);
        lambda
    }

    /// The receiver of a capture is the library's, but the program's code may be inlined into it.
    fn is_standard(&self, id: ProcedureId) -> bool {
        let procedure = &self.unit.procedures[id];
        let is_own = |place| self.unit.tables.place(place).span.is_some();
        let mut has_own_code = is_own(procedure.lambda.place);
        if procedure.is_receiver {
            procedure.lambda.walk(&mut |expr| {
                has_own_code |= matches!(*expr, Expr::Call(.., place) | Expr::Prim(.., place) if is_own(place));
            });
        }
        !has_own_code
    }

    fn adopt_closure(&mut self, id: ProcedureId, closure: Operand) {
        self.closure = Some((id, closure));
        self.vars
            .extend(self.unit.procedures[id].var.map(|var| (var, closure)));
    }

    /// The parameters are the clause's own, its rest list, and then its closure or lifted variables.
    pub fn direct_clause(&mut self, id: ProcedureId, index: usize) {
        let clause = &self.begin(id).clauses[index];
        let is_receiver = self.unit.procedures[id].is_receiver;
        if is_receiver || self.unit.procedures[id].dispatched[index] {
            self.function.role = Role::Dispatched;
        }
        let passed = clause.variables().filter(|_| !is_receiver);
        let mut params: Vec<_> = passed.map(|_| self.param()).collect();

        if self.unit.procedures[id].shape == Shape::Closure {
            let closure = Operand::Reg(self.param());
            self.adopt_closure(id, closure);
        } else {
            for var in self.unit.procedures[id].free.clone() {
                let lifted = Operand::Reg(self.param());
                self.vars.insert(var, lifted);
            }
        }
        self.poll();
        if is_receiver {
            params.extend(self.sealed_frames().reg());
        }
        self.body(id, index, params);
    }

    /// Has the kernel seal the stack unless it is empty, and gives the continuation.
    fn sealed_frames(&mut self) -> Operand {
        let checks = Checks {
            alone: true,
            ..Checks::default()
        };
        self.perform(Kind::poll(checks), Vec::new());
        let shared = vec![Operand::fixnum(cell::UNSHARED_FRAMES), Operand::fixnum(0)];
        self.perform(Kind::Op(Op::Poke(4)), shared);
        self.compute(
            Kind::Op(Op::Peek(8)),
            vec![Operand::fixnum(cell::CONTINUATION)],
        )
    }

    fn body(&mut self, id: ProcedureId, index: usize, params: Vec<Reg>) {
        let clause = &self.unit.procedures[id].lambda.clauses[index];
        let start = self.new_block();
        self.jump(start);
        self.current = Some(start);
        clause
            .variables()
            .zip(&params)
            .for_each(|(var, &param)| self.bind(var, Operand::Reg(param)));
        self.own_start = Some((
            id,
            index,
            Label {
                block: start,
                params,
            },
        ));
        self.tail(&clause.body, Continuation::Return);
        self.build_labels();
    }

    /// A public procedure of the standard library takes the blame for all that it does when it is
    /// called as a value.
    pub fn entry_place(&mut self, id: ProcedureId) -> Option<Place> {
        let name = *self.unit.given_procedures.get(&id)?;
        Some(self.unit.tables.entry_place(Some(name), self.unit.nowhere))
    }

    /// A wrong count of arguments is reported under the procedure's own name, whoever called it.
    fn place_of_arity_check(&mut self, lambda: &Lambda) -> Place {
        if self.function.is_standard {
            self.unit.tables.entry_place(None, self.unit.nowhere)
        } else {
            lambda.place
        }
    }

    fn is_for_kernel(&self, id: ProcedureId) -> bool {
        let is_this = |global| self.unit.procedures.globals.get(global) == Some(&id);
        self.unit.options.exported.iter().any(is_this)
    }

    pub fn entry(&mut self, id: ProcedureId) {
        let lambda = self.begin(id);
        let [own, first, second] = self.table_params();
        // Its place in the table then only tells its closures from others.
        if self.unit.options.optimize && !self.unit.procedures[id].is_exposed {
            return self.exit(Kind::Unreachable, Vec::new(), &[]);
        }
        let count = self.compute(Kind::ArgumentCount, vec![own]);
        let mut closure = None;
        if self.unit.procedures[id].shape == Shape::Closure {
            let retagged = self.compute(Kind::Op(Op::Retag(tag::PROCEDURE)), vec![own]);
            self.adopt_closure(id, retagged);
            closure = Some(retagged);
        }
        let who = lambda
            .name
            .map(|name| self.unit.tables.name(name).to_owned());
        let entry_place = self.entry_place(id);
        self.place = entry_place.unwrap_or(lambda.place);
        if lambda.clauses.is_empty() {
            self.fail(
                who.as_deref().into(),
                arity_message(arities(lambda)),
                Phrasing::Continued,
                vec![count],
            );
        }
        for (index, clause) in lambda.clauses.iter().enumerate() {
            self.place = self.place_of_arity_check(lambda);
            let required = clause.params.len() as u32;
            if required > MAX_ARGUMENTS {
                self.unit.refuse(
                    format!("a procedure can have at most {MAX_ARGUMENTS} parameters"),
                    lambda.place,
                );
            }
            let test = Op::FixnumCompare(if clause.rest.is_some() {
                Comparison::GreaterOrEqual
            } else {
                Comparison::Equal
            });
            let next = (index + 1 < lambda.clauses.len()).then(|| self.new_block());
            if let Some(next) = next {
                let matched = self.new_block();
                let args = vec![count, Operand::fixnum(required)];
                self.end_with(
                    self.typed(&RAW_EQUAL, Kind::Branch(test), args),
                    &[matched, next],
                );
                self.current = Some(matched);
            } else if (required > 0 || clause.rest.is_none()) && !self.is_for_kernel(id) {
                self.guard(
                    test,
                    vec![count, Operand::fixnum(required), count],
                    who.as_deref(),
                    arity_message(arities(lambda)),
                    Phrasing::Continued,
                );
            }
            self.place = entry_place.unwrap_or(lambda.place);
            self.jumped_from = entry_place;
            let mut values: Vec<_> = [first, second]
                .into_iter()
                .take(required as usize)
                .collect();
            for position in REGISTER_ARGUMENTS..required {
                values.push(self.compute(
                    Kind::Op(Op::Peek(8)),
                    vec![Operand::fixnum(ARGUMENTS + 8 * position)],
                ));
            }
            if clause.rest.is_some() {
                values.push(self.compute(Kind::RestList(required), vec![first, second, count]));
            }
            self.poll();
            let procedure = &self.unit.procedures[id];
            if procedure.dispatched[index] || (procedure.called && is_direct(lambda, index)) {
                values.extend(closure);
                let target = Target::Known(self.unit.clause_of(id, index));
                if entry_place.is_some() {
                    self.perform(Kind::NoteLibraryCall, Vec::new());
                }
                self.exit(Kind::TailCall(target), values, &[]);
            } else {
                let params = values
                    .into_iter()
                    .filter_map(|value| self.compute(Kind::Move, vec![value]).reg())
                    .collect();
                self.body(id, index, params);
            }
            self.current = next;
        }
    }
}

fn arities(lambda: &Lambda) -> impl Iterator<Item = (usize, bool)> {
    lambda
        .clauses
        .iter()
        .map(|clause| (clause.params.len(), clause.rest.is_some()))
}

/// Takes, for each clause, how many arguments it needs and whether it takes more.
pub fn arity_message(arities: impl Iterator<Item = (usize, bool)>) -> String {
    let arities: Vec<_> = arities.collect();
    let open = arities.iter().filter(|&&(_, takes_more)| takes_more);
    let least_open = open.map(|&(required, _)| required).min();
    let mut exact: Vec<_> = arities.iter().map(|&(required, _)| required).collect();
    exact.retain(|&count| least_open.is_none_or(|least| count < least));
    exact.sort_unstable();
    exact.dedup();
    let plural = if least_open.or(exact.last().copied()) == Some(1) {
        ""
    } else {
        "s"
    };
    let mut counts: Vec<_> = exact.iter().map(usize::to_string).collect();
    counts.extend(least_open.map(|least| format!("at least {least}")));
    match counts.split_last() {
        None => "has no clause for this number of arguments:".into(),
        Some((only, [])) => format!("expected {only} argument{plural}, but got"),
        Some((last, others)) => format!(
            "expected {} or {last} argument{plural}, but got",
            others.join(", ")
        ),
    }
}
