//! Shares one unit among evaluated forms that differ only in their literals.

use schwa_runtime::layout::Value;

use super::shape::Shape;
use super::{Evaluator, Refusal};
use crate::ir::Toplevel;
use crate::live::Compiler;
use crate::live::literals::Arguments;
use crate::marshal::heap::Heap;

/// A shape is compiled with its literals this many times before one unit serves all its forms.
const SPECIALIZATIONS: u32 = 3;

/// What is known of a shape.
pub enum Reuse {
    /// How many of its forms have had a unit of their own.
    Seen(u32),
    /// The entry of the unit that its forms share.
    Entry(Value),
}

impl Evaluator<'_> {
    /// Gives the entry of a unit that runs `forms`, and leaves in `arguments` what it must be passed.
    pub(super) fn compile_or_reuse(
        &mut self,
        heap: &mut Heap,
        arguments: &mut Arguments,
        forms: Vec<Toplevel>,
    ) -> Result<Value, Refusal> {
        if arguments.is_reusable(&forms) {
            arguments.generic = true;
            let generic = self.pass_literals(arguments, forms.clone());
            if let Some(entry) = self.shared_entry(heap, generic)? {
                return Ok(entry);
            }
            arguments.generic = false;
        }
        let forms = self.pass_literals(arguments, forms);
        self.add(heap, forms)
    }

    /// The shared unit for this form, unless its shape is still too rare to have one.
    fn shared_entry(
        &mut self,
        heap: &mut Heap,
        generic: Vec<Toplevel>,
    ) -> Result<Option<Value>, Refusal> {
        let shape = Shape::of(&generic[0]);
        let times = match self.state.shapes.get(&shape) {
            Some(&Reuse::Entry(entry)) => return Ok(Some(entry)),
            Some(&Reuse::Seen(times)) => times,
            None => 0,
        };
        if times < SPECIALIZATIONS {
            self.state.shapes.insert(shape, Reuse::Seen(times + 1));
            return Ok(None);
        }
        let entry = self.add(heap, generic)?;
        self.state.shapes.insert(shape, Reuse::Entry(entry));
        Ok(Some(entry))
    }

    fn pass_literals(&mut self, arguments: &mut Arguments, forms: Vec<Toplevel>) -> Vec<Toplevel> {
        let mut compiler = Compiler::without_sources(self.tables, self.expander);
        arguments.pass_to(&mut compiler, forms)
    }
}
