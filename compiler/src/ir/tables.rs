//! The tables that IR nodes index: symbols, variables, places and literal objects.

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Const, Object, ObjectId};
use crate::source::Span;
use crate::types::{self, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);
entity_impl!(Symbol);

/// A local variable. Each is bound in exactly one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);
entity_impl!(Var);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);
entity_impl!(GlobalId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub u32);
entity_impl!(Place);

/// A top-level variable of a program or library.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Symbol,
    pub kind: GlobalKind,
    /// Code outside this compilation may assign it, so its value is never assumed.
    pub open: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GlobalKind {
    /// Set by a `Toplevel::Define`.
    User,
    /// Defined by the standard library, and initialized only if reached.
    Standard,
    /// Defined nowhere so far. The message is the error for reaching it, suggestions included.
    Unbound(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlaceInfo {
    /// `None` inside the standard library.
    pub span: Option<Span>,
    /// The nearest enclosing named procedure; in the standard library, the top-level one.
    pub procedure: Option<Symbol>,
    /// The call that was inlined to bring this code here.
    pub caller: Option<Place>,
}

impl PlaceInfo {
    /// Whether the standard library was entered here, so that `procedure` takes the blame for a
    /// failure further in. Calls within the library leave no caller when they are inlined.
    pub fn is_library_entry(self) -> bool {
        self.span.is_none() && self.caller.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// Names that libraries are known to offer to programs. A report names no other procedure of
    /// the standard library.
    pub public_names: FxHashSet<Symbol>,
    symbol_names: PrimaryMap<Symbol, Rc<str>>,
    symbols: FxHashMap<Rc<str>, Symbol>,
    var_names: PrimaryMap<Var, Symbol>,
    globals: PrimaryMap<GlobalId, Global>,
    place_infos: PrimaryMap<Place, PlaceInfo>,
    places: FxHashMap<PlaceInfo, Place>,
    objects: PrimaryMap<ObjectId, Object>,
}

impl Tables {
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(name) {
            return symbol;
        }
        let symbol = self.uninterned(name);
        self.symbols
            .insert(self.symbol_names[symbol].clone(), symbol);
        symbol
    }

    /// A symbol that is distinct from every other, whatever its name.
    pub fn uninterned(&mut self, name: &str) -> Symbol {
        self.symbol_names.push(name.into())
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.symbol_names[symbol]
    }

    pub fn new_var(&mut self, name: Symbol) -> Var {
        self.var_names.push(name)
    }

    pub fn var_name(&self, var: Var) -> Symbol {
        self.var_names[var]
    }

    pub fn new_global(&mut self, global: Global) -> GlobalId {
        self.globals.push(global)
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[id]
    }

    pub fn global_mut(&mut self, id: GlobalId) -> &mut Global {
        &mut self.globals[id]
    }

    pub fn new_place(&mut self, info: PlaceInfo) -> Place {
        *self
            .places
            .entry(info)
            .or_insert_with(|| self.place_infos.push(info))
    }

    pub fn place(&self, place: Place) -> PlaceInfo {
        self.place_infos[place]
    }

    pub fn new_object(&mut self, object: Object) -> Const {
        Const::Object(self.objects.push(object))
    }

    pub fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id]
    }

    /// Up to `limit` leading elements of a literal list, and what follows them.
    pub fn list_items(&self, mut list: Const, limit: usize) -> (Vec<Const>, Const) {
        let mut items = Vec::new();
        while items.len() < limit
            && let Some((item, rest)) = self.pair(list)
        {
            items.push(item);
            list = rest;
        }
        (items, list)
    }

    pub fn pair(&self, constant: Const) -> Option<(Const, Const)> {
        match constant {
            Const::Object(id) if let Object::Pair(car, cdr) = self.object(id) => Some((*car, *cdr)),
            _ => None,
        }
    }

    pub fn type_of(&self, constant: Const) -> Type {
        match constant {
            Const::Fixnum(_) => types::FIXNUM,
            Const::Flonum(_) => types::FLONUM,
            Const::Boolean(true) => types::TRUE,
            Const::Boolean(false) => types::FALSE,
            Const::Char(_) => types::CHAR,
            Const::Symbol(_) => types::SYMBOL,
            Const::Null => types::NULL,
            Const::Void => types::VOID,
            Const::Eof => types::EOF,
            Const::Unbound => types::UNBOUND,
            Const::Object(id) => match self.object(id) {
                Object::Pair(..) => types::CONSTANT_PAIR,
                Object::Vector(_) => types::CONSTANT_VECTOR,
                Object::String(_) => types::CONSTANT_STRING,
                Object::Bytevector(_) => types::CONSTANT_BYTEVECTOR,
                Object::Bignum { .. } => types::BIGNUM,
                Object::Ratnum(..) => types::RATNUM,
                Object::Compnum(..) => types::COMPNUM,
            },
        }
    }

    /// For tying the knot in circular literals.
    pub fn object_mut(&mut self, id: ObjectId) -> &mut Object {
        &mut self.objects[id]
    }
}
