//! Surrounds a program with the forms that its host needs.

use rustc_hash::FxHashMap;

use super::interface::Definition;
use super::{Export, Session, Signature};
use crate::expand::Expansion;
use crate::hooks;
use crate::ir::{Expr, GlobalId, Lambda, Tables, Toplevel};
use crate::options::Runner;
use crate::primitives::inline::MAKE_VECTOR;

impl Session {
    /// Adds the forms, and describes the exports if the entry is to return any.
    pub(super) fn add_host_forms(&mut self, expansion: &mut Expansion) -> Option<Vec<Export>> {
        let forms = &mut expansion.forms;
        if self.options.print_result {
            self.print_last_value(forms);
        }
        self.connect_to_runner(forms);

        let place = hooks::nowhere(&mut self.tables);
        let is_embedded = matches!(self.options.runner(), Runner::Embedder { .. });
        let exports = expansion.exports.take().or(is_embedded.then(Vec::new))?;
        let mut values: Vec<_> = exports
            .iter()
            .map(|&(_, global)| Expr::Global(global, place))
            .collect();
        let (described, definitions) = describe(&self.tables, forms, exports);
        self.findings.definitions = definitions;
        if is_embedded {
            let name = "reset-dynamic-state!";
            values.push(hooks::variable(
                &mut self.tables,
                &mut self.expander,
                hooks::CONTROL,
                name,
            ));
        }
        forms.push(Toplevel::Expr(Expr::Prim(&MAKE_VECTOR, values, place)));
        Some(described)
    }

    fn print_last_value(&mut self, forms: &mut [Toplevel]) {
        if let Some(Toplevel::Expr(last)) = forms.last_mut() {
            *last = self.call_hook(hooks::EMBEDDING, "print-result", vec![last.take()]);
        }
    }

    /// Has the program begin by sending its uncaught errors to whatever runs it.
    fn connect_to_runner(&mut self, forms: &mut Vec<Toplevel>) {
        let opening = match self.options.runner() {
            Runner::Wasi => return,
            Runner::Loader
            | Runner::Embedder {
                through_loader: true,
            } => self.call_hook(hooks::LOADER, "connect-loader", Vec::new()),
            Runner::Embedder {
                through_loader: false,
            } => self.call_hook(hooks::EMBEDDING, "return-errors-to-host!", Vec::new()),
        };
        forms.insert(0, Toplevel::Expr(opening));
    }

    fn call_hook(&mut self, part: &str, name: &str, arguments: Vec<Expr>) -> Expr {
        hooks::call(&mut self.tables, &mut self.expander, part, name, arguments)
    }
}

fn describe(
    tables: &Tables,
    forms: &[Toplevel],
    exports: Vec<(String, GlobalId)>,
) -> (Vec<Export>, Vec<Definition>) {
    let lambdas: FxHashMap<_, _> = forms
        .iter()
        .filter_map(|form| match form {
            Toplevel::Define(global, Expr::Lambda(lambda)) => Some((*global, &**lambda)),
            _ => None,
        })
        .collect();
    let export = |(name, global)| {
        let lambda = lambdas.get(&global);
        let span = lambda.and_then(|lambda| tables.source_of(lambda.place));
        let definition = Definition {
            name: tables.name(tables.global(global).name).to_owned(),
            file: span.map(|span| span.file),
        };
        let signature = lambda.and_then(|lambda| signature(tables, lambda));
        (Export { name, signature }, definition)
    };
    exports.into_iter().map(export).unzip()
}

fn signature(tables: &Tables, lambda: &Lambda) -> Option<Signature> {
    let [clause] = &lambda.clauses[..] else {
        return None;
    };
    let required = clause
        .params
        .iter()
        .map(|&param| tables.name(tables.var_name(param)).to_owned())
        .collect();
    Some(Signature {
        required,
        rest: clause.rest.is_some(),
    })
}
