//! Hands the verifier broken flow graphs.

use cranelift_entity::EntityRef;

use super::*;
use crate::flow::{
    Block, Checks, Frame, FunctionId, Instr, Kind, LandingId, Operand, Reg, Representation, Target,
};
use crate::ir::Place;
use crate::primitives::{Arithmetic, FixnumOp, FlonumOp, Op};
use crate::types::{FALSE, FIXNUM, FLONUM};

fn regs(numbers: &[usize]) -> Vec<Reg> {
    numbers.iter().map(|&number| Reg::new(number)).collect()
}

fn act(kind: Kind, args: &[usize]) -> Instr {
    Instr::new(
        None,
        kind,
        regs(args).into_iter().map(Operand::Reg).collect(),
        Place(0),
    )
}

fn set(dest: usize, kind: Kind, args: &[usize]) -> Instr {
    Instr {
        dest: Some(Reg::new(dest)),
        ..act(kind, args)
    }
}

fn block(instrs: Vec<Instr>, successors: &[usize]) -> Block {
    Block {
        instrs,
        successors: successors.iter().map(|&id| BlockId::new(id)).collect(),
        ..Block::default()
    }
}

fn jump(target: usize) -> Block {
    block(vec![act(Kind::Jump, &[])], &[target])
}

fn returning(mut instrs: Vec<Instr>, reg: usize) -> Block {
    instrs.push(act(Kind::Return, &[reg]));
    block(instrs, &[])
}

fn branch(then: usize, otherwise: usize) -> Block {
    block(
        vec![act(Kind::Branch(Op::Is(FALSE)), &[0])],
        &[then, otherwise],
    )
}

fn looping(body: Block, end: usize) -> Block {
    Block {
        loop_end: Some(BlockId::new(end)),
        ..body
    }
}

/// Has the parameter `r0` and the register `r1`.
fn function(blocks: Vec<Block>) -> Function {
    Function {
        params: regs(&[0]),
        registers: vec![Representation::Boxed; 2].into(),
        blocks: blocks.into(),
        ..Function::default()
    }
}

fn poll() -> Instr {
    act(
        Kind::poll(Checks {
            heap: true,
            ..Checks::default()
        }),
        &[],
    )
}

fn cons() -> Instr {
    set(1, Kind::Op(Op::Cons), &[0, 0])
}

fn frame(live: &[usize]) -> Option<Box<Frame>> {
    Some(Box::new(Frame {
        live: regs(live),
        ..Frame::default()
    }))
}

fn call(target: Target, frame: Option<Box<Frame>>) -> Instr {
    set(1, Kind::Call { target, frame }, &[0])
}

/// What is wrong, without its place; empty if nothing is.
fn fault(stage: Stage, functions: Vec<Function>) -> String {
    let module = Module {
        functions: functions.into(),
        ..Module::default()
    };
    let message = verify(&Tables::default(), &module, stage)
        .err()
        .unwrap_or_default();
    message
        .split_once(", ")
        .map_or("", |(_, problem)| problem)
        .into()
}

fn fault_in(stage: Stage, blocks: Vec<Block>) -> String {
    fault(stage, vec![function(blocks)])
}

#[test]
fn a_block_ends_in_its_one_exit() {
    let check = |block| fault_in(Stage::Lowered, vec![block]);
    assert_eq!(check(returning(vec![], 0)), "");
    assert_eq!(check(block(vec![], &[])), "there is no exit");
    assert_eq!(
        check(block(vec![cons()], &[])),
        "the successors do not match the exit"
    );
    assert_eq!(
        check(returning(vec![act(Kind::Return, &[0])], 0)),
        "an exit is not last"
    );
    assert_eq!(check(jump(4)), "a successor does not exist");
    assert_eq!(check(returning(vec![], 2)), "a register does not exist");
}

#[test]
fn loops_are_marked_and_have_one_way_in() {
    let check = |blocks| fault_in(Stage::Lowered, blocks);
    assert_eq!(check(vec![jump(1), looping(jump(1), 2)]), "");
    assert_eq!(
        check(vec![jump(1), jump(1)]),
        "the edge back to b1 is not a loop's"
    );
    let two_ways = vec![branch(1, 2), looping(jump(2), 3), jump(1)];
    assert_eq!(
        check(two_ways),
        "the edge to b2 enters a loop past its head"
    );
}

#[test]
fn a_call_passes_what_its_callee_takes() {
    let call = act(Kind::TailCall(Target::Known(FunctionId::new(0))), &[0, 0]);
    assert_eq!(
        fault_in(Stage::Lowered, vec![block(vec![call], &[])]),
        "a call does not match its callee"
    );
}

#[test]
fn a_register_is_defined_on_every_path() {
    let defining = block(vec![cons(), act(Kind::Jump, &[])], &[2]);
    let blocks = vec![branch(1, 2), defining, returning(vec![], 1)];
    assert_eq!(
        fault_in(Stage::Lowered, blocks),
        "r1 may be used before it is defined"
    );
}

#[test]
fn an_operand_is_known_to_have_the_type_that_it_is_read_as() {
    let check = |op, known| {
        let instr = Instr {
            types: [known; 3],
            ..set(1, Kind::Op(op), &[0, 0])
        };
        fault_in(Stage::Lowered, vec![returning(vec![instr], 1)])
    };
    let (on_flonums, on_fixnums) = (Op::Flonum(FlonumOp::Add), Op::Fixnum(FixnumOp::Add));
    assert_eq!(check(on_flonums, FLONUM), "");
    assert_eq!(
        check(on_flonums, FIXNUM),
        "r0 is not known to be an inexact real number"
    );
    assert_eq!(check(on_fixnums, FIXNUM), "");
    assert_eq!(
        check(on_fixnums, FIXNUM | FALSE),
        "r0 is not known to be a fixnum"
    );
}

#[test]
fn every_change_of_representation_is_an_instruction() {
    let check = |instrs, result| {
        let mut function = function(vec![returning(instrs, result)]);
        function.registers[Reg::new(1)] = Representation::RawFlonum;
        fault(Stage::Converted, vec![function])
    };
    let convert = |dest, kind, source| Instr {
        types: [FLONUM; 3],
        ..set(dest, kind, &[source])
    };
    assert_eq!(
        check(
            vec![convert(1, Kind::Unbox, 0), convert(0, Kind::Box, 1)],
            0
        ),
        ""
    );
    assert_eq!(
        check(vec![convert(1, Kind::Unbox, 0)], 1),
        "r1 is RawFlonum where Boxed is needed"
    );
    assert_eq!(
        check(vec![convert(1, Kind::Move, 0)], 0),
        "r0 is Boxed where RawFlonum is needed"
    );
    assert_eq!(
        check(vec![cons()], 0),
        "r1 is RawFlonum where Boxed is needed"
    );
    assert_eq!(
        check(vec![set(1, Kind::Unbox, &[0])], 0),
        "r0 is not known to be an inexact real number"
    );
}

#[test]
fn a_loop_that_allocates_polls_on_every_way_round() {
    let check = |latch| {
        let mut head = branch(2, 3);
        head.instrs.insert(0, cons());
        let polling = block(vec![poll(), act(Kind::Jump, &[])], &[1]);
        fault_in(
            Stage::SafePointsPlaced,
            vec![jump(1), looping(head, 4), latch, polling],
        )
    };
    assert_eq!(check(jump(3)), "");
    assert_eq!(check(jump(1)), "a loop can allocate without polling");
}

#[test]
fn a_path_allocates_a_bounded_amount() {
    let check = |pairs| {
        let instrs = std::iter::once(poll()).chain(std::iter::repeat_n(cons(), pairs));
        fault_in(
            Stage::SafePointsPlaced,
            vec![returning(instrs.collect(), 1)],
        )
    };
    assert_eq!(check(64), "");
    assert_eq!(check(65), "1040 bytes are allocated without a poll");
}

#[test]
fn a_leaf_is_charged_to_its_caller() {
    let check = |instrs| {
        let leaf = Function {
            is_leaf: true,
            ..function(vec![returning(vec![cons(); 40], 1)])
        };
        fault(
            Stage::SafePointsPlaced,
            vec![leaf, function(vec![returning(instrs, 1)])],
        )
    };
    let call = || call(Target::Known(FunctionId::new(0)), None);
    assert_eq!(check(vec![poll(), call(), poll(), call()]), "");
    assert_eq!(
        check(vec![poll(), call(), call()]),
        "1280 bytes are allocated without a poll"
    );
    assert_eq!(check(vec![call()]), "a function that allocates never polls");
}

#[test]
fn what_is_allocated_as_a_recursion_returns_is_bounded() {
    let check = |after_call: Vec<Instr>, bytes_after_calls| {
        let instrs = [vec![poll(), call(Target::Unknown, None)], after_call].concat();
        let function = Function {
            bytes_after_calls,
            ..function(vec![returning(instrs, 1)])
        };
        fault(Stage::SafePointsPlaced, vec![function])
    };
    let sum = || set(1, Kind::Op(Op::Generic(Arithmetic::Add)), &[0, 1]);
    assert_eq!(check(vec![cons()], 16), "");
    assert_eq!(
        check(vec![cons()], 0),
        "the frame is too small for what is allocated after a call"
    );
    assert_eq!(check(vec![poll(), sum()], 0), "");
    assert_eq!(
        check(vec![sum()], 0),
        "the runtime may allocate after a call without a poll"
    );
}

#[test]
fn a_leaf_calls_only_leaves() {
    let leaf = Function {
        is_leaf: true,
        ..function(vec![returning(vec![call(Target::Unknown, None)], 1)])
    };
    assert_eq!(
        fault(Stage::SafePointsPlaced, vec![leaf]),
        "a leaf may collect"
    );
}

#[test]
fn a_value_is_saved_across_a_call_and_loaded_after_it() {
    let check = |mut before: Vec<Instr>, live: &[usize], after| {
        before.push(call(Target::Unknown, frame(live)));
        fault_in(
            Stage::FramesAssigned,
            vec![block(before, &[1]), returning(after, 0)],
        )
    };
    let save = || vec![act(Kind::Save, &[0])];
    let restore = || vec![act(Kind::Restore, &[0])];
    assert_eq!(check(save(), &[0], restore()), "");
    assert_eq!(
        check(save(), &[], restore()),
        "r0 is live across a safe point but is not in its frame"
    );
    assert_eq!(
        check(vec![], &[0], restore()),
        "r0 is not saved at a safe point"
    );
    assert_eq!(check(save(), &[0], vec![]), "r0 is used but not loaded");
    let stale = vec![act(Kind::Save, &[0]), set(0, Kind::Op(Op::Field(8)), &[0])];
    assert_eq!(
        check(stale, &[0], restore()),
        "r0 is not saved at a safe point"
    );
}

#[test]
fn only_a_call_of_a_leaf_has_no_frame() {
    let blocks = vec![returning(vec![call(Target::Unknown, None)], 1)];
    assert_eq!(
        fault_in(Stage::FramesAssigned, blocks),
        "a safe point has no frame"
    );
}

#[test]
fn a_fast_version_fills_the_frame_of_its_landing() {
    let check = |handed: &[usize]| {
        let landing = LandingId::new(0);
        let checks = Checks {
            landing: Some(landing),
            ..Checks::default()
        };
        let marker = vec![
            act(Kind::Save, &[0]),
            act(
                Kind::Poll {
                    checks,
                    frame: frame(&[0]),
                },
                &[],
            ),
        ];
        let general = function(vec![
            block(marker, &[1]),
            returning(vec![act(Kind::Restore, &[0])], 0),
        ]);
        let leave = Kind::Leave {
            general: FunctionId::new(0),
            landing,
            registers: regs(handed),
        };
        fault(
            Stage::FramesAssigned,
            vec![
                general,
                function(vec![block(vec![act(leave, handed)], &[])]),
            ],
        )
    };
    assert_eq!(check(&[0]), "");
    assert_eq!(check(&[]), "r0 is not handed to landing 0");
}
