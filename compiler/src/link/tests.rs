use schwa_runtime::layout::{STATIC_START, header, tag, tagged};
use wasm_encoder::{BlockType, InstructionSink, ValType};
use wasmparser::{KnownCustom, Parser, Payload};

use super::*;
use crate::primitives::{self, Op};

const IF: u8 = 0x04;

/// An entry that calls each of the named functions, which take no arguments, and then branches.
fn unit(callees: &[&'static str]) -> Unit {
    let mut body = Body::default();
    for &name in callees {
        body.bytes.push(0x10);
        body.references.push((
            body.bytes.len() as u32,
            Reference::Function(Callee::Named(name.into())),
        ));
    }
    InstructionSink::new(&mut body.bytes).local_get(0);
    body.hints.push((body.bytes.len() as u32, false));
    body.places.push((body.bytes.len() as u32, Place(7)));
    InstructionSink::new(&mut body.bytes)
        .if_(BlockType::Empty)
        .end()
        .i64_const(0)
        .return_()
        .end();
    let params = vec![ValType::I32, ValType::I64, ValType::I64, ValType::I64];
    let signature = Signature {
        params,
        results: vec![ValType::I64],
    };
    Unit {
        functions: vec![Function {
            name: "main".into(),
            signature,
            locals: vec![(2, ValType::F64)],
            body,
        }],
        table: vec![0],
        data: [0, header::fixed(0, 0)].map(i64::to_le_bytes).concat(),
        data_start: STATIC_START,
        roots: STATIC_START..STATIC_START + 8,
        symbols: vec!["narrow".into(), "λ".into()],
        entry: tagged(tag::PROCEDURE, STATIC_START + 8),
        ..Unit::default()
    }
}

fn contains(wasm: &[u8], text: &str) -> bool {
    wasm.windows(text.len())
        .any(|window| window == text.as_bytes())
}

#[test]
fn every_kind_of_module_is_valid() {
    let unit = unit(&["heap_statistics"]);
    for mode in [Mode::Program, Mode::Embedded, Mode::Live] {
        for gc_stress in [false, true] {
            let linked = link(
                &unit,
                &Options {
                    mode,
                    gc_stress,
                    ..Options::default()
                },
            );
            wasmparser::validate(&linked.wasm).unwrap();
            assert_eq!(linked.imports_host, mode == Mode::Live);
        }
    }
    wasmparser::validate(&link_addition(&unit, &Options::default()).wasm).unwrap();
}

#[test]
fn only_what_is_reached_is_linked() {
    let bare = link(&unit(&[]), &Options::default()).wasm;
    let collecting = link(
        &unit(&["collect_now", "intern_symbol"]),
        &Options::default(),
    )
    .wasm;
    for text in ["minor::scan", "narrow"] {
        assert!(
            !contains(&bare, text) && contains(&collecting, text),
            "{text}"
        );
    }
}

#[test]
fn places_and_hints_follow_their_instructions() {
    let linked = link(&unit(&["heap_statistics", "flush"]), &Options::default());
    let [(offset, Place(7))] = linked.places[..] else {
        panic!("{:?}", linked.places)
    };
    assert_eq!(linked.wasm[offset as usize], IF);
    let mut hinted = 0;
    for payload in Parser::new(0).parse_all(&linked.wasm) {
        match payload.unwrap() {
            Payload::CustomSection(section) => {
                if let KnownCustom::BranchHints(hints) = section.as_known() {
                    let function = hints.into_iter().next().unwrap().unwrap();
                    assert_eq!(function.func, linked.first_function);
                    hinted = function
                        .hints
                        .into_iter()
                        .next()
                        .unwrap()
                        .unwrap()
                        .func_offset;
                }
            }
            Payload::CodeSectionEntry(body) => {
                return assert_eq!(body.range().start as u32 + hinted, offset);
            }
            _ => {}
        }
    }
    panic!("no code");
}

#[test]
fn every_primitive_has_an_export_of_its_shape() {
    let archive = Archive::get();
    for primitive in primitives::all() {
        let stack_pointer = match primitive.op {
            Op::Runtime => &[][..],
            // The compiler writes these out.
            _ if matches!(primitive.name, "%forward" | "%capture") => continue,
            Op::Control(_) => &[0x7F],
            _ => continue,
        };
        let count = primitive.params.len();
        let head = [0x60, (stack_pointer.len() + count) as u8];
        let expected = [&head, stack_pointer, &vec![0x7E; count], &[1, 0x7E]].concat();
        let export = archive.find_export(&primitive.runtime_name());
        let found = export.map(|index| archive.types[archive.item(index).number as usize]);
        assert_eq!(found, Some(&expected[..]), "{}", primitive.name);
    }
}
