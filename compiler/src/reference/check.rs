//! Finds what is missing or wrong in the standard library's documentation.

use std::collections::BTreeSet;

use super::Doc;
use super::standard::{Written, path_of};
use crate::expand::{Catalog, Options};
use crate::syntax::outline;

/// Signatures are compared with definitions for calls of fewer arguments than this.
const COUNTS: usize = 16;

/// A line for each export that has no entry, each entry that serves no export, and each that
/// disagrees with its definition or with itself.
pub fn faults(options: &Options) -> Vec<String> {
    let mut catalog = Catalog::new(options);
    let written = Written::new(options, &mut catalog);
    let exports = catalog.exports();
    let mut faults = BTreeSet::new();
    let mut unused = BTreeSet::from_iter(0..written.docs.len());
    let mut reported = Vec::new();
    for (library, names) in &exports {
        let path = path_of(library);
        for name in names {
            let identity = catalog.identity(&path, name);
            let Some(index) = written.find(&mut catalog, &path, name) else {
                if !reported.contains(&identity) {
                    faults.insert(format!("{path}: `{name}` has no `;;>` entry"));
                    reported.push(identity);
                }
                continue;
            };
            unused.remove(&index);
            let (path, doc) = &written.docs[index];
            let arity = identity.and_then(|identity| catalog.arity(identity));
            if let Some(fault) = arity.and_then(|arity| disagreement(doc, &arity)) {
                faults.insert(format!("{path}: `{}` {fault}", doc.name));
            }
        }
    }
    let names = exports.iter().flat_map(|(_, names)| names);
    let names: BTreeSet<&str> = names.map(String::as_str).collect();
    for (index, (path, doc)) in written.docs.iter().enumerate() {
        let fault = match unused.contains(&index) {
            true => Some("documents no export".to_owned()),
            false => flaw(doc, &names),
        };
        faults.extend(fault.map(|fault| format!("{path}: `{}` {fault}", doc.name)));
    }
    faults.into_iter().collect()
}

/// A word in backticks must be a parameter or an export; quote a symbol, as in `'red`.
fn flaw(doc: &Doc, exports: &BTreeSet<&str>) -> Option<String> {
    if !doc.text.ends_with('.') {
        return Some("needs a sentence that ends with a full stop".to_owned());
    }
    if !doc.text.matches('`').count().is_multiple_of(2) {
        return Some("has an unmatched backtick".to_owned());
    }
    let signatures = doc.signatures.join(" ");
    let count = |characters: [char; 2]| signatures.matches(characters).count();
    if count(['(', '[']) != count([')', ']']) {
        return Some("has an unbalanced signature".to_owned());
    }
    let parameters: Vec<_> = signatures.split([' ', '\n', '(', ')', '[', ']']).collect();
    let code = doc.text.split('`').skip(1).step_by(2);
    let mut words = code.filter(|it| it.starts_with(char::is_lowercase) && !it.contains(' '));
    let unknown = words.find(|word| !parameters.contains(word) && !exports.contains(word))?;
    Some(format!(
        "mentions `{unknown}`, which is no parameter or export"
    ))
}

/// A procedure that takes a list of the remaining arguments may refuse some by itself, so its
/// signatures need not show every count.
fn disagreement(doc: &Doc, arity: &[(usize, bool)]) -> Option<String> {
    let calls = doc.signatures.iter().filter(|it| it.starts_with('('));
    let shown: BTreeSet<_> = calls.flat_map(|call| counts(call, 0)).collect();
    let shown: BTreeSet<_> = shown.iter().filter_map(|it| it.checked_sub(1)).collect();
    let takes = |count: usize| {
        let mut clauses = arity.iter();
        clauses.any(|&(required, more)| count == required || more && count > required)
    };
    if let Some(count) = shown.iter().find(|&&count| !takes(count)) {
        return Some(format!("is shown with {count} arguments, which it refuses"));
    }
    let fixed = arity
        .iter()
        .filter(|(_, more)| !more)
        .map(|clause| clause.0);
    let hidden = fixed.into_iter().find(|count| !shown.contains(count))?;
    Some(format!(
        "takes {hidden} arguments, which no signature shows"
    ))
}

/// How many words the list that opens at `offset` may stand for.
fn counts(signature: &str, offset: usize) -> BTreeSet<usize> {
    let parts = outline::data_from(signature, offset + 1);
    let mut totals = BTreeSet::from([0]);
    for (index, part) in parts.iter().enumerate() {
        let text = &signature[part.clone()];
        let next = parts.get(index + 1).map(|next| &signature[next.clone()]);
        let choices = match text {
            "..." => continue,
            _ if next == Some("...") => (0..COUNTS).collect(),
            _ if text.starts_with('[') => &counts(signature, part.start) | &BTreeSet::from([0]),
            _ => BTreeSet::from([1]),
        };
        let sums = totals
            .iter()
            .flat_map(|a| choices.iter().map(move |b| a + b));
        totals = sums.filter(|&total| total <= COUNTS).collect();
    }
    totals
}
