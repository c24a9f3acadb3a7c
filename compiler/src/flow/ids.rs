//! The kinds of index in a flow graph.

use cranelift_entity::entity_impl;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(u32);
entity_impl!(Reg, "r");

/// Blocks compare by their position in the function.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "");

/// A spot in a function's general version at which its fast version can carry on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LandingId(u32);
entity_impl!(LandingId, "");

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    /// The block that is laid out after this one.
    pub fn next(self) -> BlockId {
        BlockId(self.0 + 1)
    }
}
