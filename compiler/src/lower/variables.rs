//! Lowers variables: registers, boxes, closure slots and top-level words.

use schwa_runtime::layout::Phrasing;

use super::builder::Builder;
use super::procedures::{ProcedureId, Shape};
use crate::flow::{Cell, Kind, Operand};
use crate::ir::{GlobalId, GlobalKind, Var};
use crate::primitives::Op;
use crate::target::Home;
use crate::types;

/// Keeps any one object within the nursery's slack.
pub const MAX_INLINE_SLOTS: usize = 4000;

impl Builder<'_, '_> {
    fn is_boxed(&self, var: Var) -> bool {
        self.unit.procedures.boxed.contains(&var)
    }

    pub fn is_in_mutable_register(&self, var: Var) -> bool {
        self.unit.procedures.assigned.contains(&var) && !self.is_boxed(var)
    }

    pub fn bind(&mut self, var: Var, value: Operand) {
        let location = if self.is_boxed(var) {
            self.perform(Kind::Publish(Cell::Variable(var)), vec![value]);
            self.compute(Kind::Op(Op::MakeBox), vec![value])
        } else if self.is_in_mutable_register(var) {
            self.compute(Kind::Move, vec![value])
        } else {
            value
        };
        self.vars.insert(var, location);
    }

    /// The variable's value, or its box if it has one.
    pub fn location(&mut self, var: Var) -> Operand {
        if let Some(&location) = self.vars.get(&var) {
            return location;
        }
        if let Some(&id) = self.unit.procedures.named.get(&var)
            && self.unit.procedures[id].shape == Shape::Static
        {
            return Operand::Procedure(self.unit.entry_of(id));
        }
        let (id, closure) = self
            .closure
            .expect("a variable that is not local is in the closure");
        let slot = self.unit.procedures[id]
            .free
            .binary_search(&var)
            .expect("the closure holds its free variables");
        let source = (!self.is_boxed(var)).then_some(Cell::Variable(var));
        self.read(Kind::LoadFree(slot as u32), vec![closure], source)
    }

    pub fn local(&mut self, var: Var) -> Operand {
        let location = self.location(var);
        if !self.is_boxed(var) {
            return location;
        }
        self.read(
            Kind::Op(Op::Field(0)),
            vec![location],
            Some(Cell::Variable(var)),
        )
    }

    pub fn set_local(&mut self, var: Var, value: Operand) {
        match self.location(var) {
            Operand::Reg(reg) if !self.is_boxed(var) => self.assign(reg, value),
            location => {
                self.perform(Kind::Publish(Cell::Variable(var)), vec![value]);
                self.perform(Kind::Op(Op::SetField(0)), vec![location, value]);
            }
        }
    }

    /// The value of a procedure that has no name.
    pub fn procedure(&mut self, id: ProcedureId) -> Operand {
        self.unit.earliest.insert(id, self.earliest);
        match self.unit.procedures[id].shape {
            Shape::Closure => self.make_closure(id, &[]),
            _ => Operand::Procedure(self.unit.entry_of(id)),
        }
    }

    /// Makes the closures of a group. Those that hold later ones are completed at the end.
    pub fn bind_procedures(&mut self, vars: impl Iterator<Item = Var>) {
        let mut vars: Vec<_> = vars.collect();
        vars.sort_unstable();
        let procedures = &self.unit.procedures;
        self.unit.earliest.extend(
            vars.iter()
                .map(|var| (procedures.named[var], self.earliest)),
        );
        vars.retain(|var| {
            let procedure = &procedures[procedures.named[var]];
            procedure.shape == Shape::Closure && procedure.var == Some(*var)
        });
        let ids: Vec<_> = vars.iter().map(|var| procedures.named[var]).collect();
        // A safe point between two of these may age the first, so the stores need their barrier.
        for (index, &id) in ids.iter().enumerate() {
            let closure = self.make_closure(id, &vars[index..]);
            self.vars.insert(vars[index], closure);
        }
        for (index, &id) in ids.iter().enumerate() {
            for (slot, var) in self.unit.procedures[id]
                .free
                .clone()
                .into_iter()
                .enumerate()
            {
                if vars[index..].binary_search(&var).is_ok() {
                    let closure = self.vars[&vars[index]];
                    let value = self.captured(var);
                    self.perform(
                        Kind::Op(Op::SetField(8 + 8 * slot as u32)),
                        vec![closure, value],
                    );
                }
            }
        }
    }

    fn make_closure(&mut self, id: ProcedureId, not_yet_made: &[Var]) -> Operand {
        let free = self.unit.procedures[id].free.clone();
        if free.len() > MAX_INLINE_SLOTS {
            let message = format!(
                "a procedure can use at most {MAX_INLINE_SLOTS} local variables from outside itself"
            );
            self.unit
                .refuse(message, self.unit.procedures[id].lambda.place);
        }
        let slot = |var| {
            if not_yet_made.binary_search(&var).is_ok() {
                Operand::VOID
            } else {
                self.captured(var)
            }
        };
        let slots = free.into_iter().map(slot).collect();
        let entry = self.unit.procedures[id]
            .escapes
            .then(|| self.unit.entry_of(id));
        self.compute(Kind::MakeClosure(entry), slots)
    }

    fn captured(&mut self, var: Var) -> Operand {
        let location = self.location(var);
        if !self.is_boxed(var) {
            self.perform(Kind::Publish(Cell::Variable(var)), vec![location]);
        }
        location
    }

    /// What a top-level variable always holds, if that is known.
    fn fixed_value(&mut self, global: GlobalId) -> Option<Operand> {
        if let Some(&id) = self.unit.procedures.globals.get(&global) {
            return Some(Operand::Procedure(self.unit.entry_of(id)));
        }
        if let Some(&constant) = self.unit.constants.get(&global) {
            return Some(Operand::Const(constant));
        }
        match self.unit.options.installed.get(&global) {
            Some(Home::Procedure(value)) => Some(Operand::Installed(*value)),
            Some(Home::Constant(constant)) => Some(Operand::Const(*constant)),
            Some(Home::Word(_)) => None,
            None => {
                let other = self
                    .unit
                    .program
                    .aliases
                    .iter()
                    .find(|(alias, _)| *alias == global)?
                    .1;
                self.fixed_value(other)
            }
        }
    }

    pub fn global(&mut self, global: GlobalId) -> Operand {
        if let Some(value) = self.fixed_value(global) {
            return value;
        }
        let info = self.unit.tables.global(global);
        let message = match &info.kind {
            GlobalKind::Unbound(message) => Some(message.clone()),
            GlobalKind::User
                if info.open || !self.unit.readiness.is_defined_before(global, self.earliest) =>
            {
                Some(early_use(self.unit.tables.name(info.name)))
            }
            GlobalKind::User | GlobalKind::Standard => None,
        };
        self.reserve_word(global);
        let source = (!self.unit.options.live).then_some(Cell::Global(global));
        let value = self.read(
            Kind::LoadGlobal {
                global,
                maybe_unbound: message.is_some(),
            },
            Vec::new(),
            source,
        );
        if let Some(message) = message {
            self.guard(
                Op::Is(!types::UNBOUND),
                vec![value],
                None,
                message,
                Phrasing::Detail,
            );
        }
        value
    }

    pub fn set_global(&mut self, global: GlobalId, value: Operand) {
        let info = self.unit.tables.global(global);
        let name = info.name;
        let is_unbound = matches!(info.kind, GlobalKind::Unbound(_));
        if self.fixed_value(global).is_some() {
            let message = format!(
                "`{}` was compiled as a constant, so it cannot be assigned",
                self.unit.tables.name(name)
            );
            return self.fail(Some("set!").into(), message, Phrasing::Detail, Vec::new());
        }
        if is_unbound {
            self.global(global);
        }
        self.store_global(global, value);
    }

    pub fn store_global(&mut self, global: GlobalId, value: Operand) {
        self.reserve_word(global);
        self.perform(Kind::Publish(Cell::Global(global)), vec![value]);
        self.perform(Kind::StoreGlobal(global), vec![value]);
    }

    fn reserve_word(&mut self, global: GlobalId) {
        if !self.unit.options.installed.contains_key(&global) && self.unit.variables.insert(global)
        {
            self.unit.module.variables.push(global);
        }
    }
}

pub fn early_use(name: &str) -> String {
    format!("`{name}` is used before its definition has run")
}
