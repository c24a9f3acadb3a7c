//! Copying data between an instance's heap and the compiler's tables.
//!
//! The data may be circular or a million deep, so each direction first gives an object a blank
//! counterpart and fills it in later, from a work list.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{self, Value, payload_of, tag, tagged};

use super::heap::{Heap, View};
use crate::ir::{Const, Object, ObjectId, Symbol, Tables};
use crate::platform::Halt;

/// The symbols that both sides know. The instance never collects them.
#[derive(Default)]
pub struct Symbols {
    values: FxHashMap<Symbol, Value>,
    symbols: FxHashMap<Value, Symbol>,
}

impl Symbols {
    pub fn value(
        &mut self,
        heap: &mut Heap,
        symbol: Symbol,
        name: &str,
        interned: bool,
    ) -> Result<Value, Halt> {
        if let Some(&value) = self.values.get(&symbol) {
            return Ok(value);
        }
        let value = heap.symbol(name, interned)?;
        heap.ask("pin_symbol", value)?;
        self.values.insert(symbol, value);
        if !interned {
            self.symbols.insert(value, symbol);
        }
        Ok(value)
    }

    fn symbol(
        &mut self,
        heap: &mut Heap,
        tables: &mut Tables,
        value: Value,
    ) -> Result<Symbol, Halt> {
        if let Some(&symbol) = self.symbols.get(&value) {
            return Ok(symbol);
        }
        let name = heap.symbol_name(value)?;
        let interned = heap.ask("symbol_is_interned", value)? != 0;
        let symbol = if interned {
            tables.intern(&name)
        } else {
            tables.uninterned(&name)
        };
        heap.ask("pin_symbol", value)?;
        self.values.insert(symbol, value);
        self.symbols.insert(value, symbol);
        Ok(symbol)
    }
}

/// A value that has been copied into the tables.
pub struct Imported {
    pub root: Const,
    /// The heap objects that the value is made of.
    pub originals: Vec<Value>,
    /// For each copy, its index in `originals`.
    pub indices: FxHashMap<Const, usize>,
    /// The uninterned symbols that stand for objects with no written form.
    pub opaque: Vec<Const>,
}

/// Heap objects, each with the object in the tables that it is a copy of.
pub type Copies = FxHashMap<Value, ObjectId>;

/// Copies `root` into the tables. A pair or vector that `export` made, and so is among `copies`,
/// overwrites the object that it came from and keeps that object's identity.
pub fn import(
    heap: &mut Heap,
    symbols: &mut Symbols,
    tables: &mut Tables,
    root: Value,
    copies: Copies,
) -> Result<Imported, Halt> {
    let imported = Imported {
        root: Const::Void,
        originals: Vec::new(),
        indices: FxHashMap::default(),
        opaque: Vec::new(),
    };
    let mut importer = Importer {
        heap,
        symbols,
        tables,
        imported,
        copies,
        seen: FxHashMap::default(),
        blanks: Vec::new(),
    };
    importer.imported.root = importer.constant(root)?;
    while let Some((id, view)) = importer.blanks.pop() {
        *importer.tables.object_mut(id) = importer.object(view)?;
    }
    Ok(importer.imported)
}

struct Importer<'a, 'b> {
    heap: &'a mut Heap<'b>,
    symbols: &'a mut Symbols,
    tables: &'a mut Tables,
    imported: Imported,
    copies: Copies,
    seen: FxHashMap<Value, Const>,
    blanks: Vec<(ObjectId, View)>,
}

impl Importer<'_, '_> {
    fn constant(&mut self, value: Value) -> Result<Const, Halt> {
        if let Some(&constant) = self.seen.get(&value) {
            return Ok(constant);
        }
        let copy = match self.heap.view(value) {
            View::Fixnum(number) => return Ok(Const::Fixnum(number)),
            View::Flonum(number) => return Ok(Const::flonum(number)),
            View::Boolean(truth) => return Ok(Const::Boolean(truth)),
            View::Char(character) => return Ok(Const::Char(character)),
            View::Null => return Ok(Const::Null),
            View::Void => return Ok(Const::Void),
            View::Eof => return Ok(Const::Eof),
            View::Symbol => {
                return self
                    .symbols
                    .symbol(self.heap, self.tables, value)
                    .map(Const::Symbol);
            }
            View::Opaque | View::Values(_) => {
                let name = if layout::tag_of(value) == tag::PROCEDURE {
                    "#<procedure>"
                } else {
                    "#<object>"
                };
                let stand_in = Const::Symbol(self.tables.uninterned(name));
                self.imported.opaque.push(stand_in);
                stand_in
            }
            view @ (View::Pair(..) | View::Vector(_))
                if let Some(&id) = self.copies.get(&value) =>
            {
                self.blanks.push((id, view));
                Const::Object(id)
            }
            view => {
                let blank = self.tables.new_object(Object::Vector(Vec::new()));
                if let Const::Object(id) = blank {
                    self.blanks.push((id, view));
                }
                blank
            }
        };
        self.seen.insert(value, copy);
        self.imported
            .indices
            .insert(copy, self.imported.originals.len());
        self.imported.originals.push(value);
        Ok(copy)
    }

    fn object(&mut self, view: View) -> Result<Object, Halt> {
        Ok(match view {
            View::Pair(car, cdr) => Object::Pair(self.constant(car)?, self.constant(cdr)?),
            View::Ratnum(above, below) => {
                Object::Ratnum(self.constant(above)?, self.constant(below)?)
            }
            View::Compnum(real, imaginary) => {
                Object::Compnum(self.constant(real)?, self.constant(imaginary)?)
            }
            View::Vector(items) => Object::Vector(
                items
                    .into_iter()
                    .map(|item| self.constant(item))
                    .collect::<Result<_, _>>()?,
            ),
            View::String(text) => Object::String(text),
            View::Bytevector(bytes) => Object::Bytevector(bytes),
            View::Bignum { negative, limbs } => Object::Bignum { negative, limbs },
            _ => unreachable!("only objects with a written form get a blank"),
        })
    }
}

/// A fresh, mutable copy of `root` in the heap.
pub fn export(
    heap: &mut Heap,
    symbols: &mut Symbols,
    tables: &mut Tables,
    root: Const,
) -> Result<(Value, Copies), Halt> {
    let mut exporter = Exporter {
        heap,
        symbols,
        tables,
        seen: FxHashMap::default(),
        blanks: Vec::new(),
    };
    let root = exporter.value(root)?;
    while let Some((address, fields)) = exporter.blanks.pop() {
        let values = fields
            .into_iter()
            .map(|field| exporter.value(field))
            .collect::<Result<Vec<_>, _>>()?;
        exporter.heap.fill(address, &values);
    }
    let copies = exporter.seen.into_iter().map(|(id, value)| (value, id));
    Ok((root, copies.collect()))
}

struct Exporter<'a, 'b> {
    heap: &'a mut Heap<'b>,
    symbols: &'a mut Symbols,
    tables: &'a mut Tables,
    seen: FxHashMap<ObjectId, Value>,
    /// The address of an object's first field, and what its fields are to be.
    blanks: Vec<(u32, Vec<Const>)>,
}

impl Exporter<'_, '_> {
    fn value(&mut self, constant: Const) -> Result<Value, Halt> {
        Ok(match constant {
            Const::Fixnum(number) => number,
            Const::Flonum(bits) => layout::flonum(f64::from_bits(bits)),
            Const::Boolean(truth) => layout::boolean(truth),
            Const::Char(character) => tagged(tag::CHAR, character.into()),
            Const::Null => layout::NULL,
            Const::Void | Const::Unbound => layout::VOID,
            Const::Eof => layout::EOF,
            Const::Symbol(symbol) => {
                let name = self.tables.name(symbol).to_owned();
                let interned = self.tables.intern(&name) == symbol;
                self.symbols.value(self.heap, symbol, &name, interned)?
            }
            Const::Object(id) if self.seen.contains_key(&id) => self.seen[&id],
            Const::Object(id) => {
                let value = self.object(id)?;
                self.seen.insert(id, value);
                value
            }
        })
    }

    fn object(&mut self, id: ObjectId) -> Result<Value, Halt> {
        let (tag, fields) = match self.tables.object(id) {
            Object::String(text) => return self.heap.string(text),
            Object::Bytevector(bytes) => return self.heap.bytevector(bytes),
            Object::Bignum { negative, limbs } => return self.heap.bignum(*negative, limbs),
            Object::Vector(items) => {
                let vector = self.heap.vector(&vec![0; items.len()])?;
                self.blanks.push((payload_of(vector) + 8, items.clone()));
                return Ok(vector);
            }
            &Object::Pair(car, cdr) => (tag::PAIR, vec![car, cdr]),
            &Object::Ratnum(above, below) => (tag::RATNUM, vec![above, below]),
            &Object::Compnum(real, imaginary) => (tag::COMPNUM, vec![real, imaginary]),
        };
        let blank = self.heap.two_words(tag, 0, 0)?;
        self.blanks.push((payload_of(blank), fields));
        Ok(blank)
    }
}
