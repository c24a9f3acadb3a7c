//! Numbers that identify objects however they move, kept in a weak table.

use super::mark::{Marks, SWEEP_IDENTITIES};
use super::memory::{Global, load, store};
use super::table::{Equivalence, Table};
use super::{attempt, hashing};
use crate::layout::*;
use crate::protocol::private;

static LAST_IDENTITY: Global<u32> = Global::new(0);

/// Below 2^31. It repeats only after that many objects have had one.
pub fn identity(object: Value) -> Option<u32> {
    if load(private::IDENTITIES) == 0 {
        store(private::IDENTITIES, Table::new(Equivalence::Eq)?.0);
        SWEEP_IDENTITIES.set(Some(sweep));
    }
    let table = Table(load(private::IDENTITIES));
    let hash = table.hash_address(object);
    if let Some(entry) = table.find(hash, |key| key == object) {
        return Some(table.value(entry) as u32);
    }
    let identity = (LAST_IDENTITY.get() + 1) % (1 << 31);
    LAST_IDENTITY.set(identity);
    table.add(hash, object, identity.into())?;
    Some(identity)
}

fn sweep(marks: &Marks) {
    let table = Table(load(private::IDENTITIES));
    for entry in 0..table.used() {
        if table.key(entry) != table.0 && !marks.survives(table.key(entry)) {
            table.remove(entry);
        }
    }
}

/// A hash for `eq?` that never changes.
#[unsafe(no_mangle)]
pub extern "C" fn identity_hash(value: Value) -> Value {
    attempt(|| {
        Some(
            if is_pointer(value) {
                identity(value)?
            } else {
                hashing::hash_word(value)
            }
            .into(),
        )
    })
}
