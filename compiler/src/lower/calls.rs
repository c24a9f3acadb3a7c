//! Lowers calls: to jumps, to direct calls, or through the table.

use schwa_runtime::layout::Phrasing;

use super::builder::{Builder, Continuation};
use super::escapes;
use super::procedures::{ProcedureId, Shape};
use crate::flow::{Kind, Label, Operand, Row, Target};
use crate::ir::{Clause, Const, Expr, GlobalKind, Place};
use crate::primitives::Op;
use crate::primitives::inline::{APPLY, CAPTURE};
use crate::types;

/// More arguments than this are gathered in a list one by one, so that they are not all live at once.
const MAX_LIVE_ARGUMENTS: usize = 64;

impl<'a> Builder<'a, '_> {
    fn label_called_by(&self, operator: &Expr, count: usize) -> Option<ProcedureId> {
        let (id, _) = self.unit.procedures.callee(operator, count)?;
        (self.unit.procedures[id].shape == Shape::Label).then_some(id)
    }

    pub fn escape_receiver(&self, expr: &'a Expr) -> Option<&'a Clause> {
        let (id, clause) = escapes::receiver(&self.unit.procedures, expr)?;
        (self.unit.procedures[id].shape == Shape::Label).then_some(clause)
    }

    pub fn is_jump(&self, expr: &'a Expr) -> bool {
        matches!(expr, Expr::Call(operator, args, _) if self.label_called_by(operator, args.len()).is_some())
            || self.escape_receiver(expr).is_some()
    }

    pub fn jump_to_label(
        &mut self,
        operator: &Expr,
        args: &'a [Expr],
        place: Place,
        continuation: Continuation,
    ) {
        let id = self
            .label_called_by(operator, args.len())
            .expect("the call is a jump");
        let values = self.values(args);
        self.set_place(place);
        if !self.labels.contains_key(&id) {
            let params = args.iter().map(|_| self.function.new_register()).collect();
            let label = Label {
                block: self.new_block(),
                params,
            };
            self.labels.insert(id, label);
            self.unbuilt_labels.push((id, continuation, self.place));
        }
        self.enter(&self.labels[&id].clone(), values);
    }

    /// Assigns the parameters all at once, and jumps.
    fn enter(&mut self, label: &Label, values: Vec<Operand>) {
        for instr in label.entering(&mut self.function, values, self.place) {
            self.push(instr);
        }
        self.jump(label.block);
    }

    pub fn build_labels(&mut self) {
        let resume_at = self.current;
        while let Some((id, continuation, jump)) = self.unbuilt_labels.pop() {
            let label = self.labels[&id].clone();
            let clause = &self.unit.procedures[id].lambda.clauses[0];
            self.current = Some(label.block);
            self.place = jump;
            self.jumped_from = Some(jump);
            clause
                .params
                .iter()
                .zip(label.params)
                .for_each(|(&var, param)| self.bind(var, Operand::Reg(param)));
            self.tail(&clause.body, continuation);
        }
        self.current = resume_at;
        self.jumped_from = None;
    }

    /// Lowers a call or a control primitive. A tail call ends the block.
    pub fn call(&mut self, expr: &'a Expr, is_tail: bool) -> Operand {
        if let Some((frames, value)) = escapes::resumption(expr)
            && let Some(&continuation) = self.escapes.get(&frames)
        {
            self.tail(value, continuation);
            return Operand::VOID;
        }
        let (target, args) = match expr {
            Expr::Prim(.., place)
                if let Some((id, _)) = escapes::receiver(&self.unit.procedures, expr) =>
            {
                self.set_place(*place);
                self.capture(id)
            }
            Expr::Prim(prim, _, place) if Row(prim) == Row(&CAPTURE) => {
                let message = "`%capture` takes a `lambda` of one parameter".into();
                self.unit.refuse(message, *place);
                return Operand::VOID;
            }
            Expr::Prim(prim, args, place) => (
                Target::Kernel(Row(prim)),
                self.checked_arguments(prim, args, *place),
            ),
            Expr::Call(operator, args, place) => {
                let place = self.unit.tables.call_place(operator, *place);
                let call = match self.unit.procedures.callee(operator, args.len()) {
                    Some((id, clause)) => self.known_call(id, clause, args, place, is_tail),
                    None => Some(self.unknown_call(expr, operator, args, place)),
                };
                let Some(call) = call else {
                    return Operand::VOID;
                };
                self.note_library_call(operator, is_tail);
                call
            }
            _ => unreachable!("only calls and control primitives are called"),
        };
        if is_tail {
            self.exit(Kind::TailCall(target), args, &[]);
            return Operand::VOID;
        }
        self.compute(
            Kind::Call {
                target,
                frame: None,
            },
            args,
        )
    }

    fn capture(&mut self, receiver: ProcedureId) -> (Target, Vec<Operand>) {
        self.unit.earliest.insert(receiver, self.earliest);
        let args = if self.unit.procedures[receiver].shape == Shape::Closure {
            vec![self.procedure(receiver)]
        } else {
            let free = self.unit.procedures[receiver].free.clone();
            free.into_iter().map(|var| self.location(var)).collect()
        };
        (Target::Known(self.unit.clause_of(receiver, 0)), args)
    }

    /// `None` if it became a jump to the start of this function.
    fn known_call(
        &mut self,
        id: ProcedureId,
        index: usize,
        args: &'a [Expr],
        place: Place,
        is_tail: bool,
    ) -> Option<(Target, Vec<Operand>)> {
        let procedure = &self.unit.procedures[id];
        let clause = &procedure.lambda.clauses[index];
        let shape = procedure.shape;
        let var = procedure.var;
        let free = procedure.free.clone();
        let values_with_rest = clause
            .rest
            .map(|_| self.values_and_list(&mut args.iter(), clause.params.len(), place));
        let mut values = values_with_rest.unwrap_or_else(|| self.values(args));
        self.set_place(place);
        if let Some((own, own_index, start)) = self.own_start.clone()
            && is_tail
            && (own, own_index) == (id, index)
        {
            self.enter(&start, values);
            return None;
        }
        let hidden = if shape == Shape::Closure {
            Vec::from_iter(var)
        } else {
            free
        };
        values.extend(hidden.into_iter().map(|var| self.location(var)));
        Some((Target::Known(self.unit.clause_of(id, index)), values))
    }

    fn unknown_call(
        &mut self,
        call: &'a Expr,
        operator: &'a Expr,
        args: &'a [Expr],
        place: Place,
    ) -> (Target, Vec<Operand>) {
        let is_long = args.len() > MAX_LIVE_ARGUMENTS;
        let mut exprs = std::iter::once(operator).chain(args);
        let mut values = if is_long {
            self.values_and_list(&mut exprs, 1, place)
        } else {
            self.values(exprs)
        };
        self.set_place(place);
        let message = "expected a procedure to call".into();
        self.guard(
            Op::Is(types::PROCEDURE),
            vec![values[0], values[0]],
            None,
            message,
            Phrasing::Mismatch,
        );
        let target = match self.unit.dispatcher_for(call) {
            Some(dispatcher) => {
                values.rotate_left(1);
                Target::Known(dispatcher)
            }
            None if is_long => Target::Kernel(Row(&APPLY)),
            None => Target::Unknown,
        };
        (target, values)
    }

    pub fn list(&mut self, items: Vec<Operand>) -> Operand {
        let cons = |list, item| self.compute(Kind::Op(Op::Cons), vec![item, list]);
        items.into_iter().rfold(Operand::Const(Const::Null), cons)
    }

    /// The first `count` values, and then a list of the others.
    fn values_and_list(
        &mut self,
        exprs: &mut dyn Iterator<Item = &'a Expr>,
        count: usize,
        place: Place,
    ) -> Vec<Operand> {
        let exprs: Vec<_> = exprs.collect();
        if exprs.len() <= count + MAX_LIVE_ARGUMENTS {
            let mut values = self.values(exprs);
            self.set_place(place);
            let list = self.list(values.split_off(count));
            values.push(list);
            return values;
        }
        let mut values: Vec<_> = exprs[..count]
            .iter()
            .map(|expr| self.snapshot(expr))
            .collect();
        let mut list = Operand::Const(Const::Null);
        for expr in &exprs[count..] {
            let item = self.value(expr);
            list = self.compute(Kind::Op(Op::Cons), vec![item, list]);
        }
        self.set_place(place);
        values.push(self.reversed(list));
        values
    }

    fn reversed(&mut self, list: Operand) -> Operand {
        let label = Label {
            block: self.new_block(),
            params: vec![self.function.new_register(), self.function.new_register()],
        };
        let [rest, result] = [0, 1].map(|index| Operand::Reg(label.params[index]));
        let step = self.new_block();
        let done = self.new_block();
        self.enter(&label, vec![list, Operand::Const(Const::Null)]);
        self.current = Some(label.block);
        self.exit(Kind::Branch(Op::Is(types::NULL)), vec![rest], &[done, step]);
        self.current = Some(step);
        let [item, others] =
            [0, 8].map(|offset| self.compute(Kind::Op(Op::Field(offset)), vec![rest]));
        let longer = self.compute(Kind::Op(Op::Cons), vec![item, result]);
        self.enter(&label, vec![others, longer]);
        self.current = Some(done);
        result
    }

    /// A standard procedure of an earlier unit is called as a value, so only a frame can tell an
    /// error inside it where the program called it.
    pub fn needs_frame(&self, operator: &Expr, call: Place) -> bool {
        let tables = &self.unit.tables;
        matches!(*operator, Expr::Global(global, _)
            if self.unit.options.installed.contains_key(&global)
                && tables.global(global).kind == GlobalKind::Standard
                && tables.public_names.contains(&tables.global(global).name)
                && tables.returns_to_its_caller(global)
                && tables.source_of(call).is_some())
    }

    /// Lets an error deep inside the library name the procedure that the program called, and where.
    fn note_library_call(&mut self, operator: &Expr, is_tail: bool) {
        let tables = &mut *self.unit.tables;
        let here = tables.place(self.place);
        // The loop of an inlined procedure has no place of the program's either.
        if is_tail
            && here.is_library_entry()
            && matches!(operator, Expr::Local(var) if self.unit.procedures.named.contains_key(var))
        {
            return self.perform(Kind::NoteLibraryCall, Vec::new());
        }
        if let Expr::Global(global, _) = *operator
            && tables.global(global).kind == GlobalKind::Standard
            && (here.span.is_some() || here.caller.is_some())
        {
            if here.span.is_some() {
                self.place = tables.entry_place(Some(tables.global(global).name), self.place);
            }
            if is_tail {
                self.perform(Kind::NoteLibraryCall, Vec::new());
            }
        }
    }
}
