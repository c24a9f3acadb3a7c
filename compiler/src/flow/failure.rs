//! What a failed check reports.

use schwa_runtime::layout::Phrasing;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// Raises the irritant itself.
    Raise,
    Error {
        who: Who,
        message: String,
        phrasing: Phrasing,
    },
    /// A runtime function has recorded the message and the irritant.
    Runtime { who: String },
}

/// The operation that an error names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Who {
    Nobody,
    Named(String),
    /// Its name is known only at run time.
    FirstIrritant,
}

impl From<Option<&str>> for Who {
    fn from(name: Option<&str>) -> Who {
        name.map_or(Who::Nobody, |name| Who::Named(name.into()))
    }
}
