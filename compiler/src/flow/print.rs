//! Prints flow graphs.

use super::{
    Cell, Checks, Failure, Function, FunctionId, Instr, Kind, Module, Operand, Role, Target,
};
use crate::ir::Tables;
use crate::ir::print::literal;
use crate::primitives::Op;

impl Module {
    pub fn name_of(&self, tables: &Tables, id: FunctionId) -> String {
        format!(
            "{}.{id}",
            self.functions[id]
                .name
                .map_or("lambda", |name| tables.name(name))
        )
    }

    /// The functions as text, the program's own first.
    pub fn print(&self, tables: &Tables, functions: &[FunctionId]) -> String {
        let mut functions = functions.to_vec();
        functions.sort_by_key(|&id| {
            (
                self.functions[id].is_standard,
                self.functions[id].role == Role::RunsOnce,
            )
        });
        let texts: Vec<_> = functions
            .into_iter()
            .map(|id| self.print_function(tables, id))
            .collect();
        texts.join("\n")
    }

    fn print_function(&self, tables: &Tables, id: FunctionId) -> String {
        let function = &self.functions[id];
        let params: Vec<_> = function.params.iter().map(|reg| reg.to_string()).collect();
        let leaf = if function.is_leaf { "leaf " } else { "" };
        let spills = if function.spills_params {
            " through memory"
        } else {
            ""
        };
        let twin = if function.has_twin {
            " with a twin"
        } else {
            ""
        };
        let name = self.name_of(tables, id);
        let mut text = format!("{leaf}function {name}({}){spills}{twin}", params.join(", "));
        for (id, block) in &function.blocks {
            let mark = if block.loop_end.is_some() {
                " loop"
            } else {
                ""
            };
            text += &format!("\n {id}:{mark}");
            for instr in &block.instrs {
                text += "\n    ";
                text += &self.instruction(tables, function, instr);
            }
            text.extend(
                block
                    .successors
                    .iter()
                    .map(|successor| format!(" -> {successor}")),
            );
        }
        text + "\n"
    }

    fn instruction(&self, tables: &Tables, function: &Function, instr: &Instr) -> String {
        let mut text = match instr.dest {
            Some(dest) if function.holds_flonum(dest) => format!("{dest}:flonum = "),
            Some(dest) if function.holds_word(dest) => format!("{dest}:word = "),
            Some(dest) => format!("{dest} = "),
            None => String::new(),
        };
        text += &self.operation(tables, instr);
        text.extend(
            instr
                .args
                .iter()
                .map(|&arg| format!(" {}", self.operand(tables, arg))),
        );
        text
    }

    fn operand(&self, tables: &Tables, operand: Operand) -> String {
        match operand {
            Operand::Reg(reg) => reg.to_string(),
            Operand::Const(constant) => literal(tables, constant),
            Operand::Procedure(id) => self.name_of(tables, id),
            Operand::Installed(_) => "#<procedure>".into(),
        }
    }

    fn operation(&self, tables: &Tables, instr: &Instr) -> String {
        let global = |id| tables.name(tables.global(id).name);
        let op = |op: &Op| match op {
            Op::Is(wanted) => format!("Is({})", wanted.describe()),
            op => format!("{op:?}"),
        };
        let target = |target: &Target| match target {
            Target::Known(id) | Target::Entry(id) => self.name_of(tables, *id),
            Target::Unknown => "closure".into(),
            Target::Kernel(row) => row.0.name.into(),
        };
        match &instr.kind {
            Kind::Op(operation) => op(operation),
            Kind::Runtime(row) => row.0.name.into(),
            Kind::Guard(test, _) => format!("Guard {}", op(test)),
            Kind::Branch(test) => format!("Branch {}", op(test)),
            Kind::LoadGlobal { global: id, .. } => format!("LoadGlobal {}", global(*id)),
            Kind::Publish(Cell::Global(id)) => format!("Publish {}", global(*id)),
            Kind::Publish(Cell::Variable(var)) => {
                format!("Publish {}", tables.name(tables.var_name(*var)))
            }
            Kind::Publish(Cell::Field(_, index)) => format!("Publish field {index}"),
            Kind::StoreGlobal(id) => format!("StoreGlobal {}", global(*id)),
            Kind::MakeClosure(Some(id)) => format!("MakeClosure {}", self.name_of(tables, *id)),
            Kind::Dispatch(entries) => {
                let names: Vec<_> = entries.iter().map(|&id| self.name_of(tables, id)).collect();
                format!("Dispatch {} on", names.join(" "))
            }
            Kind::Call { target: callee, .. } => format!("Call {}", target(callee)),
            Kind::TailCall(callee) => format!("TailCall {}", target(callee)),
            Kind::Poll {
                checks:
                    Checks {
                        landing: Some(landing),
                        ..
                    },
                ..
            } => format!("Landing {landing}"),
            Kind::Leave {
                general, landing, ..
            } => {
                format!(
                    "Leave for {} at landing {landing} with",
                    self.name_of(tables, *general)
                )
            }
            Kind::Poll { checks, .. } => {
                let checks = [
                    (checks.stack, " stack"),
                    (checks.heap, " heap"),
                    (checks.interrupt, " interrupt"),
                    (checks.alone, " alone"),
                ];
                checks
                    .iter()
                    .filter(|(on, _)| *on)
                    .fold("Poll".into(), |text: String, (_, name)| text + name)
            }
            Kind::Fail(failure) if let Failure::Error { message, .. } = &**failure => {
                format!("Fail {message:?}")
            }
            Kind::Fail(_) => "Raise".into(),
            other => format!("{other:?}"),
        }
    }
}
