//! What files written for other Schemes need of the expander: `#lang` lines, `use-modules`,
//! `#!optional` and names that a macro puts together.

use super::keywords::Keyword;
use super::library_names::LibraryName;
use super::pass::{Pass, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr};
use crate::syntax::{Datum, FileId, Kind, Site, Span};

const OPTIONALS: &[&str] = &["schwa", "core", "optionals"];

/// Guile's `(ice-9 NAME)`, and the library that has its names.
const ICE_9: [(&str, &[&str]); 9] = [
    ("control", &["schwa", "control"]),
    ("format", &["srfi", "48"]),
    ("match", &["schwa", "match"]),
    ("pretty-print", &["schwa", "chez"]),
    ("rdelim", &["schwa", "guile"]),
    ("receive", &["srfi", "8"]),
    ("streams", &["schwa", "mit"]),
    ("syncase", &["schwa", "syntax"]),
    ("textual-ports", &["rnrs", "io", "ports"]),
];

impl Pass<'_> {
    /// Where the file's `#lang sicp` line is, if only comments come before it.
    fn sicp_line(&self, file: FileId) -> Option<Span> {
        let text = self.sources.text(file);
        let mut rest = text.trim_start();
        while let Some(comment) = rest.strip_prefix(';') {
            rest = comment.split_once('\n')?.1.trim_start();
        }
        let language = rest.strip_prefix("#lang ")?.lines().next()?;
        let start = (text.len() - rest.len()) as u32;
        language.contains("sicp").then_some(Span {
            file,
            start,
            end: start + "#lang".len() as u32,
        })
    }

    /// The import that a file's `#lang` line stands for, if any.
    pub fn language_import(&mut self, file: FileId) -> Option<Datum> {
        let site = self.sicp_line(file)?.into();
        let import = self.plain_name("import", site);
        let library = self.name_datum(&["schwa", "sicp"], site);
        Some(self.data.list(&[import, library], Datum::NULL, site))
    }

    /// Under `#lang sicp`, an expression at the top level prints its values.
    pub fn printed_if_asked(&mut self, value: Expr, form: Datum) -> Expr {
        let uses = std::iter::successors(Some(form), |&form| {
            Some(self.data.site(form).macro_use).filter(|&earlier| earlier != Datum::NULL)
        });
        let written = uses.last().unwrap_or(form);
        if self.sicp_line(self.span(written).file).is_none() {
            return value;
        }
        let printer = &["schwa", "core", "embedding"];
        self.apply_standard(printer, "print-result", vec![value], form)
            .unwrap_or(Expr::VOID)
    }

    fn plain_name(&mut self, name: &str, site: Site) -> Datum {
        let symbol = self.tables.intern(name);
        self.data.add(Kind::Identifier(symbol.into()), site)
    }

    fn name_datum(&mut self, parts: &[&str], site: Site) -> Datum {
        let parts: Vec<_> = parts
            .iter()
            .map(|part| self.plain_name(part, site))
            .collect();
        self.data.list(&parts, Datum::NULL, site)
    }

    /// Guile's form of `import`.
    pub fn use_modules(&mut self, form: Datum) -> Step<()> {
        let mut sets = Vec::new();
        for module in self.data.split(form).0.into_iter().skip(1) {
            let name = self.library_name(module)?;
            let parts: Vec<&str> = name.0.iter().map(String::as_str).collect();
            let ours = match parts[..] {
                ["srfi", srfi] => vec!["srfi", srfi.trim_start_matches("srfi-")],
                ["ice-9", last] => match ICE_9.iter().find(|(theirs, _)| *theirs == last) {
                    Some((_, ours)) => ours.to_vec(),
                    None => return self.refuse_module(&name, module),
                },
                _ => parts,
            };
            sets.push(self.name_datum(&ours, self.data.site(module)));
        }
        let sets = self.data.list(&sets, Datum::NULL, Site::default());
        self.import_all(sets, form)
    }

    fn refuse_module(&mut self, name: &LibraryName, at: Datum) -> Step<()> {
        let known = ICE_9.map(|(theirs, _)| format!("`{theirs}`")).join(", ");
        let error = Diagnostic::error(format!("Schwa does not have Guile's module {name}"));
        self.abort(at, error.hint(format!("Of `ice-9` it has {known}.")))
    }

    /// A clause without `#!optional` and `#!rest` that means the same.
    #[inline(never)]
    pub fn plain_clause(&mut self, formals: Datum, body: Datum) -> Step<(Datum, Datum)> {
        let is_marker = |name| matches!(self.name_of(name), Some("#!optional" | "#!rest"));
        let Some(marker) = self.data.iter(formals).position(is_marker) else {
            return Ok((formals, body));
        };
        let site = self.data.site(formals);
        let (mut required, mut rest) = self.data.split(formals);
        let mut optional = required.split_off(marker);
        if let [.., marker, last] = optional[..]
            && self.name_of(marker) == Some("#!rest")
            && self.data.is_null(rest)
        {
            rest = last;
            optional.truncate(optional.len() - 2);
        }
        let Some((&marker, optional)) = optional.split_first() else {
            return Ok((self.data.list(&required, rest, site), body));
        };
        let is_name = |&name: &Datum| self.name_of(name).is_some_and(|it| !it.starts_with("#!"));
        if self.name_of(marker) != Some("#!optional") || !optional.iter().all(is_name) {
            let error = Diagnostic::error("these parameters do not have the right shape");
            let hint = "The form is `(name ... #!optional name ... #!rest name)`.";
            return self.report(formals, error.hint(hint));
        }
        let binder = self.standard_datum(OPTIONALS, "bind-optionals", formals);
        let given = self.standard_datum(OPTIONALS, "optionals", formals);
        let optional = self.data.list(optional, rest, site);
        let body = self.data.list(&[binder, given, optional], body, site);
        let body = self.data.cons(body, Datum::NULL, site);
        Ok((self.data.list(&required, given, site), body))
    }

    /// `(%join-names (macro operand ...) (part ...) ...)` is `(macro operand ... name ...)`, where
    /// each name is made of names and strings, and has the scope of the first. A name in
    /// parentheses gives only its scope.
    /// Gives a list of that form.
    pub fn join_names(&mut self, form: Datum) -> Step<Datum> {
        let ([start], groups) = self.operands(form, Keyword::JoinNames)?;
        let site = self.data.site(form);
        let mut items = self.elements(start, Keyword::JoinNames)?;
        for group in self.elements(groups, Keyword::JoinNames)? {
            let mut name = String::new();
            let mut context = None;
            for part in self.elements(group, Keyword::JoinNames)? {
                name += match self.constant_of(part) {
                    Some(Const::Boolean(false)) => "",
                    _ if let Some(text) = self.string(part) => text,
                    _ if let Some([only_scope]) = self.data.exactly(part) => {
                        context.get_or_insert(self.name(only_scope)?);
                        ""
                    }
                    _ => {
                        let identifier = self.name(part)?;
                        context.get_or_insert(identifier);
                        self.tables.name(self.symbol(identifier))
                    }
                };
            }
            self.charge(name.len());
            let symbol = self.tables.intern(&name);
            let joined = context.map_or(symbol.into(), |context| context.with_name(symbol));
            items.push(self.data.add(Kind::Identifier(joined), site));
        }
        let joined = self.data.list(&items, Datum::NULL, site);
        Ok(self.data.cons(joined, Datum::NULL, site))
    }
}
