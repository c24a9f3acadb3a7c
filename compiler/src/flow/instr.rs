//! Instructions and their operands.

use std::rc::Rc;

use super::{Failure, FunctionId, LandingId, Reg, Representation};
use crate::ir::{Const, GlobalId, ObjectId, Place, Var};
use crate::motion::Conduct;
use crate::primitives::inline::MULTIPLY;
use crate::primitives::{Arithmetic, Effect, Op, Prim, WordOp};
use crate::types::{self, Type};

/// The most that inline code allocates for a bignum: a header, a sign and two limbs.
pub const PACKED_BYTES: u32 = 32;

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
    /// What the first arguments are known to be here, from a check or from inference. A pass
    /// may narrow these but never widen them, since an earlier one may have relied on them.
    pub types: [Type; 3],
    /// Where the result is read from, if inference tracks what goes there.
    pub source: Option<Cell>,
}

/// The representation in which an instruction takes or gives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Boxed,
    /// Boxed, and known to be a fixnum, so that it is the integer itself.
    Fixnum,
    RawFlonum,
    RawWord,
    /// That of its register. Generic arithmetic has a path for each, and a frame's slot is always boxed.
    Either,
}

impl Form {
    /// What the value must be known to be.
    pub fn types(self) -> Type {
        match self {
            Form::Fixnum => types::FIXNUM,
            Form::RawFlonum => types::FLONUM,
            Form::Boxed | Form::RawWord | Form::Either => types::ANY,
        }
    }

    pub fn representation(self) -> Option<Representation> {
        match self {
            Form::Boxed | Form::Fixnum => Some(Representation::Boxed),
            Form::RawFlonum => Some(Representation::RawFlonum),
            Form::RawWord => Some(Representation::RawWord),
            Form::Either => None,
        }
    }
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
    /// Between registers of one representation.
    Move,
    /// From a raw flonum to a value.
    Box,
    /// From a value that is known to be a flonum to a raw one.
    Unbox,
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
    /// To the successor of the first of these table functions that is the procedure's; else to the last.
    Dispatch(Rc<[FunctionId]>),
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
    /// Fires unless the function's frame is the only one on the stack, and seals the others.
    pub alone: bool,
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

    pub fn moving(&self, dest: Reg, value: Operand) -> Instr {
        Instr::new(Some(dest), Kind::Move, vec![value], self.place)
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

    /// The function that it calls, if that is known.
    pub fn callee(&self) -> Option<FunctionId> {
        self.target()?.function()
    }

    /// The function that takes over from this one here, and gives its result.
    pub fn successor(&self) -> Option<FunctionId> {
        match self.kind {
            Kind::Leave { general, .. } => Some(general),
            Kind::TailCall(target) => target.function(),
            _ => None,
        }
    }

    pub fn tail_callee(&self) -> Option<FunctionId> {
        match self.kind {
            Kind::TailCall(Target::Known(callee)) => Some(callee),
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

    /// Lowering leaves an empty poll wherever a procedure's arguments have all arrived.
    pub fn is_opening_poll(&self) -> bool {
        self.kind == Kind::poll(Checks::default())
    }

    pub fn landing(&self) -> Option<LandingId> {
        match self.kind {
            Kind::Poll { checks, .. } => checks.landing,
            _ => None,
        }
    }

    /// What it can do, which decides whether it may be moved, dropped or repeated.
    pub fn conduct(&self) -> Conduct {
        match self.kind {
            Kind::Op(Op::SetField(_) | Op::Set(_) | Op::Poke(_) | Op::Keep | Op::KeepPlace)
            | Kind::Op(Op::Store(_) | Op::Word(WordOp::Store))
            | Kind::Branch(_) => Conduct::Writes,
            Kind::Op(Op::Load(_) | Op::Word(WordOp::Load)) => Conduct::Reads,
            _ if let Some(effect) = self.runtime_effect() => Conduct::of_effect(effect),
            _ if self.allocated_bytes() > 0 => Conduct::Creates,
            Kind::Op(Op::Field(_) | Op::Ref(_) | Op::Peek(_) | Op::Payload)
            | Kind::LoadGlobal { .. } => Conduct::Reads,
            Kind::Op(_)
            | Kind::Move
            | Kind::Box
            | Kind::Unbox
            | Kind::Publish(_)
            | Kind::LoadFree(_)
            | Kind::ArgumentCount => Conduct::Inert,
            Kind::Guard(..) => Conduct::Fails,
            Kind::Call { .. } => Conduct::Captures,
            _ => Conduct::Writes,
        }
    }

    /// What the primitive table says of the runtime's function that it may call.
    fn runtime_effect(&self) -> Option<Effect> {
        match self.kind {
            Kind::Op(op) | Kind::Branch(op) => Some(op.slow_path()?.effect),
            Kind::Runtime(Row(prim)) => Some(prim.effect),
            Kind::DivideProduct(_) => Some(MULTIPLY.effect),
            Kind::RestList(_) => Some(Effect::Allocates),
            _ => None,
        }
    }

    /// How it takes its operands.
    pub fn operand_form(&self) -> Form {
        match self.kind {
            Kind::Op(op) | Kind::Branch(op) => match op {
                Op::Fixnum(_) | Op::FixnumCompare(_) | Op::FixnumToFlonum | Op::IntegerToChar => {
                    Form::Fixnum
                }
                Op::Flonum(_) | Op::FlonumCompare(_) | Op::FlonumToFixnum => Form::RawFlonum,
                Op::Generic(_) | Op::GenericCompare(_) => Form::Either,
                Op::Word(_)
                | Op::WordsEqual
                | Op::WordToFlonum
                | Op::WordsToInteger
                | Op::WordToFixnum { .. } => Form::Either,
                Op::Store(element) if element.is_flonum() => Form::Either,
                _ => Form::Boxed,
            },
            Kind::Box => Form::RawFlonum,
            Kind::Move | Kind::Save | Kind::Restore => Form::Either,
            _ => Form::Boxed,
        }
    }

    /// How it gives its result.
    pub fn result_form(&self) -> Form {
        match self.kind {
            Kind::Op(Op::Flonum(_) | Op::FixnumToFlonum | Op::WordToFlonum) | Kind::Unbox => {
                Form::RawFlonum
            }
            Kind::Op(Op::Load(element)) if element.is_flonum() => Form::RawFlonum,
            Kind::Op(Op::Word(_)) => Form::RawWord,
            Kind::Op(Op::Generic(_)) | Kind::Move => Form::Either,
            _ => Form::Boxed,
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
        self.runtime_effect().is_some_and(Effect::may_allocate)
    }

    /// Whether it calls into the runtime for something that can fail or allocate.
    pub fn is_fallible(&self) -> bool {
        self.runtime_effect().is_some_and(Effect::may_fail)
    }

    /// The size of the object that it makes inline.
    pub fn allocated_bytes(&self) -> u32 {
        let count = self.args.len() as u32;
        8 * match self.kind {
            Kind::Op(Op::Cons | Op::MakeBox | Op::MakeRecord | Op::MakeString) => count,
            Kind::Op(Op::MakeVector | Op::MakeValues) | Kind::MakeClosure(_) => count + 1,
            Kind::Op(Op::Load(element)) if element.is_wide() => PACKED_BYTES / 8,
            Kind::Op(Op::WordsToInteger) => PACKED_BYTES / 8,
            _ => 0,
        }
    }
}
