//! Copies data from the compiler's tables into an instance's heap.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{self, Value, payload_of, tag, tag_of, tagged};

use super::heap::Heap;
use super::symbols::Symbols;
use crate::ir::{Const, Object, ObjectId, Tables};
use crate::platform::Halt;

/// Objects of the tables, each with its counterpart in the heap.
pub type Counterparts = FxHashMap<ObjectId, Value>;

/// By default its copies are mutable. No Scheme code may run while it is in use.
#[derive(Default)]
pub struct Exporter {
    pub counterparts: Counterparts,
    makes_constants: bool,
    /// The address of an object's first field, and what its fields are to be.
    blanks: Vec<(u32, Vec<Const>)>,
}

impl Exporter {
    /// Its copies are constant, and it makes none of what is in the heap already.
    pub fn of_literals(counterparts: Counterparts) -> Exporter {
        Exporter {
            counterparts,
            makes_constants: true,
            blanks: Vec::new(),
        }
    }

    pub fn export(
        &mut self,
        heap: &mut Heap,
        symbols: &mut Symbols,
        tables: &Tables,
        root: Const,
    ) -> Result<Value, Halt> {
        let root = self.value(heap, symbols, tables, root)?;
        while let Some((address, fields)) = self.blanks.pop() {
            let values = fields
                .into_iter()
                .map(|field| self.value(heap, symbols, tables, field));
            let values = values.collect::<Result<Vec<_>, _>>()?;
            heap.fill(address, &values);
        }
        Ok(root)
    }

    fn value(
        &mut self,
        heap: &mut Heap,
        symbols: &mut Symbols,
        tables: &Tables,
        constant: Const,
    ) -> Result<Value, Halt> {
        Ok(match constant {
            Const::Fixnum(number) => number,
            Const::Flonum(bits) => layout::flonum(f64::from_bits(bits)),
            Const::Boolean(truth) => layout::boolean(truth),
            Const::Char(character) => tagged(tag::CHAR, character.into()),
            Const::Null => layout::NULL,
            Const::Void => layout::VOID,
            Const::Unbound => layout::UNBOUND,
            Const::Eof => layout::EOF,
            Const::Symbol(symbol) => symbols.value(heap, tables, symbol)?,
            Const::Object(id) if let Some(&value) = self.counterparts.get(&id) => value,
            Const::Object(id) => {
                let value = self.object(heap, tables.object(id))?;
                self.counterparts.insert(id, value);
                value
            }
        })
    }

    fn object(&mut self, heap: &mut Heap, object: &Object) -> Result<Value, Halt> {
        let container = match *object {
            Object::Opaque(handle) => return heap.fetch(handle),
            Object::Bignum {
                negative,
                ref limbs,
            } => return heap.bignum(negative, limbs),
            Object::Ratnum(above, below) => {
                return self.two_words(heap, tag::RATNUM, [above, below]);
            }
            Object::Compnum(real, imaginary) => {
                return self.two_words(heap, tag::COMPNUM, [real, imaginary]);
            }
            Object::Pair(car, cdr) => self.two_words(heap, tag::PAIR, [car, cdr])?,
            Object::String(ref text) => heap.string(text)?,
            Object::NumericVector(tag, ref bytes) => return heap.raw(tag, bytes),
            Object::Bytevector(ref bytes) => heap.bytevector(bytes)?,
            Object::Vector(ref items) => {
                let vector = heap.vector(&vec![0; items.len()])?;
                self.blanks.push((payload_of(vector) + 8, items.clone()));
                vector
            }
        };
        Ok(tagged(
            tag_of(container) | u32::from(self.makes_constants),
            payload_of(container),
        ))
    }

    fn two_words(&mut self, heap: &mut Heap, tag: u32, fields: [Const; 2]) -> Result<Value, Halt> {
        let blank = heap.two_words(tag, 0, 0)?;
        self.blanks.push((payload_of(blank), fields.to_vec()));
        Ok(blank)
    }
}
