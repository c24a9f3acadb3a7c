//! Flow graphs: functions of basic blocks over registers, with every check spelled out.
//!
//! Registers may be assigned more than once, like the Wasm locals that they become. Blocks are
//! kept in an order in which only a loop's back edges go backwards and each loop is contiguous.

pub mod frames;
pub mod liveness;
mod order;
mod print;
pub mod products;
pub mod prune;
pub mod reuse;
pub mod safe_points;
pub mod switches;

use std::rc::Rc;

use schwa_runtime::layout::Phrasing;

use crate::ir::{Const, GlobalId, ObjectId, Place, Symbol, Var};
use crate::primitives::{Arithmetic, Effect, Op, Prim, Sequence};
use crate::types::{self, Type};

/// How many parameters, besides the stack pointer, wasmtime passes in registers on x86-64.
const REGISTER_PARAMS: u32 = 3;

pub type Reg = u32;
pub type BlockId = usize;
pub type FunctionId = usize;

#[derive(Default)]
pub struct Module {
    pub functions: Vec<Function>,
    /// The top-level variables that this unit gives a word of memory.
    pub variables: Vec<GlobalId>,
    pub entry: FunctionId,
    /// Polls on behalf of a table function and then repeats its call.
    pub restart: FunctionId,
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: Option<Symbol>,
    /// The first registers hold the parameters.
    pub params: u32,
    pub registers: u32,
    pub blocks: Vec<Block>,
    /// Has the table's signature: `self` with the argument count, and two arguments.
    pub in_table: bool,
    pub is_standard: bool,
    /// Takes its parameters past `REGISTER_PARAMS` through memory.
    pub spills_params: bool,
    /// Holds top-level forms.
    pub runs_once: bool,
    /// The registers that only ever hold flonums.
    pub flonums: Vec<bool>,
    /// A leaf neither collects nor captures, so its callers save nothing.
    pub is_leaf: bool,
    /// Whether it can return `UNWIND`.
    pub unwinds: bool,
    /// The most that it allocates between a call's return and a safe point.
    pub bytes_after_calls: u32,
    /// What a table function checks before all else, in place of a poll.
    pub restarts_on: Checks,
}

#[derive(Clone, Default)]
pub struct Block {
    /// The last one decides among the successors.
    pub instrs: Vec<Instr>,
    pub successors: Vec<BlockId>,
    /// For the head of a loop, the first block past the loop.
    pub loop_end: Option<BlockId>,
    /// Seldom run, although it does not fail.
    pub is_cold: bool,
}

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
    /// What inference knows of the first arguments.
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
    ArgumentCount,
    RestList(u32),
    /// Records the place for an error inside the library procedure about to be tail-called.
    NoteLibraryCall,
    /// `frame` is filled in for a callee that may collect or capture; such a call ends its block.
    Call {
        target: Target,
        frame: Option<Box<Frame>>,
    },
    Poll {
        checks: Checks,
        frame: Option<Box<Frame>>,
    },
    Save,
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
        landing: usize,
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
    pub landing: Option<usize>,
}

/// The registers that live across a safe point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub live: Vec<Reg>,
    /// Those that a poll has yet to save when it fires, and those that it must then load again.
    pub unsaved: Vec<Reg>,
    pub loaded: Vec<Reg>,
}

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

impl Operand {
    pub const VOID: Operand = Operand::Const(Const::Void);

    pub fn fixnum(number: impl Into<i64>) -> Operand {
        Operand::Const(Const::Fixnum(number.into()))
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

impl Block {
    pub fn exit(&self) -> &Instr {
        self.instrs.last().expect("a finished block has an exit")
    }

    pub fn jump(beside: &Instr, target: BlockId) -> Block {
        Block {
            instrs: vec![beside.beside(Kind::Jump)],
            successors: vec![target],
            ..Block::default()
        }
    }
}

impl Module {
    /// A tail call that needs more room for arguments on the native stack than its caller had moves
    /// the whole frame. Where closures make such calls, linear memory is quicker.
    pub fn spill_params_of_tail_calls(&mut self) {
        let calls = self
            .functions
            .iter()
            .filter(|function| function.in_table)
            .flat_map(Function::instrs);
        let callees: Vec<_> = calls
            .filter_map(|instr| match instr.kind {
                Kind::TailCall(Target::Known(callee)) => Some(callee),
                _ => None,
            })
            .collect();
        for callee in callees {
            let function = &mut self.functions[callee];
            function.spills_params = function.params > REGISTER_PARAMS;
        }
    }

    /// For each function, those that it goes to directly.
    pub fn call_graph(&self) -> Vec<Vec<FunctionId>> {
        let callee = |instr: &Instr| match instr.kind {
            Kind::Leave { general, .. } => Some(general),
            _ => instr.target()?.function(),
        };
        self.functions
            .iter()
            .map(|function| function.instrs().filter_map(callee).collect())
            .collect()
    }
}

impl Function {
    pub fn wasm_params(&self) -> u32 {
        if self.spills_params {
            REGISTER_PARAMS
        } else {
            self.params
        }
    }

    pub fn new_register(&mut self) -> Reg {
        self.registers += 1;
        self.registers - 1
    }

    pub fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.iter().flat_map(|block| &block.instrs)
    }

    pub fn holds_flonum(&self, reg: Reg) -> bool {
        self.flonums.get(reg as usize) == Some(&true)
    }

    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            block
                .successors
                .iter()
                .for_each(|&successor| predecessors[successor].push(id));
        }
        predecessors
    }

    /// The instructions of the loop that `head` starts; none if it starts no loop.
    pub fn loop_instrs(&self, head: BlockId) -> impl Iterator<Item = &Instr> {
        self.blocks[head..self.blocks[head].loop_end.unwrap_or(head)]
            .iter()
            .flat_map(|block| &block.instrs)
    }

    /// How many times each register is assigned, parameters counting once.
    pub fn definition_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.registers as usize];
        (0..self.params)
            .chain(self.instrs().filter_map(|instr| instr.dest))
            .for_each(|reg| counts[reg as usize] += 1);
        counts
    }
}
