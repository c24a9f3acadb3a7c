//! What names mean: bindings, local scopes and top-level namespaces.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::imports::ImportSet;
use super::keywords::Keyword;
use super::local_syntax::SpliceId;
use super::wraps::Time;
use super::{Environment, Expander};
use crate::ir::{GlobalId, Symbol, Var};
use crate::syntax::{Datum, Identifier, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    Variable(Variable),
    /// A row of the primitive table.
    Primitive(u32),
    Keyword(Keyword),
    Macro(u32),
    /// A variable of a `syntax-case` pattern.
    Pattern(u32),
    /// The name of an R6RS record type.
    RecordName(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(Var),
    Global(GlobalId),
}

/// A place in the source, as far as names go. A macro is only ever used inside the scope that
/// defines it, so a depth is enough to say which local bindings its definition could see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope {
    pub environment: Environment,
    pub depth: u32,
    /// The innermost splicing `let-syntax`.
    pub splice: Option<SpliceId>,
}

impl Scope {
    pub fn top(environment: Environment) -> Scope {
        Scope {
            environment,
            depth: 0,
            splice: None,
        }
    }
}

/// The local bindings in force: a stack for each identifier, so look-up ignores how deep scopes nest.
#[derive(Default)]
pub struct Locals {
    innermost: FxHashMap<Identifier, u32>,
    entries: Vec<Local>,
    /// When the latest scope of each depth from 1 on was opened.
    opened: Vec<Time>,
    /// Syntax parameters, each with the macro that it stands for. The innermost is last.
    pub parameters: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub struct Local {
    pub binding: Binding,
    pub depth: u32,
    /// The occurrence that binds it.
    pub name: Datum,
    pub identifier: Identifier,
    shadowed: Option<u32>,
}

impl Locals {
    pub fn open(&mut self, depth: u32, now: Time) {
        self.opened.resize(depth as usize - 1, now);
        self.opened.push(now);
    }

    /// When the present scope of this depth was opened.
    pub fn opening(&self, depth: u32) -> Time {
        let index = (depth as usize).checked_sub(1);
        index
            .and_then(|index| self.opened.get(index))
            .copied()
            .unwrap_or(0)
    }

    /// How many of the scopes down to `depth` were open already at that time.
    pub fn depth_at(&self, time: Time, depth: u32) -> u32 {
        let open = &self.opened[..self.opened.len().min(depth as usize)];
        open.partition_point(|&opened| opened <= time) as u32
    }

    pub fn find(&self, identifier: Identifier, depth: u32) -> Option<&Local> {
        let entry = |index: u32| &self.entries[index as usize];
        let innermost = self.innermost.get(&identifier).copied().map(entry);
        std::iter::successors(innermost, |local| local.shadowed.map(entry))
            .find(|local| local.depth <= depth)
    }

    pub fn push(&mut self, identifier: Identifier, name: Datum, binding: Binding, depth: u32) {
        let shadowed = self.innermost.insert(identifier, self.entries.len() as u32);
        self.entries.push(Local {
            binding,
            depth,
            name,
            identifier,
            shadowed,
        });
    }

    pub fn pop_deeper_than(&mut self, depth: u32) {
        while let Some(local) = self.entries.pop_if(|local| local.depth > depth) {
            match local.shadowed {
                Some(index) => self.innermost.insert(local.identifier, index),
                None => self.innermost.remove(&local.identifier),
            };
        }
    }

    /// The innermost is last.
    pub fn all(&self) -> &[Local] {
        &self.entries
    }

    pub fn innermost_first(&self) -> impl Iterator<Item = Identifier> {
        self.entries.iter().rev().map(|local| local.identifier)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Standard,
    Library,
    /// Sees only what it imports.
    Program,
    /// Sees the prelude, and may assign its names.
    Script,
    /// A script that later input adds to.
    Interactive,
}

/// The meanings that a top level has given a name, each with the position of its definition.
pub type History = Vec<(u32, Binding)>;

/// A top level.
pub struct Namespace {
    pub role: Role,
    /// A library's, as R6RS has it.
    pub version: Vec<i64>,
    /// Code that is compiled later may use and assign its variables.
    pub open: bool,
    pub definitions: FxHashMap<Identifier, History>,
    /// How many definitions and expressions it has had.
    pub count: u32,
    /// Which of them is being expanded; `u32::MAX` sees them all.
    pub position: u32,
    /// In order of precedence.
    pub imports: Vec<Rc<ImportSet>>,
    /// Those that `environment` made it with.
    pub first_imports: Vec<Rc<ImportSet>>,
    pub imported: FxHashMap<Symbol, Binding>,
    /// Variables that code refers to though nothing here defines them. A later definition takes them over.
    pub awaited: FxHashMap<Symbol, GlobalId>,
    /// From the outer name to the inner one.
    pub exports: FxHashMap<Symbol, Symbol>,
    pub re_exports: Vec<Rc<ImportSet>>,
    /// The declarations of a standard library whose definitions have not been listed yet.
    pub unlisted: Vec<Span>,
}

impl Namespace {
    pub fn new(role: Role) -> Namespace {
        Namespace {
            role,
            version: Vec::new(),
            open: false,
            definitions: FxHashMap::default(),
            count: 0,
            position: u32::MAX,
            imports: Vec::new(),
            first_imports: Vec::new(),
            imported: FxHashMap::default(),
            awaited: FxHashMap::default(),
            exports: FxHashMap::default(),
            re_exports: Vec::new(),
            unlisted: Vec::new(),
        }
    }

    pub fn next_position(&mut self) -> u32 {
        self.count += 1;
        self.count
    }
}

impl Binding {
    pub fn global(self) -> Option<GlobalId> {
        match self {
            Binding::Variable(Variable::Global(global)) => Some(global),
            _ => None,
        }
    }

    pub fn is_syntax(self) -> bool {
        matches!(
            self,
            Binding::Keyword(_) | Binding::Macro(_) | Binding::RecordName(_)
        )
    }
}

impl From<GlobalId> for Binding {
    fn from(global: GlobalId) -> Binding {
        Binding::Variable(Variable::Global(global))
    }
}

impl From<Var> for Binding {
    fn from(var: Var) -> Binding {
        Binding::Variable(Variable::Local(var))
    }
}

impl Expander {
    pub(super) fn new_namespace(&mut self, role: Role) -> Environment {
        self.namespaces.push(Namespace::new(role));
        Environment(self.namespaces.len() as u32 - 1)
    }

    /// Whether anything has been defined, imported or awaited there since its first imports.
    pub fn has_changed(&self, environment: Environment) -> bool {
        let namespace = self.namespace(environment);
        !namespace.definitions.is_empty()
            || !namespace.awaited.is_empty()
            || namespace.imports.len() != namespace.first_imports.len()
            || self
                .provisional
                .iter()
                .any(|definition| definition.environment == environment)
    }

    /// An environment like this one as `environment` made it.
    pub fn unchanged_copy(&mut self, environment: Environment) -> Environment {
        let imports = self.namespace(environment).first_imports.clone();
        let copy = self.new_namespace(Role::Program);
        self.namespace_mut(copy).imports = imports.clone();
        self.namespace_mut(copy).first_imports = imports;
        copy
    }

    /// Gives up an environment that has just been made, if the other has the same imports.
    pub fn discard_duplicate(&mut self, new: Environment, other: Environment) -> bool {
        let is_duplicate = self.namespace(new).first_imports == self.namespace(other).first_imports;
        if is_duplicate && new.0 as usize + 1 == self.namespaces.len() {
            self.namespaces.pop();
        }
        is_duplicate
    }

    pub(super) fn namespace(&self, environment: Environment) -> &Namespace {
        &self.namespaces[environment.0 as usize]
    }

    pub(super) fn namespace_mut(&mut self, environment: Environment) -> &mut Namespace {
        &mut self.namespaces[environment.0 as usize]
    }

    /// The symbol that an identifier was first written as.
    pub(super) fn symbol(&self, identifier: Identifier) -> Symbol {
        identifier.name()
    }

    pub(super) fn symbol_of(&self, datum: Datum) -> Option<Symbol> {
        self.data
            .identifier(datum)
            .map(|identifier| self.symbol(identifier))
    }
}
