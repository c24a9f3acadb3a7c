//! The user's libraries: finding them, and expanding each once, ahead of what imports it.

use super::keywords::Keyword;
use super::library_names::LibraryName;
use super::pass::{FORM_COST, Pass, Step};
use super::program::Undo;
use super::scope::Role;
use super::{Environment, suggest};
use crate::diagnostic::Diagnostic;
use crate::syntax::Datum;

/// Importing a library takes this many times the stack of nesting an expression.
const IMPORT_DEPTH: usize = 4;

struct Parts {
    body: Vec<Datum>,
    exports: Vec<Datum>,
}

impl Pass<'_> {
    /// Programs have procedures named `library`, so R6RS's form is known by its `export` too.
    pub fn is_library_form(&self, form: Datum) -> bool {
        let third = self.data.iter(form).nth(2);
        match self.head_name(form) {
            Some("library") => third.and_then(|third| self.head_name(third)) == Some("export"),
            head => head == Some("define-library"),
        }
    }

    /// Notes a library's form, in place of any earlier library of its name.
    pub fn declare_library(&mut self, form: Datum) -> Step<LibraryName> {
        let Some(([_, name], _)) = self.data.take(form) else {
            return self.fail(
                form,
                "a library is written `(define-library (name ...) declaration ...)`",
            );
        };
        let name = self.library_name(name)?;
        if self.is_trial {
            return Ok(name);
        }
        self.libraries.remove(&name);
        self.declared.insert(name.clone(), form);
        self.keep_data();
        Ok(name)
    }

    pub fn library_exists(&mut self, name: Datum) -> Step<bool> {
        let name = self.library_name(name)?;
        if self.has_standard_file(&name.path()) {
            return Ok(self.in_standard_library() || !name.is_internal());
        }
        let plain = name.plain_srfi();
        let is_bundled = plain.is_some_and(|plain| self.has_standard_file(&plain.path()));
        Ok(is_bundled || self.user_has_library(&name))
    }

    /// A `.sld` file in any folder comes first, since a `.ss` file of that name may be a program.
    fn library_files(&self, name: &LibraryName) -> Vec<String> {
        let paths = name.paths();
        let (standard, others) = paths.split_at(1);
        [self.candidates(standard), self.candidates(others)].concat()
    }

    fn user_has_library(&mut self, name: &LibraryName) -> bool {
        let is_known = self.declared.contains_key(name) || self.libraries.contains_key(name);
        let paths = self.library_files(name);
        let is_there = |path: &String| matches!(self.host.read_file(path), Ok(Some(_)));
        is_known || paths.iter().any(is_there)
    }

    /// The library that an import at `at` names, expanded if it is the user's.
    pub fn library(&mut self, name: &LibraryName, at: Datum) -> Step<Environment> {
        let is_users = self.declared.contains_key(name) && !self.in_standard_library();
        if !is_users && name.is_internal() && !self.in_standard_library() {
            return self.abort(
                at,
                Diagnostic::error(format!(
                    "{name} is internal to Schwa, so programs cannot import it"
                )),
            );
        }
        let bundled = name.plain_srfi().unwrap_or_else(|| name.clone());
        let may_be_users = !self.in_standard_library() && !name.is_reserved();
        match self.standard_library(&bundled) {
            Some(library) if !(is_users || may_be_users && self.user_has_library(name)) => {
                self.imported.insert(bundled);
                Ok(library)
            }
            _ => self.user_library(name, at),
        }
    }

    pub fn user_library(&mut self, name: &LibraryName, at: Datum) -> Step<Environment> {
        if let Some(start) = self.usage.importing.iter().position(|other| other == name) {
            let cycle: Vec<_> = self.usage.importing[start..]
                .iter()
                .chain([name])
                .map(LibraryName::to_string)
                .collect();
            let error = Diagnostic::error(format!("the library {name} imports itself"));
            return self.abort(
                at,
                error.hint(format!("The cycle is {}.", cycle.join(" -> "))),
            );
        }
        if let Some(&library) = self.libraries.get(name) {
            return Ok(library);
        }
        self.check_depth(at, IMPORT_DEPTH * self.usage.importing.len())?;
        let form = self.find_library(name, at)?;
        let library = self.new_namespace(Role::Library);
        self.namespace_mut(library).open = self.live || self.interaction.is_some();
        self.usage.importing.push(name.clone());
        let result = self.within(library, |pass| pass.library_body(form));
        self.usage.importing.pop();
        self.keep_data();
        self.libraries.insert(name.clone(), library);
        self.undo.push(Undo::Library(name.clone()));
        result.map(|()| library)
    }

    fn find_library(&mut self, name: &LibraryName, at: Datum) -> Step<Datum> {
        if let Some(&form) = self.declared.get(name) {
            return Ok(form);
        }
        let paths = self.library_files(name);
        let Some(forms) = self.read_first(&paths, false, at)? else {
            let mut error = Diagnostic::error(format!("there is no library {name}"));
            let known: Vec<_> = self
                .public_libraries()
                .iter()
                .chain(self.declared.keys())
                .map(LibraryName::to_string)
                .collect();
            // A near number is just another SRFI.
            if name.0[0] != "srfi" {
                error.hints.extend(suggest::did_you_mean(
                    &name.to_string(),
                    known.iter().map(String::as_str),
                ));
            }
            let hint = format!(
                "There is no file {}, nor one that ends in `.sls`. Add a folder to search with `-I`.",
                self.candidates(&[name.path()]).join(" or ")
            );
            return self.abort(at, error.hint(hint));
        };
        let mut found = None;
        for &form in &forms {
            if !self.is_library_form(form) {
                return self.abort(
                    form,
                    Diagnostic::error(
                        "a library's file may hold only `define-library` or `library` forms",
                    ),
                );
            }
            let defined = self.data.iter(form).nth(1).unwrap_or(form);
            let defined = self.library_name(defined)?;
            if defined == *name {
                found = Some(form);
            } else if !self.libraries.contains_key(&defined)
                && !self.declared.contains_key(&defined)
            {
                self.declare_library(form)?;
            }
        }
        found.map_or_else(
            || {
                let file = forms.first().map(|&form| self.span(form).file);
                let file = file.map_or(name.path(), |file| self.sources.name(file).to_owned());
                let mut error =
                    Diagnostic::error(format!("{file} does not define the library {name}"));
                if let Some(other) = forms.first().and_then(|&form| self.data.iter(form).nth(1)) {
                    error = error.label(self.span(other), "it defines this one");
                }
                self.abort(at, error)
            },
            Ok,
        )
    }

    fn library_body(&mut self, form: Datum) -> Step<()> {
        let name = self.data.iter(form).nth(1).unwrap_or(form);
        self.index_library(form, name);
        self.here_mut().version = self.declared_version(name)?;
        let Parts { body, exports } = if self.head_name(form) == Some("library") {
            self.r6rs_parts(form)?
        } else {
            self.r7rs_parts(form)?
        };
        self.top_level(&body)?;
        for spec in exports {
            // Each mistake is recorded, and the other exports still spare the importer false ones.
            _ = self.add_export(spec, true);
        }
        Ok(())
    }

    /// Also carries out the imports.
    fn r6rs_parts(&mut self, form: Datum) -> Step<Parts> {
        let parts = self.data.take(form);
        let parts =
            parts.filter(|&([_, _, _, imports], _)| self.head_name(imports) == Some("import"));
        let Some(([_, _, exports, imports], body)) = parts else {
            let shape =
                "a library is written `(library (name ...) (export ...) (import ...) form ...)`";
            return self.abort(form, Diagnostic::error(shape));
        };
        self.import_declaration(imports)?;
        Ok(Parts {
            body: self.data.iter(body).collect(),
            exports: self.data.iter(exports).skip(1).collect(),
        })
    }

    /// Also carries out the imports.
    fn r7rs_parts(&mut self, form: Datum) -> Step<Parts> {
        let mut waiting: Vec<Datum> = self.data.iter(form).skip(2).collect();
        waiting.reverse();
        let mut body = Vec::new();
        let mut exports = Vec::new();
        while let Some(declaration) = waiting.pop() {
            self.spend(FORM_COST, declaration)?;
            let operands = self
                .data
                .take::<1>(declaration)
                .map(|(_, operands)| operands);
            let (target, forms) = match (self.head_name(declaration), operands) {
                (Some("import"), Some(sets)) => {
                    self.import_all(sets, declaration)?;
                    continue;
                }
                (Some("export"), Some(specs)) => (&mut exports, specs),
                (Some("begin"), Some(forms)) => (&mut body, forms),
                (Some("include"), Some(_)) => {
                    (&mut body, self.spliced(declaration, Keyword::Include)?)
                }
                (Some("include-ci"), Some(_)) => {
                    (&mut body, self.spliced(declaration, Keyword::IncludeCi)?)
                }
                (Some(name @ ("include-library-declarations" | "cond-expand")), Some(_)) => {
                    let keyword = if name == "cond-expand" {
                        Keyword::CondExpand
                    } else {
                        Keyword::Include
                    };
                    let declarations = self.spliced(declaration, keyword)?;
                    waiting.extend(self.elements(declarations, keyword)?.into_iter().rev());
                    continue;
                }
                _ => {
                    let hint = "A library holds `export`, `import`, `begin`, `include` and `cond-expand`; \
                                definitions go inside `(begin ...)`.";
                    return self.abort(
                        declaration,
                        Diagnostic::error("this is not a library declaration").hint(hint),
                    );
                }
            };
            target.extend(self.elements(forms, Keyword::Begin)?);
        }
        Ok(Parts { body, exports })
    }

    /// With `checked`, the library must have what it exports.
    pub fn add_export(&mut self, spec: Datum, checked: bool) -> Step<()> {
        let operands: Vec<_> = self.data.iter(spec).skip(1).collect();
        let pairs = match operands[..] {
            _ if self.head_name(spec) != Some("rename") => vec![[spec, spec]],
            [inner, outer] if self.data.pair(inner).is_none() => vec![[inner, outer]],
            // R6RS writes `(rename (inner outer) ...)`.
            _ => operands
                .iter()
                .map(|&pair| self.data.exactly(pair).unwrap_or([spec, spec]))
                .collect(),
        };
        for [inner, outer] in pairs {
            let (Some(inner_name), Some(outer_name)) =
                (self.symbol_of(inner), self.symbol_of(outer))
            else {
                return self.fail(
                    spec,
                    "an export is a name, or `(rename inner-name outer-name)`",
                );
            };
            let earlier = self.here_mut().exports.insert(outer_name, inner_name);
            if earlier.is_some_and(|other| other != inner_name) {
                let outer = self.show(outer);
                let message = format!("`{outer}` is exported twice, with different meanings");
                return self.fail(spec, message);
            }
            if checked {
                self.index_export(inner, outer);
                self.check_defined(inner)?;
            }
        }
        Ok(())
    }

    fn check_defined(&mut self, name: Datum) -> Step<()> {
        let identifier = self.name(name)?;
        let environment = self.scope.environment;
        if self
            .resolve_top_level(self.symbol(identifier), environment)
            .binding()
            .is_some()
        {
            return Ok(());
        }
        let text = self.show(name);
        let bound = self.bound_symbols(environment);
        let mut error = Diagnostic::error(format!(
            "`{text}` is exported, but the library does not define it"
        ));
        error.hints.extend(suggest::did_you_mean(
            &text,
            bound.iter().map(|&name| self.tables.name(name)),
        ));
        if self.here().imports.is_empty() {
            error =
                error.hint("A library sees only what it imports; add `(import (scheme base))`.");
        }
        self.report(name, error)
    }
}
