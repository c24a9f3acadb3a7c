//! What the passes are told about the instance that they compile for, and how they refuse a program.

use rustc_hash::FxHashMap;

use crate::ir::{Const, GlobalId, Place, Symbol};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub optimize: bool,
    /// Leave source places out of the static data.
    pub strip: bool,
    /// Collect at the first safe point after every allocation.
    pub gc_stress: bool,
    /// Watch `cell::INTERRUPT` in every loop and recursion.
    pub interruptible: bool,
    /// Count those polls in `cell::FUEL` instead, and interrupt when that runs out.
    pub is_paced: bool,
    pub mode: Mode,
}

/// What a module offers its host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// A WASI command.
    #[default]
    Program,
    /// Also has the exports through which a host makes values and calls procedures.
    Embedded,
    /// Also has everything that an addition may import.
    Live,
}

impl Settings {
    /// A host that calls procedures may interrupt one at a collection.
    pub fn may_be_interrupted(self) -> bool {
        self.interruptible || self.mode != Mode::Program
    }

    /// Whether further units will join the instance and share its top-level variables.
    pub fn is_live(self) -> bool {
        self.mode == Mode::Live
    }
}

/// Where a span starts; lines and columns count from 1.
pub struct Location<'a> {
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

pub struct Request<'a> {
    pub locate: &'a dyn Fn(Span) -> Location<'a>,
    pub addition: Option<Addition<'a>>,
    /// Whether to print the main stages.
    pub dump: bool,
}

/// Where a further unit goes in a live instance.
pub struct Addition<'a> {
    /// A multiple of 8.
    pub data_start: u32,
    pub table_start: u32,
    /// Gives the instance's index for a symbol, which must then never be collected.
    pub intern: &'a mut dyn FnMut(Symbol, &str) -> u32,
}

/// The program is past a limit of the engines or of the layout, or a pass failed its verifier.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub message: String,
    pub place: Option<Place>,
}

/// Where an installed top-level variable is found.
#[derive(Clone, Copy)]
pub enum Home {
    /// The address of the word that holds it.
    Word(u32),
    /// Its static closure, boxed.
    Procedure(i64),
    Constant(Const),
}

/// What the units so far have put in an instance.
#[derive(Clone, Default)]
pub struct Installed {
    pub homes: FxHashMap<GlobalId, Home>,
    /// The boxed values of symbols and literal objects.
    pub literals: FxHashMap<Const, i64>,
    /// The variable that each static closure was defined in.
    pub procedures: FxHashMap<i64, GlobalId>,
}
