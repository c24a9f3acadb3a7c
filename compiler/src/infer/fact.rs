//! What is known of one value: its possible types, and its range if it is a fixnum.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN};

use crate::flow::FunctionId;
use crate::ir::{Const, ObjectId, Tables};
use crate::types::{self, Type};

/// No object is longer than this.
pub const MAX_LENGTH: i64 = u32::MAX as i64;

const SINGLETONS: [(Type, Const); 6] = [
    (types::FALSE, Const::Boolean(false)),
    (types::TRUE, Const::Boolean(true)),
    (types::NULL, Const::Null),
    (types::VOID, Const::Void),
    (types::EOF, Const::Eof),
    (types::UNBOUND, Const::Unbound),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fact {
    pub types: Type,
    /// Empty, with the bounds at opposite extremes, unless it can be a fixnum.
    pub low: i64,
    pub high: i64,
    /// Its type, or a parent of that, if it is a record at all.
    pub record: Option<ObjectId>,
    /// Its table function if it is a procedure at all.
    pub procedure: Option<FunctionId>,
}

impl Fact {
    pub const NEVER: Fact = Fact {
        types: types::NEVER,
        low: FIXNUM_MAX,
        high: FIXNUM_MIN,
        record: None,
        procedure: None,
    };
    pub const ANY: Fact = Fact {
        types: types::ANY,
        low: FIXNUM_MIN,
        high: FIXNUM_MAX,
        record: None,
        procedure: None,
    };

    pub fn of(types: Type) -> Fact {
        Fact::ANY.only(types)
    }

    pub fn range(low: i64, high: i64) -> Fact {
        Fact::of(types::FIXNUM).between(low, high)
    }

    pub fn constant(tables: &Tables, constant: Const) -> Fact {
        match constant {
            Const::Fixnum(number) => Fact::range(number, number),
            other => Fact::of(tables.type_of(other)),
        }
    }

    pub fn record(record_type: ObjectId) -> Fact {
        Fact {
            record: Some(record_type),
            ..Fact::of(types::RECORD)
        }
    }

    pub fn procedure(entry: Option<FunctionId>) -> Fact {
        Fact {
            procedure: entry,
            ..Fact::of(types::PROCEDURE)
        }
    }

    pub fn is(self, types: Type) -> bool {
        self.types.within(types)
    }

    pub fn may_be(self, types: Type) -> bool {
        self.types.overlaps(types)
    }

    pub fn is_never(self) -> bool {
        self.types == types::NEVER
    }

    pub fn includes(self, number: i64) -> bool {
        self.low <= number && number <= self.high
    }

    /// The value, if there is only one.
    pub fn value(self) -> Option<Const> {
        if self.types == types::FIXNUM && self.low == self.high {
            return Some(Const::Fixnum(self.low));
        }
        SINGLETONS
            .iter()
            .find(|(only, _)| *only == self.types)
            .map(|(_, value)| *value)
    }

    pub fn only(mut self, types: Type) -> Fact {
        self.types = self.types & types;
        if !self.may_be(types::FIXNUM) {
            self.low = Fact::NEVER.low;
            self.high = Fact::NEVER.high;
        }
        self.record = self.record.filter(|_| self.may_be(types::RECORD));
        self.procedure = self.procedure.filter(|_| self.may_be(types::PROCEDURE));
        self
    }

    /// Narrows the fixnums that it can be, and leaves its other types alone.
    pub fn between(self, low: i64, high: i64) -> Fact {
        let low = self.low.max(low);
        let high = self.high.min(high);
        if low > high {
            self.only(!types::FIXNUM)
        } else {
            Fact { low, high, ..self }
        }
    }

    pub fn without(self, value: Const) -> Fact {
        match value {
            Const::Fixnum(number) if number == self.low => self.between(number + 1, FIXNUM_MAX),
            Const::Fixnum(number) if number == self.high => self.between(FIXNUM_MIN, number - 1),
            _ => SINGLETONS
                .iter()
                .find(|(_, only)| *only == value)
                .map_or(self, |(only, _)| self.only(!*only)),
        }
    }

    pub fn meet(self, other: Fact) -> Fact {
        Fact {
            record: self.record.or(other.record),
            procedure: self.procedure.or(other.procedure),
            ..self
        }
        .only(other.types)
        .between(other.low, other.high)
    }

    pub fn join(self, other: Fact) -> Fact {
        let both = |types| self.may_be(types) && other.may_be(types);
        let record = common(self.record, other.record, both(types::RECORD));
        let procedure = common(self.procedure, other.procedure, both(types::PROCEDURE));
        Fact {
            types: self.types | other.types,
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            record,
            procedure,
        }
    }

    /// A join in which a growing bound jumps to the next landmark, so that iteration ends.
    pub fn widen(self, other: Fact) -> Fact {
        let mut joined = self.join(other);
        if self.may_be(types::FIXNUM) {
            if joined.low < self.low {
                joined.low = [0, -1]
                    .into_iter()
                    .find(|&mark| mark <= joined.low)
                    .unwrap_or(FIXNUM_MIN);
            }
            if joined.high > self.high {
                joined.high = [0x10_FFFF, MAX_LENGTH]
                    .into_iter()
                    .find(|&mark| mark >= joined.high)
                    .unwrap_or(FIXNUM_MAX);
            }
        }
        joined
    }
}

/// A detail of one type survives a join if only one side has that type, or both agree.
fn common<T: PartialEq>(a: Option<T>, b: Option<T>, both_have_type: bool) -> Option<T> {
    if both_have_type && a != b {
        None
    } else {
        a.or(b)
    }
}
