//! Orders the initializers of standard variables, which run before the program's forms.

use rustc_hash::FxHashMap;

use super::{Program, mentioned_globals};
use crate::graph;
use crate::ir::{Expr, GlobalId, Stmt, Toplevel};

/// Visits the parts of an expression that are outside any procedure.
pub fn for_each_evaluated<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    visit(expr);
    match expr {
        Expr::Lambda(_) => {}
        Expr::Block(stmts, result) => {
            for stmt in stmts {
                if let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt {
                    for_each_evaluated(value, visit);
                }
            }
            for_each_evaluated(result, visit);
        }
        _ => expr.for_each_child(|child| for_each_evaluated(child, visit)),
    }
}

/// Puts each variable after all that it mentions, directly or through procedures. Where that is
/// circular, only what its initializer reads outside any procedure comes first.
pub fn initializers(mut variables: Vec<(GlobalId, Expr)>, program: &Program) -> Vec<Toplevel> {
    let names = variables
        .iter()
        .map(|(global, _)| *global)
        .chain(program.procedures.iter().map(|(global, _)| *global));
    let mut index_of: FxHashMap<GlobalId, usize> = names.zip(0..).collect();
    for (alias, other) in &program.aliases {
        index_of.extend(index_of.get(other).copied().map(|index| (*alias, index)));
    }
    let mentions = |exprs: &mut dyn Iterator<Item = &Expr>| {
        let mut globals = Vec::new();
        exprs.for_each(|expr| mentioned_globals(expr, &mut globals));
        globals
            .iter()
            .filter_map(|global| index_of.get(global).copied())
            .collect::<Vec<_>>()
    };
    let mut edges: Vec<_> = variables
        .iter()
        .map(|(_, value)| mentions(&mut std::iter::once(value)))
        .collect();
    edges.extend(
        program
            .procedures
            .iter()
            .map(|(_, lambda)| mentions(&mut lambda.clauses.iter().map(|c| &c.body))),
    );
    let mut order = Vec::new();
    for mut component in graph::components(&edges) {
        component.retain(|&index| index < variables.len());
        let reads = |&index: &usize| {
            let mut reads = Vec::new();
            for_each_evaluated(&variables[index].1, &mut |expr| {
                if let Expr::Global(global, _) = expr {
                    reads.extend(
                        component
                            .iter()
                            .position(|&member| variables[member].0 == *global),
                    );
                }
            });
            reads
        };
        let inner: Vec<_> = component.iter().map(reads).collect();
        order.extend(
            graph::components(&inner)
                .into_iter()
                .flatten()
                .map(|position| component[position]),
        );
    }
    order
        .into_iter()
        .map(|index| Toplevel::Define(variables[index].0, variables[index].1.take()))
        .collect()
}
