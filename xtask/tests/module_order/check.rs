//! Compares what a crate's files name with the crate's declared order.

use std::collections::BTreeSet;

use crate::scan::{Mention, scan};

/// Every breach of `order` in these files, which are pairs of a path and a text.
pub fn faults(files: &[(String, String)], order: &[&str]) -> Vec<String> {
    let mut faults = Vec::new();
    let mut modules = BTreeSet::new();
    for (path, text) in files {
        let found = scan(path, text);
        modules.extend(found.modules);
        for mention in found.mentions {
            if let Some(fault) = judge(&mention, order) {
                faults.push(format!("{path}:{}: {fault}", mention.line));
            }
        }
    }
    for module in &modules {
        if !order.contains(&module.as_str()) {
            faults.push(format!("`{module}` is missing from the order"));
        }
    }
    for module in order {
        if !modules.remove(*module) {
            faults.push(format!("`{module}` is listed twice, or is not a module"));
        }
    }
    faults
}

fn judge(Mention { from, to, .. }: &Mention, order: &[&str]) -> Option<String> {
    let position = |name: &str| order.iter().position(|module| *module == name);
    let own = position(from)?;
    match position(to) {
        Some(other) if other >= own => None,
        Some(_) => Some(format!("`{from}` names `{to}`, which is above it")),
        // The root could hand on an item of any module.
        None => Some(format!(
            "`{from}` names `crate::{to}`, which is not a listed module"
        )),
    }
}

fn faults_in(files: &[(&str, &str)], order: &[&str]) -> Vec<String> {
    let owned = |&(path, text): &(&str, &str)| (path.to_owned(), text.to_owned());
    faults(&Vec::from_iter(files.iter().map(owned)), order)
}

/// The faults of a crate in which `high` uses `low`, and this is a file of `low`.
fn faults_of_low(path: &str, text: &str) -> Vec<String> {
    let files = [("high.rs", "use crate::low::Thing;"), (path, text)];
    faults_in(&files, &["high", "low"])
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    for (path, text) in [
        ("low.rs", "use crate::high::Thing;"),
        ("low.rs", "use crate::{low::Own, high::{self, Thing}};"),
        ("low.rs", "use crate::{{high as other}};"),
        ("low.rs", "use {std::fmt, crate::high};"),
        ("low.rs", "use self::super::high;"),
        ("low/mod.rs", "use super::high;"),
        ("low/inner.rs", "use super::super::high::*;"),
        ("low/inner.rs", "use super::{Own, super::high};"),
        ("low.rs", "mod tests { use super::super::high; }"),
        ("low.rs", "fn f(_: Vec<crate::high::Thing>) {}"),
        ("low.rs", "fn f() { crate::low::g::<crate::high::Thing>() }"),
        ("low.rs", "fn f() { println!(\"{}\", crate::high::NAME) }"),
        ("low.rs", "macro_rules! m { () => { $crate::high::f() } }"),
        ("lib.rs", "mod low { use super::high; }"),
    ] {
        let expected = format!("{path}:1: `low` names `high`, which is above it");
        assert_eq!(faults_of_low(path, text), [expected], "{text}");
    }
}

#[test]
fn no_order_suits_a_cycle() {
    let files = [("a.rs", "use crate::b;"), ("b.rs", "use crate::a;")];
    assert_eq!(faults_in(&files, &["a", "b"]).len(), 1);
    assert_eq!(faults_in(&files, &["b", "a"]).len(), 1);
}

#[test]
fn a_way_round_through_the_root_is_found() {
    for (text, name) in [
        ("use crate::Reexported;", "Reexported"),
        ("use super::*;", "*"),
        ("use crate as root;", "*"),
        ("use crate::{self as root};", "*"),
    ] {
        let expected =
            format!("low.rs:1: `low` names `crate::{name}`, which is not a listed module");
        assert_eq!(faults_of_low("low.rs", text), [expected], "{text}");
    }
}

#[test]
fn what_only_looks_like_a_dependency_is_allowed() {
    for (path, text) in [
        (
            "low.rs",
            "// crate::high\n/// [`crate::high`]\nconst A: &str = \"crate::high\";",
        ),
        (
            "low.rs",
            "pub(crate) fn f(self) -> u32 { self.high + self as u32 }",
        ),
        ("low.rs", "mod high {} mod tests { use super::{*, high}; }"),
        ("low/inner.rs", "use super::high; pub(super) struct A;"),
        ("low.rs", "use crate::low::{high, Own}; use other::high;"),
    ] {
        assert_eq!(faults_of_low(path, text), [""; 0], "{text}");
    }
}

#[test]
fn the_order_lists_each_module_once() {
    let files = [("lib.rs", "mod a; mod b {}"), ("a.rs", "")];
    assert_eq!(
        faults_in(&files, &["a", "a", "gone"]),
        [
            "`b` is missing from the order",
            "`a` is listed twice, or is not a module",
            "`gone` is listed twice, or is not a module",
        ]
    );
}
