//! Module size, start-up time, peak memory and growth with the size of the problem.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::Bench;
use super::measure::{Clock, Measurement, best_of};
use crate::{process, root};

const GREETING: &str = "Hello, world!";
/// Starting is so quick that it takes more runs to see past the noise.
const START_RUNS: usize = 10;

pub fn size(bench: &Bench) -> Result<()> {
    let build = |source: &str, option: &str, output: &Path| {
        let mut command = bench.schwa("build");
        command
            .arg(root().join(source))
            .args(["--strip", option])
            .arg(output);
        process::run(&mut command)
    };
    let module = bench.scratch.join("small.wasm");
    for (source, answer) in [
        ("bench/small/hello.scm", GREETING),
        ("bench/small/fib.scm", "832040"),
        ("bench/small/write.scm", "100000000000000000000/3"),
        ("examples/queens.scm", "92 solutions"),
    ] {
        build(source, "-o", &module)?;
        let output = bench.schwa("run").arg(&module).output()?;
        let printed = String::from_utf8_lossy(&output.stdout);
        ensure!(
            printed.trim_end().ends_with(answer),
            "{source} printed {printed:?}"
        );
        print_size(source, &module)?;
    }
    let library = "bench/small/add.sld";
    let folder = bench.scratch.join("web");
    build(library, "--web", &folder)?;
    print_size(library, &folder.join("add.wasm"))
}

fn print_size(label: &str, module: &Path) -> Result<()> {
    let gzip = Command::new("gzip")
        .args(["-9", "-n", "-c"])
        .arg(module)
        .output()?;
    ensure!(gzip.status.success(), "gzip failed");
    let bytes = fs::metadata(module)?.len();
    println!("{label:22}{bytes:8} bytes{:8} gzipped", gzip.stdout.len());
    Ok(())
}

pub fn start(bench: &Bench) -> Result<()> {
    let hello = root().join("bench/small/hello.scm");
    let script = bench.scratch.join("hello.ss");
    fs::write(&script, format!("(display {GREETING:?}) (newline)"))?;
    for (label, command) in [
        (
            "schwa run --no-cache",
            bench.schwa("run").arg("--no-cache").arg(&hello),
        ),
        ("schwa run", bench.schwa("run").arg(&hello)),
        (
            "scheme --script",
            Command::new("scheme").arg("--script").arg(&script),
        ),
    ] {
        let best = best_of(bench.runs * START_RUNS, command, GREETING, Clock::Process)?;
        println!("{label:22}{:7.1} ms", best.seconds * 1000.0);
    }
    Ok(())
}

/// Runs a program of `bench/scaling`, which answers with its argument.
fn scaled(bench: &Bench, name: &str, size: usize) -> Result<Measurement> {
    let path = root().join(format!("bench/scaling/{name}.scm"));
    let size = size.to_string();
    best_of(
        bench.runs,
        bench.schwa("run").arg(path).arg(&size),
        &size,
        Clock::Reported,
    )
}

pub fn heap(bench: &Bench) -> Result<()> {
    let Measurement { seconds, megabytes } = scaled(bench, "live-heap", 500)?;
    println!(
        "500 MB live: peak {megabytes:.0} MB, {:.2} times that, in {seconds:.2} s",
        megabytes / 500.0
    );
    Ok(())
}

/// Compiles and runs a program of this many procedures, each reached through a table.
fn long_source(bench: &Bench, count: usize) -> Result<Measurement> {
    let mut source = String::from("(import (scheme base) (scheme write))\n(define steps '())\n");
    for n in 0..count {
        source += &format!(
            "(define (step-{n} items) (if (pair? items) (+ (car items) (step-{n} (cdr items))) {n}))\n\
             (set! steps (cons step-{n} steps))\n"
        );
    }
    source += "(write (apply + (map (lambda (step) (step '(1 2))) steps)))\n";
    let path = bench.scratch.join("long.scm");
    fs::write(&path, source)?;
    let answer = (3 * count + count * (count - 1) / 2).to_string();
    best_of(
        bench.runs,
        bench.schwa("run").arg("--no-cache").arg(path),
        &answer,
        Clock::Process,
    )
}

pub fn scaling(bench: &Bench) -> Result<()> {
    let tenfold = |label: &str, size: usize, measure: &dyn Fn(usize) -> Result<Measurement>| {
        let small = measure(size)?.seconds;
        let large = measure(10 * size)?.seconds;
        println!(
            "{label:16}{size:9}: {small:.3} s, ten times that: {large:.3} s, ratio {:.1}",
            large / small
        );
        anyhow::Ok(())
    };
    tenfold("procedures", 500, &|count| long_source(bench, count))?;
    tenfold("live megabytes", 50, &|megabytes| {
        scaled(bench, "live-heap", megabytes)
    })?;
    tenfold("recursion depth", 2_000_000, &|depth| {
        scaled(bench, "recursion", depth)
    })
}
