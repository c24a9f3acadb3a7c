//! The primitive table. Each primitive is one row, and the rows are what `(schwa primitives)`
//! exports.
//!
//! The compiler checks every argument against the row's parameter types before the operation,
//! unless the row is `unchecked`. A `Runtime` row `%foo-bar` calls the runtime's export
//! `foo_bar`, which takes and returns boxed values and never collects.

/// Declares rows: `STATIC "name" (parameter types) -> result type, effect, operation;`.
/// A trailing `...` accepts further arguments of any type.
macro_rules! primitives {
    ($($id:ident $name:literal $($unchecked:ident)? ($($param:expr),* $(; $more:tt)?)
        -> $result:expr, $effect:ident, $op:expr;)*) => {
        $(pub static $id: $crate::primitives::Primitive = $crate::primitives::Primitive {
            name: $name,
            params: &[$($param),*],
            variadic: !stringify!($($more)?).is_empty(),
            checked: stringify!($($unchecked)?).is_empty(),
            result: $result,
            effect: $crate::primitives::Effect::$effect,
            op: $op,
        };)*
        pub(super) static ROWS: &[$crate::primitives::Prim] = &[$(&$id),*];
    };
}

mod elements;
mod heap;
pub mod inline;
pub mod numbers;
mod op;
mod system;
mod text;

pub use op::{Arithmetic, Comparison, Control, Element, FixnumOp, FlonumOp, Op, Sequence, WordOp};

use crate::types::Type;

pub type Prim = &'static Primitive;

#[derive(Debug)]
pub struct Primitive {
    pub name: &'static str,
    pub params: &'static [Type],
    pub variadic: bool,
    pub checked: bool,
    pub result: Type,
    pub effect: Effect,
    pub op: Op,
}

/// What a primitive does once its arguments have the right types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The result depends on the arguments alone.
    Pure,
    /// Reads state that can change.
    Reads,
    /// Makes a fresh object and does nothing else. In the runtime it can run out of memory.
    Allocates,
    /// May fail, but changes nothing and leaves nothing in the heap.
    Checks,
    /// May fail and may allocate, but changes nothing.
    Computes,
    /// Changes state, but neither allocates nor fails.
    Writes,
    /// May do anything, fail and allocate included. A runtime function fails by returning
    /// `UNWIND`.
    Fallible,
}

impl Effect {
    /// Whether the runtime's function may return `UNWIND`.
    pub fn may_fail(self) -> bool {
        self.may_allocate() || self == Effect::Checks
    }

    /// Whether it may leave objects in the heap, so that a poll must follow. Under stress, a
    /// module checks that the others leave none.
    pub fn may_allocate(self) -> bool {
        matches!(
            self,
            Effect::Allocates | Effect::Computes | Effect::Fallible
        )
    }
}

impl Op {
    /// The row of an inline operation that leaves its hard cases to the runtime.
    pub fn slow_path(self) -> Option<Prim> {
        match self {
            Op::Generic(_) => Some(&inline::ADD),
            Op::GenericCompare(_) => Some(&inline::LESS),
            Op::Eqv => Some(&inline::IS_EQV),
            Op::Set(Sequence::String) => Some(&inline::STRING_SET),
            _ => None,
        }
    }
}

impl Primitive {
    pub fn accepts(&self, count: usize) -> bool {
        count == self.params.len() || (self.variadic && count > self.params.len())
    }

    pub fn fills_any_record(&self) -> bool {
        std::ptr::eq(self, &heap::VECTOR_TO_RECORD) || std::ptr::eq(self, &heap::RECORD_SLOT_SET)
    }

    /// The name for messages: `%+` fails as `+`.
    pub fn public_name(&self) -> &'static str {
        match self.op {
            Op::Control(Control::CallWithValues) => "call-with-values",
            _ => self.name.trim_start_matches('%'),
        }
    }

    /// The runtime export behind an `Op::Runtime` row: `%string->symbol` is `string_to_symbol`,
    /// `%port-open?` is `is_port_open`, and a `!` is dropped.
    pub fn runtime_name(&self) -> String {
        let name = self
            .name
            .trim_start_matches('%')
            .replace("->", "_to_")
            .replace('-', "_")
            .replace('!', "");
        name.strip_suffix('?')
            .map_or(name.clone(), |stem| format!("is_{stem}"))
    }
}

pub fn all() -> impl Iterator<Item = Prim> {
    [
        inline::ROWS,
        numbers::ROWS,
        elements::ROWS,
        heap::ROWS,
        text::ROWS,
        system::ROWS,
    ]
    .into_iter()
    .flatten()
    .copied()
}
