//! Passing the literals of an evaluated form in at run time.
//!
//! A quoted object must stay the object that the program gave to `eval`, so the compiled unit gets
//! it from a vector of arguments instead of holding a copy. With numbers and symbols passed too,
//! forms that differ only in their literals can share their code.

use super::Compiler;
use crate::ir::{Const, Expr, Global, GlobalId, GlobalKind, Stmt, Tables, Toplevel, Var};
use crate::marshal::copy::Imported;
use crate::primitives::Op;
use crate::primitives::inline::RAW_VECTOR_REF;
use crate::{expand, hooks};

/// A top-level variable that no source can name.
pub fn new_variable(tables: &mut Tables) -> GlobalId {
    let name = tables.intern("evaluated");
    tables.new_global(Global {
        name,
        kind: GlobalKind::User,
        open: true,
    })
}

/// Collects the constants that one unit is passed.
pub struct Arguments<'a> {
    imported: &'a Imported,
    opaque: Vec<(Const, GlobalId)>,
    constants: Vec<Const>,
    /// Pass immediate values too.
    pub generic: bool,
}

impl<'a> Arguments<'a> {
    pub fn new(tables: &mut Tables, imported: &'a Imported) -> Arguments<'a> {
        let opaque = imported
            .opaque
            .iter()
            .map(|&stand_in| (stand_in, new_variable(tables)))
            .collect();
        Arguments {
            imported,
            opaque,
            constants: Vec::new(),
            generic: false,
        }
    }

    /// The datum, for the expander.
    pub fn value(&self) -> expand::Value {
        expand::Value {
            root: self.imported.root,
            opaque: self.opaque.clone(),
        }
    }

    /// What the vector of arguments must hold.
    pub fn constants(&self) -> &[Const] {
        &self.constants
    }

    /// Whether the forms can run again, with other arguments, even while they are running.
    pub fn is_reusable(&self, forms: &[Toplevel]) -> bool {
        forms.len() == 1 && self.opaque.is_empty()
    }

    /// Makes `forms` take their literals from the arguments.
    pub fn pass_to(&mut self, compiler: &mut Compiler, mut forms: Vec<Toplevel>) -> Vec<Toplevel> {
        self.constants.clear();
        let mut source = hooks::variable(
            compiler.tables,
            compiler.library,
            hooks::EVAL,
            "unit-arguments",
        );
        let mut opening = Vec::new();
        if !self.is_reusable(&forms) {
            // An earlier form may call eval, which sets the shared variable anew.
            let own = new_variable(compiler.tables);
            let reference = Expr::Global(own, hooks::nowhere(compiler.tables));
            opening.push(Toplevel::Define(
                own,
                std::mem::replace(&mut source, reference),
            ));
        }
        for (stand_in, global) in self.opaque.clone() {
            opening.push(Toplevel::Define(
                global,
                self.argument(compiler.tables, source.clone(), stand_in),
            ));
        }
        for expr in forms.iter_mut().map(Toplevel::value_mut) {
            let name = compiler.tables.intern("literals");
            let vector = compiler.tables.new_var(name);
            let before = self.constants.len();
            self.replace(compiler.tables, expr, vector);
            if self.constants.len() > before {
                *expr = Expr::block(vec![Stmt::Bind(vector, source.clone())], expr.take());
            }
        }
        if !self.constants.is_empty() {
            forms.splice(..0, opening);
        }
        forms
    }

    fn replace(&mut self, tables: &mut Tables, expr: &mut Expr, vector: Var) {
        match expr {
            &mut Expr::Const(constant) if self.passes(constant) => {
                *expr = self.argument(tables, Expr::Local(vector), constant);
            }
            Expr::Prim(prim, operands, _) if needs_literals(prim.op) => {
                for operand in operands
                    .iter_mut()
                    .filter(|operand| !matches!(operand, Expr::Const(_)))
                {
                    self.replace(tables, operand, vector);
                }
            }
            _ => expr.for_each_child_mut(|child| self.replace(tables, child, vector)),
        }
    }

    fn passes(&self, constant: Const) -> bool {
        match constant {
            Const::Object(_) => self.imported.indices.contains_key(&constant),
            Const::Fixnum(_) | Const::Flonum(_) | Const::Char(_) | Const::Symbol(_) => self.generic,
            _ => false,
        }
    }

    fn argument(&mut self, tables: &mut Tables, vector: Expr, constant: Const) -> Expr {
        let index = Expr::Const(Const::Fixnum(self.constants.len() as i64));
        self.constants.push(constant);
        Expr::Prim(&RAW_VECTOR_REF, vec![vector, index], hooks::nowhere(tables))
    }
}

/// Whether the backend reads this operation's constant operands, which must then stay in place.
fn needs_literals(op: Op) -> bool {
    matches!(
        op,
        Op::Fail(_) | Op::Defined | Op::MakeRecord | Op::IsRecordOf | Op::RecordRef | Op::RecordSet
    )
}
