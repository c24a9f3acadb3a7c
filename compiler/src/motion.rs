//! The one rule for what the optimizer may move, drop or repeat.
//!
//! A program's steps run in the order of its source. Each step has a `Conduct`: the most that it
//! can do that another step could notice. Two steps may change places only if `may_cross` allows it.
//!
//! | crossing | `Creates` | `Reads` | `Fails` | `Writes` | `Captures` |
//! |---|---|---|---|---|---|
//! | `Inert` | yes | yes | yes | yes | yes |
//! | `Creates` | yes | yes | yes | yes | |
//! | `Reads` | yes | yes | yes | | |
//! | `Fails` | yes | yes | | | |
//!
//! Running out of memory is no failure in this sense: when it happens is unspecified.

use crate::primitives::{Effect, Op, Prim};

/// A body with more computed definitions than this binds each where it stands, whatever may re-enter
/// it. Their boxes would all be live at once, which makes the code several times larger.
pub const MAX_REENTERED: usize = 250;

/// Each allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conduct {
    /// Gives the same value whenever it runs.
    Inert,
    /// Makes something with an identity: an object, a closure, or an assigned variable's location.
    Creates,
    /// Reads what a write can change.
    Reads,
    /// May raise an error, and then never comes back.
    Fails,
    Writes,
    /// May capture its continuation, so that what follows it runs again and what precedes it does not.
    Captures,
}

impl Conduct {
    pub fn may_cross(self, other: Conduct) -> bool {
        let stronger = self.max(other);
        match self.min(other) {
            Conduct::Inert => true,
            Conduct::Creates => stronger < Conduct::Captures,
            Conduct::Reads => stronger < Conduct::Writes,
            Conduct::Fails | Conduct::Writes | Conduct::Captures => false,
        }
    }

    /// Whether the step can be left out when nothing needs its value.
    pub fn may_drop(self) -> bool {
        self <= Conduct::Reads
    }

    /// Whether the step can be run once more, if its first value is thrown away.
    pub fn may_repeat(self) -> bool {
        self <= Conduct::Fails
    }

    /// Of a primitive whose arguments have the types that its row asks for.
    pub fn of_primitive(prim: Prim) -> Conduct {
        match prim.op {
            Op::Control(_) => Conduct::Captures,
            // These also check an index or a record's type.
            Op::Ref(_) | Op::RecordRef if prim.checked => Conduct::Fails,
            _ => Conduct::of_effect(prim.effect),
        }
    }

    pub fn of_effect(effect: Effect) -> Conduct {
        match effect {
            Effect::Pure => Conduct::Inert,
            // What makes an object may copy another.
            Effect::Reads | Effect::Allocates => Conduct::Reads,
            Effect::Checks | Effect::Computes => Conduct::Fails,
            Effect::Writes | Effect::Fallible => Conduct::Writes,
        }
    }
}
