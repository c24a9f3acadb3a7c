//! The passes over flow graphs, other than inference. `backend::pipeline` gives their order.

pub mod conversions;
pub mod frames;
pub mod inline;
pub mod products;
pub mod prune;
pub mod reuse;
pub mod safe_points;
pub mod scalars;
pub mod speculate;
pub mod spill;
pub mod switches;
pub mod tail_cycles;
pub mod twins;
pub mod values;
