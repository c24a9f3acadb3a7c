//! Looks for miscompiles: generated programs must print the same however they are run.
//!
//! `grammar.txt` grows a program from each seed. The programs reach:
//!
//! - every inline primitive and fused product, which `reach.rs` checks;
//! - integers of about a word, masked and not, in loops and across calls;
//! - values of mixed type, fixnum or `#f` and fixnum or flonum, in loops;
//! - internal definitions, `letrec` and the identity of objects, under re-entered continuations;
//! - higher-order mutual recursion and self-application;
//! - operands that fail, act or escape beside one another.
//!
//! Every compilation runs the verifiers and has a time limit, and a batch's `-O1` module may be at
//! most twice its `-O0` module. The reference runs the text that `plain.rs` spells out, so a fault
//! that both levels share shows too. A program at fault is printed, shrunk.
//!
//! The usual test needs only Node. For a long run against Chez Scheme:
//!
//! ```text
//! SEEDS=0..100000 cargo test --release --test differential -- --ignored --nocapture
//! ```
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SEEDS` | `FIRST..END`. Runs that start at different seeds can go side by side. |
//! | `ENGINES` | The reference, then the others, with commas. Each is `chez`; `interpreted`, `promoted` or `mixed`, which go through `load` and compile a procedure never, at once or after three calls; or `node-` or `wasmtime-` and then `plain`, `O0`, `O1` or `stress`. With `/N` it runs one batch in N. |
//! | `SHRINK` | How many faults to shrink. The rest are only listed. |
//! | `SCHWA` | The absolute path of another `schwa` command to test, such as a release. |

mod batch;
mod check;
mod engine;
mod form;
mod generate;
mod grammar;
mod plain;
mod random;
mod reach;
mod shrink;

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;
use std::{env, fs};

use batch::Batch;
use check::Check;
use generate::Node;

const PROGRAMS_PER_BATCH: usize = 100;
const FAULTS_TO_SHRINK: usize = 3;
/// Node compiles lazily, so it starts far sooner than wasmtime.
const CHEAP_ENGINES: &str = "chez,node-O0,node-O1,node-stress/10";

#[test]
fn generated_programs_agree() {
    let engines = "node-plain,node-O0,node-O1,wasmtime-O1,wasmtime-stress,interpreted,promoted/2";
    compare(0..200, engines, FAULTS_TO_SHRINK);
}

#[test]
#[ignore = "needs Chez Scheme, and takes minutes"]
fn generated_programs_agree_with_chez() {
    let seeds = env::var("SEEDS").unwrap_or("0..2000".into());
    let range = seeds
        .split_once("..")
        .and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    let engines = env::var("ENGINES").unwrap_or(CHEAP_ENGINES.into());
    let to_shrink = env::var("SHRINK").map_or(Ok(FAULTS_TO_SHRINK), |count| count.parse());
    compare(
        range.expect("SEEDS is FIRST..END"),
        &engines,
        to_shrink.expect("SHRINK is a count"),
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

fn scratch_folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("differential-{name}"));
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn compare(seeds: Range<u64>, engines: &str, to_shrink: usize) {
    let turns = engine::parse(engines);
    let reference = turns[0].engine;
    let folder = scratch_folder(&format!("{reference:?}-{}", seeds.start));
    let seeds: Vec<_> = seeds.collect();
    let mut count = 0;
    for (number, seeds) in seeds.chunks(PROGRAMS_PER_BATCH).enumerate() {
        let programs: Vec<_> = seeds.iter().map(|&seed| generate::program(seed)).collect();
        let agreements = turns[1..]
            .iter()
            .filter(|turn| number % turn.one_in == 0)
            .map(|turn| Check::Agreement {
                reference,
                engine: turn.engine,
            });
        let mut batch = Batch::new(&programs, &folder);
        let mut faults = Vec::new();
        for check in [Check::Budget].into_iter().chain(agreements) {
            let found = check.faults(&mut batch);
            faults.extend(found.into_iter().map(|fault| (check, fault)));
        }
        // Several engines often show the same fault.
        let mut blamed = HashSet::new();
        faults.retain(|(_, fault)| blamed.insert(fault.suspects.clone()));
        for (check, fault) in faults {
            let first = seeds[fault.suspects[0]];
            let end = first + fault.suspects.len() as u64;
            println!("A fault in SEEDS={first}..{end}\n{}", fault.description);
            if count < to_shrink {
                println!("{}", check.explain(&fault, &programs, &folder));
            }
            count += 1;
        }
        println!("compared up to seed {}", seeds[seeds.len() - 1]);
    }
    assert_eq!(count, 0, "some programs show faults");
}
