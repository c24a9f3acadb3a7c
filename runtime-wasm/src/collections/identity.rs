//! Numbers that identify objects however they move, kept in a weak table.

use super::table::Table;
use crate::collector::{Marks, SWEEP_IDENTITIES};
use crate::hashing::hash_word;
use crate::heap::attempt;
use crate::memory::{FixedCell, Global};
use crate::protocol::{Equivalence, private};
use crate::value::{Value, ZERO, is_pointer, payload_of};

/// The table, or 0 before the first use.
// SAFETY: the cell is a root that only this uses.
const IDENTITIES: FixedCell<Value> = unsafe { FixedCell::at(private::IDENTITIES) };

static LAST_IDENTITY: Global<u32> = Global::new(0);

/// Below 2^31. It repeats only after that many objects have had one.
pub fn identity(object: Value) -> Option<u32> {
    if IDENTITIES.get() == ZERO {
        IDENTITIES.set(Table::new(Equivalence::Eq)?.into());
        SWEEP_IDENTITIES.set(sweep);
    }
    // SAFETY: the cell holds the table by now.
    let table = unsafe { Table::assume(IDENTITIES.get()) };
    let hash = table.hash_address(object);
    if let Some(entry) = table.find(hash, |key| key == object) {
        // SAFETY: the entry was just found.
        return Some(payload_of(unsafe { table.value(entry) }));
    }
    let identity = (LAST_IDENTITY.get() + 1) % (1 << 31);
    LAST_IDENTITY.set(identity);
    table.add(hash, object, identity.into())?;
    Some(identity)
}

fn sweep(marks: &Marks) {
    // SAFETY: the sweeper is set only once the cell holds the table.
    let table = unsafe { Table::assume(IDENTITIES.get()) };
    table.retain(|key| marks.survives(key));
}

/// A hash for `eq?` that never changes.
#[unsafe(no_mangle)]
extern "C" fn identity_hash(value: Value) -> Value {
    if is_pointer(value) {
        attempt(|| identity(value))
    } else {
        hash_word(value.bits()).into()
    }
}
