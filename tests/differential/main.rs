//! Looks for miscompiles: generated programs must print the same however they are run.
//!
//! `SEEDS=0..20000 cargo test --release --test differential -- --ignored --nocapture` runs many more,
//! and compares them with Chez Scheme too. A program that differs is printed, shrunk.

mod engine;
mod generate;
mod grammar;
mod random;
mod shrink;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs, slice};

use engine::Engine::{self, Chez, Optimized, Stress, Unoptimized, V8};
use generate::Node;

/// Sharing a module spreads the cost of starting each engine.
const PROGRAMS_PER_MODULE: usize = 50;
const MAX_FINDINGS: usize = 3;

#[test]
fn generated_programs_agree() {
    compare(0..200, Unoptimized, &[Optimized, Stress, V8]);
}

#[test]
#[ignore = "needs Chez Scheme, and takes minutes"]
fn generated_programs_agree_with_chez() {
    let seeds = env::var("SEEDS").unwrap_or("0..2000".into());
    let range = seeds
        .split_once("..")
        .and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    compare(
        range.expect("SEEDS is FIRST..END"),
        Chez,
        &[Unoptimized, Optimized, Stress, V8],
    );
}

#[test]
fn shrinking_keeps_the_fault_and_little_else() {
    let shows_fault = |program: &Node| program.to_string().contains("dynamic-wind");
    let large = (0..)
        .map(generate::program)
        .find(|program| shows_fault(program) && program.to_string().len() > 2000);
    let small = shrink::shrink(large.unwrap(), shows_fault);
    assert!(
        shows_fault(&small) && small.to_string().len() < 500,
        "{small}"
    );
}

fn compare(seeds: Range<u64>, reference: Engine, engines: &[Engine]) {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("differential-{reference:?}-{}", seeds.start));
    fs::create_dir_all(&folder).unwrap();
    let mut findings = 0;
    for seeds in seeds.collect::<Vec<_>>().chunks(PROGRAMS_PER_MODULE) {
        let programs: Vec<_> = seeds.iter().map(|&seed| generate::program(seed)).collect();
        let expected = reference.run(&programs, &folder);
        let finished =
            expected.len() == programs.len() && expected.iter().all(|line| line.starts_with('('));
        assert!(
            finished,
            "{reference:?} did not finish seeds {seeds:?}: {:?}",
            expected.last()
        );
        let differing = engines
            .iter()
            .map(|&engine| (engine, engine.run(&programs, &folder)));
        if let Some((engine, lines)) = differing.into_iter().find(|(_, lines)| *lines != expected) {
            let first = lines
                .iter()
                .zip(&expected)
                .take_while(|(line, wanted)| line == wanted)
                .count();
            println!(
                "{engine:?} differs in seeds {}..: {:?}, not {:?}",
                seeds[0],
                lines.get(first),
                expected.get(first)
            );
            explain(
                &programs[first.min(programs.len() - 1)..],
                reference,
                engine,
                &folder,
            );
            findings += 1;
            assert!(
                findings < MAX_FINDINGS,
                "stopped after {findings} differences"
            );
        }
        println!("compared up to seed {}", seeds[seeds.len() - 1]);
    }
    assert_eq!(findings, 0, "some programs differ");
}

/// Prints, shrunk, the first of the programs that differs on its own.
fn explain(programs: &[Node], reference: Engine, engine: Engine, folder: &Path) {
    let outputs = |program: &Node| {
        [reference, engine].map(|engine| engine.run(slice::from_ref(program), folder))
    };
    let differs =
        |program: &Node| matches!(outputs(program), [expected, found] if expected != found);
    let Some(culprit) = programs.iter().find(|program| differs(program)) else {
        return println!("No program differs on its own.");
    };
    let small = shrink::shrink(culprit.clone(), differs);
    let [expected, found] = outputs(&small);
    println!(
        "After tests/differential/prelude.scm:{small}\n{reference:?}: {expected:?}\n{engine:?}: {found:?}"
    );
}
