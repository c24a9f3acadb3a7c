//! Orders the initializers of standard variables, which run before the program's forms.

use rustc_hash::FxHashMap;

use crate::graph;
use crate::ir::{Expr, GlobalId, Program, Toplevel};

type Variables = [(GlobalId, Expr)];

/// Puts each variable after all that it mentions, directly or through procedures. Where that is
/// circular, they keep their order, except that what an initializer reads outside any procedure
/// comes first.
pub fn order(mut variables: Vec<(GlobalId, Expr)>, program: &Program) -> Vec<Toplevel> {
    let mut forms = Vec::new();
    for mut component in graph::components(&mentions(&variables, program)) {
        component.retain(|&index| index < variables.len());
        let reads = reads_within(&component, &variables);
        for position in graph::components(&reads).into_iter().flatten() {
            let (global, value) = &mut variables[component[position]];
            forms.push(Toplevel::Define(*global, value.take()));
        }
    }
    forms
}

/// A graph whose nodes are the variables and then the program's procedures.
fn mentions(variables: &Variables, program: &Program) -> Vec<Vec<usize>> {
    let mut nodes = FxHashMap::default();
    let mut mentioned = vec![Vec::new(); variables.len() + program.procedures.len()];
    for (node, (global, value)) in variables.iter().enumerate() {
        nodes.insert(*global, node);
        value.collect_globals(&mut mentioned[node]);
    }
    for (node, (global, lambda)) in (variables.len()..).zip(&program.procedures) {
        nodes.insert(*global, node);
        lambda.collect_globals(&mut mentioned[node]);
    }
    for (alias, other) in &program.aliases {
        nodes.extend(nodes.get(other).copied().map(|node| (*alias, node)));
    }
    let edges = |globals: &Vec<GlobalId>| {
        globals
            .iter()
            .filter_map(|global| nodes.get(global).copied())
            .collect()
    };
    mentioned.iter().map(edges).collect()
}

/// A graph whose nodes are the positions in `component`.
fn reads_within(component: &[usize], variables: &Variables) -> Vec<Vec<usize>> {
    let globals = component.iter().map(|&member| variables[member].0);
    let positions: FxHashMap<_, usize> = globals.zip(0..).collect();
    let reads = |&index: &usize| {
        let mut reads = Vec::new();
        variables[index].1.walk_evaluated(&mut |expr| {
            if let Expr::Global(global, _) = expr {
                reads.extend(positions.get(global).copied());
            }
        });
        reads
    };
    component.iter().map(reads).collect()
}
