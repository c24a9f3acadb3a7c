//! Instructions and their operands.

use std::rc::Rc;

use super::{Failure, FunctionId, LandingId, Reg};
use crate::ir::{Const, GlobalId, ObjectId, Place, Var};
use crate::primitives::{Arithmetic, Effect, Op, Prim, Sequence};
use crate::types::{self, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    Const(Const),
    /// The one closure of a function that has no free variables.
    Procedure(FunctionId),
    /// A procedure that an earlier unit installed, as a boxed value.
    Installed(i64),
}

#[derive(Clone)]
pub struct Instr {
    pub dest: Option<Reg>,
    pub kind: Kind,
    pub args: Vec<Operand>,
    pub place: Place,
    /// What the first arguments are known to be here, from a check or from inference.
    pub types: [Type; 3],
    /// Where the result is read from, if inference tracks what goes there.
    pub source: Option<Cell>,
}

/// A family of memory words that only `Publish`ed values reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    Global(GlobalId),
    Variable(Var),
    Field(ObjectId, u32),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Move,
    /// An operation whose arguments have been checked, unless it is generic arithmetic.
    Op(Op),
    Runtime(Row),
    /// Generic `(a * b + c)`, divided by a fourth argument in this way.
    DivideProduct(Arithmetic),
    /// Fails unless the test holds. The irritants follow the test's arguments.
    Guard(Op, Rc<Failure>),
    /// Tells inference that the argument goes into the cell.
    Publish(Cell),
    LoadGlobal {
        global: GlobalId,
        maybe_unbound: bool,
    },
    StoreGlobal(GlobalId),
    /// Only a procedure that escapes has a function in the table.
    MakeClosure(Option<FunctionId>),
    /// A free variable, or some other word that never changes once it can be read.
    LoadFree(u32),
    /// How many arguments a table function was given, from its first parameter.
    ArgumentCount,
    /// A list of a table function's arguments from this index on.
    RestList(u32),
    /// Records the place for an error inside the library procedure about to be tail-called.
    NoteLibraryCall,
    /// `frame` is filled in for a callee that may collect or capture; such a call ends its block.
    Call {
        target: Target,
        frame: Option<Box<Frame>>,
    },
    /// A safe point, where the kernel may collect, seal the stack or stop the program.
    Poll {
        checks: Checks,
        frame: Option<Box<Frame>>,
    },
    /// Copies the register from its Wasm local to its slot in the frame.
    Save,
    /// Copies it back.
    Restore,

    Jump,
    /// To the first successor if the test holds.
    Branch(Op),
    /// Fixnum arithmetic; to the second successor for other operands or on overflow.
    Try(Arithmetic),
    /// To the successor of the first constant, among the other arguments, that the first one is; else to the last.
    Switch,
    /// Goes on at a landing in the function's general version, whose registers get the arguments.
    Leave {
        general: FunctionId,
        landing: LandingId,
        registers: Vec<Reg>,
    },
    Return,
    TailCall(Target),
    Fail(Rc<Failure>),
    Unreachable,
}

#[derive(Clone, Copy, Debug)]
pub struct Row(pub Prim);

impl PartialEq for Row {
    fn eq(&self, other: &Row) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Known(FunctionId),
    /// The first argument is the procedure.
    Unknown,
    /// The same, but the procedure's table function is known.
    Entry(FunctionId),
    /// `%capture` of a procedure whose table function is known.
    Capture(FunctionId),
    Kernel(Row),
}

impl Kind {
    /// A poll whose frame is not assigned yet.
    pub fn poll(checks: Checks) -> Kind {
        Kind::Poll {
            checks,
            frame: None,
        }
    }
}

impl Target {
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Target::Known(function) | Target::Entry(function) => Some(function),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Checks {
    pub stack: bool,
    pub heap: bool,
    pub interrupt: bool,
    /// Checks nothing, but is where the function's fast version leaves for this one.
    pub landing: Option<LandingId>,
}

/// The registers that live across a safe point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub live: Vec<Reg>,
    /// Those that a poll has yet to save when it fires, and those that it must then load again.
    pub unsaved: Vec<Reg>,
    pub loaded: Vec<Reg>,
}

impl Operand {
    pub const VOID: Operand = Operand::Const(Const::Void);

    pub fn fixnum(number: impl Into<i64>) -> Operand {
        Operand::Const(Const::Fixnum(number.into()))
    }

    pub fn as_fixnum(self) -> Option<i64> {
        match self {
            Operand::Const(Const::Fixnum(number)) => Some(number),
            _ => None,
        }
    }

    pub fn is_flonum(&self) -> bool {
        matches!(self, Operand::Const(Const::Flonum(_)))
    }

    pub fn reg(self) -> Option<Reg> {
        match self {
            Operand::Reg(reg) => Some(reg),
            _ => None,
        }
    }
}

/// How many arguments a test takes.
pub fn test_arity(test: Op) -> usize {
    if matches!(test, Op::Is(_)) { 1 } else { 2 }
}

impl Instr {
    pub fn new(dest: Option<Reg>, kind: Kind, args: Vec<Operand>, place: Place) -> Instr {
        Instr {
            dest,
            kind,
            args,
            place,
            types: [types::ANY; 3],
            source: None,
        }
    }

    /// Another instruction, with no result or arguments, at the same place.
    pub fn beside(&self, kind: Kind) -> Instr {
        Instr::new(None, kind, Vec::new(), self.place)
    }

    pub fn uses(&self) -> impl Iterator<Item = Reg> + '_ {
        self.args.iter().filter_map(|arg| arg.reg())
    }

    pub fn target(&self) -> Option<Target> {
        match self.kind {
            Kind::Call { target, .. } | Kind::TailCall(target) => Some(target),
            _ => None,
        }
    }

    /// The registers that it keeps alive, if it is a safe point and frames have been assigned.
    pub fn frame(&self) -> Option<&Frame> {
        match &self.kind {
            Kind::Call { frame, .. } | Kind::Poll { frame, .. } => frame.as_deref(),
            _ => None,
        }
    }

    pub fn landing(&self) -> Option<LandingId> {
        match self.kind {
            Kind::Poll { checks, .. } => checks.landing,
            _ => None,
        }
    }

    /// Whether it can be dropped when nothing needs its result.
    pub fn is_removable(&self) -> bool {
        match self.kind {
            Kind::Op(Op::SetField(_) | Op::Set(_) | Op::Poke(_) | Op::Keep) => false,
            Kind::Op(_) => !self.is_fallible(),
            Kind::Runtime(Row(prim)) => matches!(prim.effect, Effect::Pure | Effect::Reads),
            Kind::Move
            | Kind::Publish(_)
            | Kind::LoadGlobal { .. }
            | Kind::MakeClosure(_)
            | Kind::LoadFree(_)
            | Kind::ArgumentCount
            | Kind::RestList(_) => true,
            _ => false,
        }
    }

    /// Whether it is arithmetic or a comparison on any kinds of number.
    pub fn is_generic(&self) -> bool {
        matches!(
            self.kind,
            Kind::Op(Op::Generic(_) | Op::GenericCompare(_)) | Kind::Branch(Op::GenericCompare(_))
        )
    }

    /// Whether it may have the runtime make objects, whose size is not known here.
    pub fn allocates_in_runtime(&self) -> bool {
        let only_compares = matches!(self.kind, Kind::Op(Op::GenericCompare(_)) | Kind::Branch(_));
        self.is_fallible() && !only_compares
    }

    /// Whether it calls into the runtime for something that can fail or allocate.
    pub fn is_fallible(&self) -> bool {
        match self.kind {
            Kind::Op(op) | Kind::Branch(op) => {
                matches!(
                    op,
                    Op::Generic(_) | Op::GenericCompare(_) | Op::Set(Sequence::String)
                )
            }
            Kind::Runtime(Row(prim)) => matches!(prim.effect, Effect::Allocates | Effect::Fallible),
            Kind::RestList(_) | Kind::DivideProduct(_) => true,
            _ => false,
        }
    }

    /// The size of the object that it makes inline.
    pub fn allocated_bytes(&self) -> u32 {
        let count = self.args.len() as u32;
        8 * match self.kind {
            Kind::Op(Op::Cons | Op::MakeBox | Op::MakeRecord | Op::MakeString) => count,
            Kind::Op(Op::MakeVector | Op::MakeValues) | Kind::MakeClosure(_) => count + 1,
            _ => 0,
        }
    }
}
