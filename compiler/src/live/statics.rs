//! What interpreted code needs at fixed addresses: texts, record types and marks.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{Value, header, tag, tagged};

use super::Live;
use crate::ir::{Const, Object, ObjectId, Tables};
use crate::link::Linked;
use crate::marshal::export::Exporter;
use crate::marshal::heap::Heap;
use crate::platform::Halt;

/// The room between the main module's data and the heap, which starts as zeros.
pub struct Statics {
    end: u32,
    limit: u32,
    texts: FxHashMap<String, u32>,
    record_types: FxHashMap<Value, ObjectId>,
}

impl Statics {
    pub fn new(main: &Linked) -> Statics {
        Statics {
            end: main.static_end.next_multiple_of(8),
            limit: main.static_limit,
            texts: FxHashMap::default(),
            record_types: FxHashMap::default(),
        }
    }

    pub fn end(&self) -> u32 {
        self.end
    }

    pub fn reserve(&mut self, bytes: u32) -> Result<u32, Halt> {
        let bytes = bytes.next_multiple_of(8);
        if bytes > self.limit - self.end {
            return Err(Halt(
                "there is no room for more code and variables in this instance".to_owned(),
            ));
        }
        self.end += bytes;
        Ok(self.end - bytes)
    }
}

impl Live {
    /// The address of a word that holds 0.
    pub fn new_mark(&mut self) -> Result<u32, Halt> {
        self.statics.reserve(8)
    }

    pub fn static_text(&mut self, heap: &mut Heap, text: &str) -> Result<u32, Halt> {
        if let Some(&address) = self.statics.texts.get(text) {
            return Ok(address);
        }
        let address = self.statics.reserve(4 + text.len() as u32)?;
        heap.set_half_word(address, text.len() as u32);
        heap.0.write(address + 4, text.as_bytes());
        self.statics.texts.insert(text.to_owned(), address);
        Ok(address)
    }

    /// A record's header holds the address of its type, which therefore cannot be in the heap.
    pub fn record_type(
        &mut self,
        heap: &mut Heap,
        tables: &mut Tables,
        id: ObjectId,
    ) -> Result<Value, Halt> {
        if let Some(&value) = self.backend.installed.literals.get(&Const::Object(id)) {
            self.statics.record_types.insert(value, id);
            return Ok(value);
        }
        tables.keep_constants();
        let Object::Vector(items) = tables.object(id).clone() else {
            unreachable!("a record type is a vector")
        };
        let address = self.statics.reserve(8 + 8 * items.len() as u32)?;
        let value = tagged(tag::CONSTANT_VECTOR, address);
        let mut words = vec![header::vector(items.len() as u32)];
        for item in items {
            words.push(match item {
                Const::Object(ancestor) if ancestor == id => value,
                Const::Object(ancestor) => self.record_type(heap, tables, ancestor)?,
                _ => Exporter::default().export(heap, &mut self.symbols, tables, item)?,
            });
        }
        heap.fill(address, &words);
        self.backend
            .installed
            .literals
            .insert(Const::Object(id), value);
        self.statics.record_types.insert(value, id);
        Ok(value)
    }

    pub fn record_type_at(&self, value: Value) -> Option<ObjectId> {
        self.statics.record_types.get(&value).copied()
    }
}
