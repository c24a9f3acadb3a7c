//! Hygiene: what an identifier remembers of the macros that inserted it.
//!
//! Each use of a macro has a fresh *mark*. What the macro inserts gets a *wrap*: a step, which
//! holds that mark and the scope in which the identifier was written, around the wrap that it had
//! there. A binding captures the identifiers that have its name and its marks. One that nothing
//! captures loses its outermost step, and is looked up in that step's scope.
//!
//! ```text
//! (let ((t 1)) (or #f t))   =>   (let ((t 1)) (let₇ ((t₇ #f)) (if₇ t₇ t₇ t)))
//! ```
//!
//! This is the renaming of Clinger and Rees, "Macros That Work" (1991), with the marks of Dybvig,
//! Hieb and Bruggeman, "Syntactic Abstraction in Scheme" (1992), which let `datum->syntax` give a
//! new name the history of an old one.

use rustc_hash::FxHashMap;

use super::Expander;
use super::scope::Scope;
use crate::syntax::{Identifier, Wrap};

/// A reading of the expander's clock, which never repeats.
pub type Time = u64;

/// The mark of a step that only says where an identifier came from. A transformer has kept such an
/// identifier from one use of a macro, and inserted it in another.
pub const UNMARKED: Time = 0;

#[derive(Clone, Copy)]
pub struct WrapStep {
    pub inner: Wrap,
    pub mark: Time,
    pub scope: Scope,
    /// Bindings that are less deep than this do not capture the identifier.
    pub floor: u32,
}

#[derive(Default)]
pub struct Wraps {
    /// Each with the first wrap that has the same marks.
    steps: Vec<(WrapStep, Wrap)>,
    /// That first wrap, by the inner marks and the outermost one. It lists only the marks that can
    /// be met again.
    firsts: FxHashMap<(Wrap, Time), Wrap>,
    clock: Time,
}

impl Wraps {
    pub fn tick(&mut self) -> Time {
        self.clock += 1;
        self.clock
    }

    pub fn size(&self) -> usize {
        self.steps.len()
    }

    pub fn truncate(&mut self, size: usize) {
        while self.steps.len() > size && !self.firsts.is_empty() {
            let last = Wrap::at(self.steps.len() - 1);
            let key = self.key_of(self.steps[self.steps.len() - 1].0);
            if self.firsts.get(&key) == Some(&last) {
                self.firsts.remove(&key);
            }
            self.steps.pop();
        }
        self.steps.truncate(size);
    }

    pub fn outermost(&self, wrap: Wrap) -> Option<WrapStep> {
        wrap.index().map(|index| self.steps[index].0)
    }

    fn marks(&self, wrap: Wrap) -> Wrap {
        wrap.index().map_or(Wrap::NONE, |index| self.steps[index].1)
    }

    fn key_of(&self, step: WrapStep) -> (Wrap, Time) {
        (self.marks(step.inner), step.mark)
    }

    /// The identifier with this wrap in place of its own.
    pub fn rewrap(&self, identifier: Identifier, wrap: Wrap) -> Identifier {
        identifier.with_wrap(wrap, self.marks(wrap))
    }

    /// For a step whose mark no other has.
    pub fn add_sole(&mut self, step: WrapStep) -> Wrap {
        let wrap = Wrap::at(self.steps.len());
        self.steps.push((step, wrap));
        wrap
    }

    pub fn add(&mut self, step: WrapStep) -> Wrap {
        let wrap = Wrap::at(self.steps.len());
        let marks = match step.mark {
            UNMARKED => self.marks(step.inner),
            _ => *self.firsts.entry(self.key_of(step)).or_insert(wrap),
        };
        self.steps.push((step, marks));
        wrap
    }

    /// The steps of a wrap, innermost first. Adding them again gives a wrap with the same marks.
    pub fn unfold(&mut self, mut wrap: Wrap) -> Vec<WrapStep> {
        let mut steps = Vec::new();
        while let Some(step) = self.outermost(wrap) {
            if step.mark != UNMARKED {
                let marks = self.marks(wrap);
                self.firsts.entry(self.key_of(step)).or_insert(marks);
            }
            steps.push(step);
            wrap = step.inner;
        }
        steps.reverse();
        steps
    }
}

impl Expander {
    /// A new identifier, which means what `original` does in `scope` unless it is bound itself.
    pub(super) fn alias(&mut self, original: Identifier, scope: Scope) -> Identifier {
        let step = WrapStep {
            inner: original.wrap(),
            mark: self.wraps.tick(),
            scope,
            floor: 0,
        };
        let wrap = self.wraps.add_sole(step);
        self.wraps.rewrap(original, wrap)
    }
}
