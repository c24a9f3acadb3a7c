//! Keeps integers that outgrow the fixnums in machine words, within a fast version.
//!
//! Hashes, generators and bitboards work on up to 64 bits. Such an integer is held as two words, the
//! low and high halves of its two's complement, and becomes an object only where it leaves the
//! arithmetic. A mask makes the high half zero, and all that computed it is then pruned.
//!
//! ```text
//!                                              r3:word = Word(Copy) r0
//! r1 = Generic(Multiply) r0 16777619     =>    r4:word = Word(Multiply) r3 16777619
//! r2 = Generic(And) r1 4294967295              r5:word = Word(And) r4 4294967295
//!                                              r2 = WordToFixnum(32) r5
//! ```
//!
//! `choice` picks the instructions to treat so. Only speed depends on it: `expand` works out each
//! size again, and checks at run time whatever it cannot prove.

mod choice;
mod expand;
mod size;
mod words;

pub use choice::{Choice, shows_wide_integers};
pub use expand::Unboxed;
