//! The kinds of object that a module may be unable to make, so that it needs no code for them.
//!
//! Code that makes an object says so to the linker, and code that handles one stands behind a test
//! that the linker answers: `if Kind::Ratnum.exists() && is_ratnum(x)`. Neither leaves an
//! instruction in the module. A tag that is not listed here is taken to exist everywhere.

use crate::layout::tag::*;

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident = $number:literal $(, $($tag:ident $(..= $last:ident)?)|+)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($(#[$doc])* $name = $number,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$name),*];

            #[inline(always)]
            pub fn of_tag(tag: u32) -> Option<Kind> {
                match tag {
                    $($($($tag $(..= $last)?)|+ => Some(Kind::$name),)?)*
                    _ => None,
                }
            }
        }

        // Each kind has imports of its own, since the optimizer might merge two calls of one.
        // SAFETY: the imports take nothing, and the linker defines them all.
        #[cfg(feature = "module")]
        impl Kind {
            /// Whether anything in the module can make an object of this kind.
            #[inline(always)]
            pub(crate) fn exists(self) -> bool {
                let exists = match self {
                    $(Kind::$name => {
                        #[link(wasm_import_module = "kind")]
                        unsafe extern "C" {
                            #[link_name = concat!("exists_", $number)]
                            safe fn exists() -> bool;
                        }
                        exists()
                    })*
                };
                if exists {
                    keep_branch();
                }
                exists
            }

            /// Tells the linker that the code around this call makes an object of this kind.
            #[inline(always)]
            pub(crate) fn is_made_here(self) {
                match self {
                    $(Kind::$name => {
                        #[link(wasm_import_module = "kind")]
                        unsafe extern "C" {
                            #[link_name = concat!("makes_", $number)]
                            safe fn makes();
                        }
                        makes()
                    })*
                }
            }
        }
    };
}

kinds! {
    /// Source places and the names of procedures, which a stripped module lacks.
    Place = 0;
    Flonum = 1;
    Bignum = 2, BIGNUM;
    Ratnum = 3, RATNUM;
    Compnum = 4, COMPNUM;
    Pair = 5, PAIR | CONSTANT_PAIR;
    Vector = 6, VECTOR | CONSTANT_VECTOR;
    Values = 7, VALUES;
    Record = 8, RECORD;
    /// Strings and bytevectors go together, since the one holds the other.
    Bytes = 9, STRING | CONSTANT_STRING | BYTEVECTOR | CONSTANT_BYTEVECTOR;
    Symbol = 10, SYMBOL;
    Char = 11, CHAR;
    NumericVector = 12, NUMERIC_VECTOR..=LAST_NUMERIC_VECTOR;
    /// Sines and cosines, whose code the parser shares if the module has it anyway.
    Sine = 13;
    /// Entries of the remembered set, which only code that changes objects makes.
    Remembered = 14;
    /// Tables that do not keep their contents alive.
    Weak = 15;
    /// The text of a number in a radix other than ten.
    Radix = 16;
    /// Channels for more than the standard streams, which may have to share buffers.
    Channel = 17;
    /// The record of collections.
    Statistics = 18;
}

// SAFETY: the linker replaces the call by nothing.
#[cfg(feature = "module")]
#[link(wasm_import_module = "link")]
unsafe extern "C" {
    /// Stops the optimizer from folding a test into arithmetic, which the linker could not follow.
    safe fn keep_branch();
}

/// A set of kinds. Bit `n` stands for the kind whose number is `n`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(pub u32);

impl Kinds {
    pub const ALL: Kinds = Kinds(u32::MAX);

    pub fn add(&mut self, kind: Kind) {
        self.0 |= 1 << kind as u32;
    }

    pub fn add_tag(&mut self, tag: u32) {
        if let Some(kind) = Kind::of_tag(tag) {
            self.add(kind);
        }
    }

    pub fn contains(self, kind: Kind) -> bool {
        self.0 & 1 << kind as u32 != 0
    }

    pub fn with(self, others: Kinds) -> Kinds {
        Kinds(self.0 | others.0)
    }

    pub const fn without(self, kind: Kind) -> Kinds {
        Kinds(self.0 & !(1 << kind as u32))
    }
}
