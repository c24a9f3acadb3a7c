//! Record types, as constant vectors whose address is in each record's header.
//!
//! A plain type is `#(name slot ...)`. One that can be extended goes on after its slots:
//!
//! ```text
//! #(name slot ... field-count sealed? opaque? uid mutable? ... itself parent ... root)
//! ```
//!
//! The slots include the inherited ones, and the count and the flags are those of its own fields.
//! Counted from the end, a type has the same position in all its subtypes, so one comparison tests
//! for them all. `(schwa core records)` reads the same layout.

use super::{Const, Object, ObjectId, Symbol, Tables};

/// What an extensible type says of itself, beyond its slots.
#[derive(PartialEq, Eq)]
pub struct Lineage {
    pub parent: Option<ObjectId>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    pub uid: Option<Symbol>,
    /// One flag for each of its own fields.
    pub mutability: Vec<bool>,
}

impl Tables {
    pub fn new_extensible_type(
        &mut self,
        name: Symbol,
        slots: &[Symbol],
        lineage: &Lineage,
    ) -> ObjectId {
        let mut items = vec![Const::Symbol(name)];
        items.extend(slots.iter().copied().map(Const::Symbol));
        items.extend([
            Const::Fixnum(lineage.mutability.len() as i64),
            Const::Boolean(lineage.is_sealed),
            Const::Boolean(lineage.is_opaque),
            lineage.uid.map_or(Const::Boolean(false), Const::Symbol),
        ]);
        items.extend(lineage.mutability.iter().copied().map(Const::Boolean));
        let id = self.next_object();
        items.push(Const::Object(id));
        if let Some(parent) = lineage.parent {
            items.extend(self.ancestors(parent));
            self.extended_types.insert(parent);
        }
        self.new_object(Object::Vector(items));
        id
    }

    fn type_items(&self, record_type: ObjectId) -> &[Const] {
        match self.object(record_type) {
            Object::Vector(items) => items,
            _ => &[],
        }
    }

    /// The type itself and then its parents; nothing for a plain type.
    pub fn ancestors(&self, record_type: ObjectId) -> &[Const] {
        let items = self.type_items(record_type);
        let is_type = |item: &&Const| matches!(item, Const::Object(_));
        &items[items.len() - items.iter().rev().take_while(is_type).count()..]
    }

    pub fn is_extensible_type(&self, object: ObjectId) -> bool {
        self.ancestors(object).first() == Some(&Const::Object(object))
    }

    /// Every type is a subtype of itself.
    pub fn is_subtype(&self, record_type: ObjectId, other: ObjectId) -> bool {
        record_type == other || self.ancestors(record_type).contains(&Const::Object(other))
    }

    /// The type among this one and its parents that brought in the slot.
    pub fn slot_owner(&self, record_type: ObjectId, slot: u32) -> ObjectId {
        let has_slot = |id: &ObjectId| {
            let names = self.type_items(*id).get(..slot as usize + 2);
            names.is_some_and(|names| names.iter().all(|name| matches!(name, Const::Symbol(_))))
        };
        let from_root = self.ancestors(record_type).iter().rev();
        from_root
            .filter_map(|&ancestor| match ancestor {
                Const::Object(id) => Some(id),
                _ => None,
            })
            .find(has_slot)
            .unwrap_or(record_type)
    }
}
