//! Compiling a program in order to read its stages, where a procedure that nothing calls matters too.

use super::{Compiled, Failed, Session, Span};
use crate::expand::Purpose;
use crate::hooks;
use crate::ir::{Expr, GlobalId, Toplevel};
use crate::primitives::inline::{KEEP, MAKE_VECTOR};

impl Session {
    /// Like `build`, but a top-level procedure that would leave no code in the module is compiled
    /// as if something outside called it.
    pub fn inspect(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        let built = self.build(path, source)?;
        if built.needs_compiler {
            return Ok(built);
        }
        let mut again = Session::new(self.options.clone(), self.platform.clone());
        let Ok(mut expansion) = again.expand(path, source, Purpose::Build) else {
            return Ok(built);
        };
        let place = hooks::nowhere(&mut again.tables);
        let absent = again.procedures_without_code(&expansion.forms, &built);
        if absent.is_empty() {
            return Ok(built);
        }
        let variables = absent.iter().map(|&global| Expr::Global(global, place));
        let exposed = Expr::Prim(&MAKE_VECTOR, variables.collect(), place);
        let kept = Expr::Prim(&KEEP, vec![exposed], place);
        // It goes last, where every definition has run, so the program's own forms compile as before.
        expansion.forms.push(Toplevel::Expr(kept));
        match again.compile_expanded(path, source, expansion) {
            Ok(mut whole) if !whole.needs_compiler => {
                if let (Some(dumps), Some(first)) = (&mut whole.dumps, built.dumps) {
                    dumps.expanded = first.expanded;
                }
                *self = again;
                Ok(whole)
            }
            _ => Ok(built),
        }
    }

    fn procedures_without_code(&self, forms: &[Toplevel], built: &Compiled) -> Vec<GlobalId> {
        let has_code = |whole: Span| {
            let mut spans = built.places.iter().filter_map(|&(_, span)| span);
            spans.any(|span| {
                span.file == whole.file && (whole.start..whole.end).contains(&span.start)
            })
        };
        let absent = forms.iter().filter_map(|form| {
            let Toplevel::Define(global, Expr::Lambda(lambda)) = form else {
                return None;
            };
            (!has_code(self.tables.source_of(lambda.place)?)).then_some(*global)
        });
        absent.collect()
    }
}
