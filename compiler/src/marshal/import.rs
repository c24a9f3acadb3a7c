//! Copies data from an instance's heap into the compiler's tables.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{NULL, Value, tag, tag_of};

use super::heap::{Heap, View};
use super::symbols::Symbols;
use crate::ir::{Const, Object, ObjectId, Tables};
use crate::platform::Halt;

/// A value that has been copied into the tables.
pub struct Imported {
    pub root: Const,
    /// The heap object behind each copy.
    pub originals: Vec<(ObjectId, Value)>,
    /// The opaque objects that stand for quoted data.
    pub withheld: Vec<Const>,
}

pub struct Importer<'a, 'h> {
    heap: &'a mut Heap<'h>,
    symbols: &'a mut Symbols,
    tables: &'a mut Tables,
    /// A pair or vector among these overwrites the object that it was exported from, and so keeps
    /// that object's identity.
    pub exported: FxHashMap<Value, ObjectId>,
    /// Whether to leave the list or vector in a `(quote datum)` where it is.
    pub withholds_quoted: bool,
    imported: Imported,
    seen: FxHashMap<Value, Const>,
    blanks: Vec<(ObjectId, View)>,
}

impl<'a, 'h> Importer<'a, 'h> {
    pub fn new(heap: &'a mut Heap<'h>, symbols: &'a mut Symbols, tables: &'a mut Tables) -> Self {
        let imported = Imported {
            root: Const::Void,
            originals: Vec::new(),
            withheld: Vec::new(),
        };
        Importer {
            heap,
            symbols,
            tables,
            exported: FxHashMap::default(),
            withholds_quoted: false,
            imported,
            seen: FxHashMap::default(),
            blanks: Vec::new(),
        }
    }

    pub fn import(mut self, root: Value) -> Result<Imported, Halt> {
        self.imported.root = self.constant(root)?;
        while let Some((id, view)) = self.blanks.pop() {
            *self.tables.object_mut(id) = self.object(view)?;
        }
        Ok(self.imported)
    }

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
            View::Opaque if let Some((tag, bytes)) = self.heap.numeric_vector(value) => {
                self.copy_of(value, Object::NumericVector(tag, bytes))
            }
            View::Opaque | View::Values(_) => self.opaque(value)?,
            view @ (View::Pair(..) | View::Vector(_))
                if let Some(&id) = self.exported.get(&value) =>
            {
                self.blanks.push((id, view));
                Const::Object(id)
            }
            view => {
                let blank = self.copy_of(value, Object::Vector(Vec::new()));
                if let Const::Object(id) = blank {
                    self.blanks.push((id, view));
                }
                blank
            }
        };
        self.seen.insert(value, copy);
        Ok(copy)
    }

    fn copy_of(&mut self, original: Value, object: Object) -> Const {
        let copy = self.tables.new_object(object);
        if let Const::Object(id) = copy {
            self.imported.originals.push((id, original));
        }
        copy
    }

    fn opaque(&mut self, value: Value) -> Result<Const, Halt> {
        let handle = self.heap.hold(value)?;
        Ok(self.tables.new_object(Object::Opaque(handle)))
    }

    fn object(&mut self, view: View) -> Result<Object, Halt> {
        Ok(match view {
            View::Pair(car, cdr) => self.pair(car, cdr)?,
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

    fn pair(&mut self, car: Value, cdr: Value) -> Result<Object, Halt> {
        let car = self.constant(car)?;
        if self.withholds_quoted
            && matches!(car, Const::Symbol(name) if self.tables.name(name) == "quote")
            && let View::Pair(datum, NULL) = self.heap.view(cdr)
            && (tag::PAIR..=tag::CONSTANT_VECTOR).contains(&tag_of(datum))
        {
            let datum = self.opaque(datum)?;
            self.imported.withheld.push(datum);
            let operands = self.tables.new_object(Object::Pair(datum, Const::Null));
            return Ok(Object::Pair(car, operands));
        }
        Ok(Object::Pair(car, self.constant(cdr)?))
    }
}
