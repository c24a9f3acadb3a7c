//! The standard library, which is read as late as possible.
//!
//! A library's imports and exports are read when a search for a name reaches it, its definitions
//! are listed when the search ends there, and each is read and expanded when the optimizer asks.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Initializer, Item};
use super::keywords::Keyword;
use super::library_names::LibraryName;
use super::macros::Transformer;
use super::pass::{Failed, Pass, Step};
use super::scope::{Binding, Role, Scope, Variable};
use super::warnings::Arity;
use super::{Environment, Expander, NoHost};
use crate::diagnostic::Diagnostic;
use crate::ir::{Clause, Const, Expr, Global, GlobalId, GlobalKind, Object, Symbol};
use crate::primitives::{self, Prim, inline::FAIL};
use crate::syntax::{Datum, FileId, Kind, Reader, Site, Span, outline};

/// Sorted by path.
static EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

#[derive(Default)]
pub struct Standard {
    libraries: FxHashMap<LibraryName, Option<Environment>>,
    definitions: FxHashMap<GlobalId, (Environment, Definition)>,
    /// Each row of the primitive table, with the variable that holds it as a procedure.
    primitives: Vec<(Prim, Option<GlobalId>)>,
    /// The exports that are being traced to their definitions.
    pub searching: Vec<(Environment, Symbol)>,
    /// Mistakes in the library, which a test keeps out of the embedded one.
    faults: Vec<Diagnostic>,
}

#[derive(Clone)]
enum Definition {
    Unread(Span),
    Read(Item),
    Primitive(Prim),
}

impl Expander {
    pub(super) fn standard_paths(&self) -> Vec<&str> {
        match &self.options.standard_library {
            Some(files) => files.iter().map(|(path, _)| path.as_str()).collect(),
            None => EMBEDDED.iter().map(|&(path, _)| path).collect(),
        }
    }

    fn standard_text(&self, path: &str) -> Option<Cow<'static, str>> {
        match &self.options.standard_library {
            Some(files) => files
                .iter()
                .find(|(other, _)| other == path)
                .map(|(_, text)| text.clone().into()),
            None => Some(
                EMBEDDED[EMBEDDED
                    .binary_search_by_key(&path, |&(path, _)| path)
                    .ok()?]
                .1
                .into(),
            ),
        }
    }

    pub(super) fn has_standard_file(&self, path: &str) -> bool {
        self.standard_text(path).is_some()
    }

    pub(super) fn standard_file(&mut self, path: &str) -> Option<FileId> {
        let text = self.standard_text(path)?;
        Some(self.sources.add(path, text))
    }

    fn standard_libraries(&self) -> Vec<LibraryName> {
        let stems = self
            .standard_paths()
            .into_iter()
            .filter_map(|path| path.strip_suffix(".sld"));
        let mut names: Vec<_> = stems
            .map(|stem| LibraryName(stem.split('/').map(str::to_owned).collect()))
            .collect();
        // R7RS first, and the SRFIs by number.
        names.sort_by_key(|name| {
            (
                name.0[0] != "scheme",
                name.0[0] != "srfi",
                name.0.last().and_then(|last| last.parse::<u32>().ok()),
                name.clone(),
            )
        });
        names
    }

    pub(super) fn public_libraries(&self) -> Vec<LibraryName> {
        self.standard_libraries()
            .into_iter()
            .filter(|name| !name.is_internal())
            .collect()
    }

    /// The primitive that a standard variable holds as a procedure.
    pub fn primitive_of(&self, global: GlobalId) -> Option<Prim> {
        match self.standard.definitions.get(&global)? {
            (_, Definition::Primitive(primitive)) => Some(primitive),
            _ => None,
        }
    }

    pub(super) fn primitive(&self, index: u32) -> Prim {
        self.standard.primitives[index as usize].0
    }
}

impl Pass<'_> {
    /// Works in a standard library, apart from whatever is being expanded.
    fn in_library<T>(
        &mut self,
        library: Environment,
        work: impl FnOnce(&mut Pass) -> Step<T>,
    ) -> Option<T> {
        let mut host = NoHost;
        let mut pass = Pass::new(self.expander, self.tables, &mut host);
        pass.scope.environment = library;
        let result = work(&mut pass).ok();
        let faults = std::mem::take(&mut pass.diagnostics);
        self.keep_data();
        let result = result.filter(|_| faults.is_empty());
        self.standard.faults.extend(faults);
        result
    }

    fn read_at(&mut self, span: Span) -> Step<Datum> {
        let source = self.sources.share(span.file);
        match Reader::new(
            &source.text,
            span.file,
            span.start,
            &mut self.expander.data,
            self.tables,
        )
        .read()
        {
            Ok(datum) => datum.ok_or(Failed),
            Err(error) => self.unreadable(error),
        }
    }

    fn inner_lists(&mut self, form: Span) -> Step<Vec<Span>> {
        match outline::inner_lists(self.sources.text(form.file), form.file, form.start) {
            Some(lists) => Ok(lists),
            // The reader will say what is wrong.
            None => self.read_at(form).map(|_| Vec::new()),
        }
    }

    pub fn standard_library(&mut self, name: &LibraryName) -> Option<Environment> {
        if let Some(&library) = self.standard.libraries.get(name) {
            return library;
        }
        let file = self.standard_file(&name.path());
        let built_in = name.is_internal() && name.depth() == 1 && name.0[1] != "core";
        let library = (file.is_some() || built_in).then(|| self.new_namespace(Role::Standard));
        self.standard.libraries.insert(name.clone(), library);
        self.namespace_mut(library?).version = name.standard_version();
        self.in_library(library?, |pass| match file {
            Some(file) => pass.read_header(file, false),
            None => {
                pass.define_built_ins(name.0[1] == "keywords");
                Ok(())
            }
        });
        library
    }

    fn define_built_ins(&mut self, keywords: bool) {
        let bindings: Vec<(&str, Binding)> = if keywords {
            Keyword::ALL
                .iter()
                .map(|&keyword| (keyword.name(), Binding::Keyword(keyword)))
                .collect()
        } else {
            self.standard.primitives = primitives::all()
                .map(|primitive| (primitive, None))
                .collect();
            primitives::all()
                .zip(0..)
                .map(|(primitive, index)| (primitive.name, Binding::Primitive(index)))
                .collect()
        };
        for (name, binding) in bindings {
            let name = self.tables.intern(name);
            self.define_top_level(name.into(), binding);
            self.here_mut().exports.insert(name, name);
        }
    }

    /// An identifier that means the keyword wherever it is put.
    pub fn keyword_datum(&mut self, keyword: Keyword, at: Datum) -> Datum {
        self.standard_datum(&["schwa", "keywords"], keyword.name(), at)
    }

    /// An identifier that means what a standard library does by the name, wherever it is put.
    pub fn standard_datum(&mut self, library: &[&str], name: &str, at: Datum) -> Datum {
        let environment = self
            .standard_library(&LibraryName::new(library))
            .unwrap_or(Environment(0));
        let name = self.tables.intern(name);
        let alias = self.alias(name.into(), Scope::top(environment));
        let site = self.data.site(at);
        self.data.add(Kind::Identifier(alias), site)
    }

    /// With `checking`, it changes nothing but reports every import and export that is missing.
    fn read_header(&mut self, file: FileId, checking: bool) -> Step<()> {
        for span in self
            .inner_lists(Span {
                file,
                start: 0,
                end: 0,
            })?
            .into_iter()
            .skip(1)
        {
            let (exports, re_exports) =
                match outline::leading_symbols(self.sources.text(file), span)[0] {
                    "export" => (true, false),
                    "import" => (false, false),
                    "re-export" => (false, true),
                    _ if checking => continue,
                    _ => {
                        self.here_mut().unlisted.push(span);
                        continue;
                    }
                };
            let declaration = self.read_at(span)?;
            for operand in self.data.split(declaration).0.into_iter().skip(1) {
                if exports {
                    _ = self.add_export(operand, checking);
                } else if let Ok(set) = self.import_set(operand, checking).map(Rc::new)
                    && !checking
                {
                    self.here_mut()
                        .re_exports
                        .extend(re_exports.then(|| set.clone()));
                    self.here_mut().imports.push(set);
                }
                self.aborted = false;
            }
        }
        Ok(())
    }

    /// Binds the names that a library defines. Plain definitions are recognized from their first
    /// words; they come first, so that a library which imports this one back can see them.
    pub fn list_definitions(&mut self, library: Environment) {
        let declarations = std::mem::take(&mut self.namespace_mut(library).unlisted);
        let searching = std::mem::take(&mut self.standard.searching);
        self.in_library(library, |pass| {
            let mut others = Vec::new();
            for declaration in declarations {
                if outline::leading_symbols(pass.sources.text(declaration.file), declaration)[0]
                    == "begin"
                {
                    others.extend(
                        pass.inner_lists(declaration)?
                            .into_iter()
                            .filter(|&form| !pass.list_plain(form)),
                    );
                } else {
                    others.push(declaration);
                }
            }
            let forms = others
                .into_iter()
                .map(|form| pass.read_at(form))
                .collect::<Step<Vec<_>>>()?;
            let forms = pass.data.list(&forms, Datum::NULL, Site::default());
            for item in pass.scan(forms) {
                match item.variable {
                    Some(Variable::Global(global)) => {
                        pass.add_definition(global, pass.span(item.form), Definition::Read(item))
                    }
                    _ => {
                        _ = pass
                            .fail::<()>(item.form, "a standard library may hold only definitions")
                    }
                }
            }
            Ok(())
        });
        self.standard.searching = searching;
    }

    fn list_plain(&mut self, form: Span) -> bool {
        let source = self.sources.share(form.file);
        let [keyword, name, transformer] = outline::leading_symbols(&source.text, form);
        let symbol = self.tables.intern(name);
        let binding = match keyword {
            _ if name.is_empty() => return false,
            "define-syntax" if transformer == "syntax-rules" => {
                self.new_macro(Transformer::Unread(form), self.scope)
            }
            "define" | "define-mutable" => {
                let global = self.own_global(symbol.into());
                self.tables.global_mut(global).open = keyword == "define-mutable";
                self.add_definition(global, form, Definition::Unread(form));
                global.into()
            }
            _ => return false,
        };
        self.define_top_level(symbol.into(), binding);
        self.index_standard(binding, form);
        true
    }

    fn add_definition(&mut self, global: GlobalId, span: Span, definition: Definition) {
        let library = self.scope.environment;
        if self
            .standard
            .definitions
            .insert(global, (library, definition))
            .is_some()
        {
            self.diagnostics
                .push(Diagnostic::error("this name is defined twice").at(span));
        }
    }

    /// Whether the macro is now ready for use.
    pub fn read_standard_macro(&mut self, index: u32) -> bool {
        let entry = &self.macros[index as usize];
        let Transformer::Unread(span) = entry.transformer else {
            return true;
        };
        let transformer = self.in_library(entry.scope.environment, |pass| {
            let form = pass.read_at(span)?;
            let [_, spec] = pass.exact_operands(form, Keyword::DefineSyntax)?;
            pass.syntax_rules(spec)
        });
        let is_ready = transformer.is_some();
        self.macros[index as usize].transformer = transformer.unwrap_or(Transformer::Broken);
        is_ready
    }

    fn read_definition(&mut self, global: GlobalId) -> Option<(Environment, Definition)> {
        let (library, definition) = self.standard.definitions.get(&global)?.clone();
        let Definition::Unread(span) = definition else {
            return Some((library, definition));
        };
        let item = self.in_library(library, |pass| {
            let form = pass.read_at(span)?;
            let (_, value) = pass.definition_parts(form, Keyword::Define)?;
            Ok(Item {
                variable: Some(Variable::Global(global)),
                value,
                form,
                position: 0,
                splice: None,
            })
        })?;
        self.standard
            .definitions
            .insert(global, (library, Definition::Read(item.clone())));
        Some((library, Definition::Read(item)))
    }

    pub fn standard_definition(&mut self, global: GlobalId) -> Expr {
        let name = self.tables.global(global).name;
        self.context.procedure = Some(name);
        let value = match self.read_definition(global) {
            Some((_, Definition::Primitive(primitive))) => {
                Some(self.eta_expansion(primitive, name))
            }
            Some((library, Definition::Read(item))) => {
                Some(self.within(library, |pass| pass.item_value(&item)))
                    .filter(|_| self.diagnostics.is_empty())
            }
            _ => None,
        };
        value.unwrap_or_else(|| {
            let message =
                Object::String("its definition in the standard library has an error".to_owned());
            let operands = vec![
                Expr::Const(Const::Symbol(name)),
                Expr::Const(self.tables.new_object(message)),
            ];
            self.apply_primitive(&FAIL, operands, Datum::NULL)
        })
    }

    /// A variadic primitive is only for use in operator position.
    fn eta_expansion(&mut self, primitive: Prim, name: Symbol) -> Expr {
        let params: Vec<_> = primitive
            .params
            .iter()
            .map(|_| self.tables.temporary("argument"))
            .collect();
        let body = self.apply_primitive(
            primitive,
            params.iter().copied().map(Expr::Local).collect(),
            Datum::NULL,
        );
        self.simple_procedure(
            Some(name),
            Clause {
                params,
                rest: None,
                body,
            },
            Datum::NULL,
        )
    }

    pub fn procedure_of(&mut self, primitive: Prim) -> GlobalId {
        self.standard_library(&LibraryName::new(&["schwa", "primitives"]));
        let is_row = |&(row, _): &(Prim, _)| std::ptr::eq(row, primitive);
        let index = self.standard.primitives.iter().position(is_row);
        self.primitive_global(index.expect("every primitive has a row") as u32)
    }

    pub fn primitive_global(&mut self, index: u32) -> GlobalId {
        let (primitive, global) = self.standard.primitives[index as usize];
        global.unwrap_or_else(|| {
            let name = self.tables.intern(primitive.public_name());
            let global = self.tables.new_global(Global {
                name,
                kind: GlobalKind::Standard,
                open: false,
            });
            self.standard.primitives[index as usize].1 = Some(global);
            self.standard
                .definitions
                .insert(global, (Environment(0), Definition::Primitive(primitive)));
            global
        })
    }

    pub fn standard_variable(&mut self, library: &[&str], name: &str) -> Option<GlobalId> {
        let library = self.standard_library(&LibraryName::new(library))?;
        let name = self.tables.intern(name);
        let binding = self.exported(library, name)?;
        Binding::Variable(self.as_variable(binding)?).global()
    }

    /// What the variable is another name for, if it is defined as `(define name other)`.
    pub fn standard_original(&mut self, global: GlobalId) -> Option<Binding> {
        let (library, Definition::Read(item)) = self.read_definition(global)? else {
            return None;
        };
        let Initializer::Expression(value) = item.value else {
            return None;
        };
        let name = self.symbol_of(value)?;
        self.resolve_top_level(name, library).binding()
    }

    /// The argument counts of a standard procedure, if its definition shows them unexpanded.
    pub fn standard_arity(&mut self, global: GlobalId) -> Option<Arity> {
        let value = match self.read_definition(global)?.1 {
            Definition::Primitive(primitive) => {
                return Some(vec![(primitive.params.len(), primitive.variadic)]);
            }
            Definition::Read(item) => item.value,
            Definition::Unread(_) => return None,
        };
        let parameter_lists = match value {
            Initializer::Record(_, procedure) => {
                return Some(vec![(procedure.parameter_count(), false)]);
            }
            Initializer::Procedure { formals, .. } => vec![formals],
            Initializer::Expression(form) => {
                let operands = self.data.iter(form).skip(1);
                match self.head_name(form)? {
                    "lambda" => operands.take(1).collect(),
                    "case-lambda" => operands
                        .filter_map(|clause| Some(self.data.pair(clause)?.0))
                        .collect(),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let count = |formals| {
            (
                self.data.iter(formals).count(),
                self.data.length(formals).is_none(),
            )
        };
        Some(parameter_lists.into_iter().map(count).collect())
    }

    pub fn public_exports(&mut self) -> Vec<(LibraryName, Vec<Symbol>)> {
        let names = self.public_libraries();
        let exports = |name: LibraryName| {
            let library = self.standard_library(&name)?;
            Some((name, self.exported_symbols(library)))
        };
        names.into_iter().filter_map(exports).collect()
    }

    /// What the libraries of the first release export. Reading every library would slow each start.
    pub fn first_exports(&mut self) -> Vec<Symbol> {
        let mut names = self.public_libraries();
        names.retain(|name| name.is_reserved() && name.0 != super::own_names::PRELUDE);
        let exports = |name: &LibraryName| {
            let library = self.standard_library(name)?;
            Some(self.exported_symbols(library))
        };
        names.iter().filter_map(exports).flatten().collect()
    }

    pub fn check_standard_library(&mut self) -> Vec<Diagnostic> {
        for name in self.standard_libraries() {
            let (Some(library), Some(file)) = (
                self.standard_library(&name),
                self.standard_file(&name.path()),
            ) else {
                continue;
            };
            self.list_definitions(library);
            self.in_library(library, |pass| pass.read_header(file, true));
            self.check_imports_agree(library, &name);
        }
        for index in 0..self.macros.len() {
            self.read_standard_macro(index as u32);
        }
        let mut globals: Vec<GlobalId> = self.standard.definitions.keys().copied().collect();
        globals.sort();
        for global in globals {
            let mut host = NoHost;
            let mut pass = Pass::new(self.expander, self.tables, &mut host);
            pass.standard_definition(global);
            let faults = pass.final_diagnostics();
            self.standard.faults.extend(faults);
        }
        std::mem::take(&mut self.standard.faults)
    }

    fn check_imports_agree(&mut self, library: Environment, name: &LibraryName) {
        for set in self.namespace(library).imports.clone() {
            for symbol in self.imported_symbols(&set) {
                let is_shadowed = self
                    .namespace(library)
                    .definitions
                    .contains_key(&symbol.into());
                if !is_shadowed
                    && self
                        .through(&set, symbol)
                        .is_some_and(|own| Some(own) != self.imported(symbol, library))
                {
                    let message = format!(
                        "{name} imports `{}` from {} and from elsewhere",
                        self.tables.name(symbol),
                        set.name
                    );
                    self.standard.faults.push(Diagnostic::error(message));
                }
            }
        }
    }
}
