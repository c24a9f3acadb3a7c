//! The tables that IR nodes index: symbols, variables, places and literal objects.

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::Pool;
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

/// The standard procedures that make a tail call of one that they are given.
const TAIL_CALLERS: [&str; 14] = [
    "apply",
    "call-with-current-continuation",
    "call-with-values",
    "eval",
    "hash-table-ref",
    "call-with-input-string",
    "any",
    "every",
    "vector-any",
    "vector-every",
    "string-any",
    "string-every",
    "char-set-any",
    "char-set-every",
];

/// The sizes of the tables at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    symbols: usize,
    vars: usize,
    places: usize,
    objects: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// Names that libraries are known to offer to programs. A report names no other procedure of
    /// the standard library.
    pub public_names: FxHashSet<Symbol>,
    /// Variables of an interaction environment that start with the value of a standard one.
    pub stands_for: FxHashMap<GlobalId, GlobalId>,
    /// Calls that the interpreter has seen given a flonum.
    pub flonum_spans: FxHashSet<Span>,
    /// The record types that have a subtype.
    pub extended_types: FxHashSet<ObjectId>,
    /// What `release` must not go below.
    kept: Mark,
    symbol_names: Pool<Symbol, Rc<str>>,
    symbols: FxHashMap<Rc<str>, Symbol>,
    var_names: Pool<Var, Symbol>,
    globals: PrimaryMap<GlobalId, Global>,
    place_infos: Pool<Place, PlaceInfo>,
    places: FxHashMap<PlaceInfo, Place>,
    objects: Pool<ObjectId, Object>,
}

impl Tables {
    pub fn mark(&self) -> Mark {
        Mark {
            symbols: self.symbol_names.len(),
            vars: self.var_names.len(),
            places: self.place_infos.len(),
            objects: self.objects.len(),
        }
    }

    /// Forgets what was added since the mark, unless it has been kept, so that evaluating leaves
    /// nothing behind. Gives the handles of the opaque objects that go.
    pub fn release(&mut self, mark: Mark) -> Vec<u32> {
        for (symbol, name) in self
            .symbol_names
            .drain_from(mark.symbols.max(self.kept.symbols))
        {
            if self.symbols.get(&name) == Some(&symbol) {
                self.symbols.remove(&name);
            }
        }
        self.var_names
            .drain_from(mark.vars.max(self.kept.vars))
            .for_each(drop);
        for (_, info) in self
            .place_infos
            .drain_from(mark.places.max(self.kept.places))
        {
            self.places.remove(&info);
        }
        let objects = self.objects.drain_from(mark.objects.max(self.kept.objects));
        let handle = |(_, object)| match object {
            Object::Opaque(handle) => Some(handle),
            _ => None,
        };
        objects.filter_map(handle).collect()
    }

    /// These three say that something which lasts may refer to what the tables hold so far.
    pub fn keep_symbols(&mut self) {
        self.kept.symbols = self.symbol_names.len();
    }

    pub fn keep_constants(&mut self) {
        self.keep_symbols();
        self.kept.objects = self.objects.len();
    }

    pub fn keep_all(&mut self) {
        self.kept = self.mark();
    }

    pub fn is_kept(&self, symbol: Symbol) -> bool {
        (symbol.0 as usize) < self.kept.symbols
    }

    pub fn has_symbol(&self, symbol: Symbol) -> bool {
        (symbol.0 as usize) < self.symbol_names.len()
    }

    pub fn is_interned(&self, symbol: Symbol) -> bool {
        self.symbols.get(self.name(symbol)) == Some(&symbol)
    }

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

    pub fn temporary(&mut self, name: &str) -> Var {
        let name = self.intern(name);
        self.new_var(name)
    }

    pub fn var_name(&self, var: Var) -> Symbol {
        self.var_names[var]
    }

    pub fn new_global(&mut self, global: Global) -> GlobalId {
        self.keep_symbols();
        self.globals.push(global)
    }

    /// The standard variable that this is, or that it started as.
    pub fn standard_behind(&self, global: GlobalId) -> Option<GlobalId> {
        let is_standard = self.global(global).kind == GlobalKind::Standard;
        is_standard
            .then_some(global)
            .or_else(|| self.stands_for.get(&global).copied())
    }

    /// Whether it is, or started as, a standard procedure whose tail calls need not be proper.
    pub fn returns_to_its_caller(&self, global: GlobalId) -> bool {
        let name = |standard| self.name(self.global(standard).name);
        self.standard_behind(global)
            .is_some_and(|standard| !TAIL_CALLERS.contains(&name(standard)))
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

    /// Where code comes from, or for inlined code of the standard library, where its call was.
    pub fn source_of(&self, place: Place) -> Option<Span> {
        let caller = |info: &PlaceInfo| info.caller.map(|caller| self.place(caller));
        std::iter::successors(Some(self.place(place)), caller).find_map(|info| info.span)
    }

    pub fn has_seen_flonum(&self, place: Place) -> bool {
        self.source_of(place)
            .is_some_and(|span| self.flonum_spans.contains(&span))
    }

    pub fn new_object(&mut self, object: Object) -> Const {
        Const::Object(self.objects.push(object))
    }

    pub fn next_object(&self) -> ObjectId {
        ObjectId(self.objects.len() as u32)
    }

    pub fn new_integer(&mut self, integer: i128) -> Const {
        if let Ok(small) = i64::try_from(integer)
            && schwa_runtime::layout::is_fixnum(small)
        {
            return Const::Fixnum(small);
        }
        let magnitude = integer.unsigned_abs();
        let mut limbs = vec![magnitude as u64];
        limbs.extend(Some((magnitude >> 64) as u64).filter(|&high| high != 0));
        self.new_object(Object::Bignum {
            negative: integer < 0,
            limbs,
        })
    }

    /// The value of an exact integer, if it fits.
    pub fn integer(&self, constant: Const) -> Option<i128> {
        match constant {
            Const::Fixnum(number) => Some(number.into()),
            Const::Object(id) if let Object::Bignum { negative, limbs } = self.object(id) => {
                let append =
                    |upper: i128, &limb| Some(upper.checked_mul(1 << 64)? | i128::from(limb));
                let magnitude = limbs.iter().rev().try_fold(0, append)?;
                Some(if *negative { -magnitude } else { magnitude })
            }
            _ => None,
        }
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
                Object::NumericVector(..) => types::NUMERIC_VECTOR,
                Object::Bignum { .. } => types::BIGNUM,
                Object::Ratnum(..) => types::RATNUM,
                Object::Compnum(..) => types::COMPNUM,
                Object::Opaque(_) => types::ANY,
            },
        }
    }

    /// For tying the knot in circular literals.
    pub fn object_mut(&mut self, id: ObjectId) -> &mut Object {
        &mut self.objects[id]
    }
}
