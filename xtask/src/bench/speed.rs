//! The benchmark programs, beside Chez Scheme and Guile.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::Bench;
use super::measure::{Clock, best_of};
use crate::{process, root};

#[derive(Clone)]
pub struct Program {
    pub name: String,
    path: PathBuf,
    answer: String,
}

/// The files in a folder of `bench/` that state an answer.
pub fn programs_in(folder: &str) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(root().join("bench").join(folder))? {
        let path = entry?.path();
        let name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let source = fs::read_to_string(&path)?;
        let answer = source
            .lines()
            .find_map(|line| line.strip_prefix(";; Answer: "));
        if let Some(answer) = answer {
            programs.push(Program {
                name,
                answer: answer.to_owned(),
                path,
            });
        }
    }
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(programs)
}

impl Program {
    /// Peers lack the libraries that these use, so they run only versions of their own.
    fn needs_own_version(&self) -> bool {
        self.path.starts_with(root().join("bench/libraries"))
    }

    /// What Guile runs, if anything.
    fn guile_version(&self) -> Option<PathBuf> {
        if !self.needs_own_version() {
            return Some(self.path.clone());
        }
        let path = root().join(format!("bench/peers/guile/{}.scm", self.name));
        path.exists().then_some(path)
    }
}

struct Peer {
    name: &'static str,
    command: &'static str,
    /// Compiles a program and gives the command that runs it, unless the peer lacks its libraries.
    prepare: fn(&Bench, &Program) -> Result<Option<Command>>,
}

const PEERS: &[Peer] = &[
    Peer {
        name: "Chez",
        command: "scheme",
        prepare: prepare_chez,
    },
    Peer {
        name: "Guile",
        command: "guile",
        prepare: prepare_guile,
    },
];

pub fn compare(bench: &Bench, programs: &[Program]) -> Result<()> {
    let (peers, absent): (Vec<_>, Vec<_>) = PEERS
        .iter()
        .partition(|peer| process::succeeds(Command::new(peer.command).arg("--version")));
    for peer in absent {
        println!(
            "{} is left out: `{}` is not installed.",
            peer.name, peer.command
        );
    }
    print!("{:16}{:>9}{:>6}", "", "Schwa s", "MB");
    peers
        .iter()
        .for_each(|peer| print!("{:>10} s{:>6}{:>7}", peer.name, "MB", "ratio"));
    println!();
    let mut ratios = vec![Vec::new(); peers.len()];
    for program in programs {
        let measure =
            |command: &mut Command| best_of(bench.runs, command, &program.answer, Clock::Reported);
        let ours = measure(bench.schwa("run").arg(&program.path))?;
        let mut row = format!(
            "{:16}{:9.3}{:6.0}",
            program.name, ours.seconds, ours.megabytes
        );
        for (peer, ratios) in peers.iter().zip(&mut ratios) {
            let Some(mut command) = (peer.prepare)(bench, program)? else {
                row += &format!("{:25}", "");
                continue;
            };
            let theirs = measure(&mut command)?;
            let ratio = ours.seconds / theirs.seconds;
            row += &format!("{:12.3}{:6.0}{ratio:7.2}", theirs.seconds, theirs.megabytes);
            ratios.push(ratio);
        }
        println!("{}", row.trim_end());
    }
    for (peer, ratios) in peers
        .iter()
        .zip(ratios)
        .filter(|(_, ratios)| !ratios.is_empty())
    {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "Geometric mean of {}: {mean:.2} times {}'s time",
            ratios.len(),
            peer.name
        );
    }
    Ok(())
}

/// The source with its includes spliced in, and `import` in place of its import if one is given.
fn as_one_unit(path: &Path, import: Option<&str>) -> Result<String> {
    let mut unit = String::new();
    for line in fs::read_to_string(path)?.lines() {
        let included = line
            .strip_prefix("(include \"")
            .and_then(|rest| rest.strip_suffix("\")"));
        if let Some(file) = included {
            let folder = path.parent().context("a file has a folder")?;
            unit += &as_one_unit(&folder.join(file), None)?;
        } else {
            unit += import
                .filter(|_| line.starts_with("(import "))
                .unwrap_or(line);
        }
        unit.push('\n');
    }
    Ok(unit)
}

fn prepare_chez(bench: &Bench, program: &Program) -> Result<Option<Command>> {
    if program.needs_own_version() {
        return Ok(None);
    }
    let prelude = fs::read_to_string(root().join("bench/peers/chez.scm"))?;
    fs::write(
        bench.scratch.join("chez.scm"),
        as_one_unit(&program.path, Some(&prelude))?,
    )?;
    let compile =
        r#"(parameterize ((compile-file-message #f)) (compile-program "chez.scm" "chez.so"))"#;
    fs::write(bench.scratch.join("compile.scm"), compile)?;
    process::run(in_scratch(bench, "scheme").args([
        "--optimize-level",
        "2",
        "--script",
        "compile.scm",
    ]))?;
    let mut command = in_scratch(bench, "scheme");
    command.args(["--program", "chez.so"]);
    Ok(Some(command))
}

fn prepare_guile(bench: &Bench, program: &Program) -> Result<Option<Command>> {
    let Some(path) = program.guile_version() else {
        return Ok(None);
    };
    let source = as_one_unit(&path, None)?;
    if source.contains("(srfi 95)") {
        return Ok(None);
    }
    fs::write(bench.scratch.join("guile.scm"), source)?;
    let guile = |expression: &str| {
        let mut command = in_scratch(bench, "guile");
        // Guile warns of each standard name that a program imports.
        command.args([
            "--r7rs",
            "-c",
            &format!("(current-warning-port (%make-void-port \"w\")) {expression}"),
        ]);
        command
    };
    let compile = r#"(compile-file "guile.scm" #:output-file "guile.go" #:optimization-level 3)"#;
    process::run(&mut guile(&format!(
        "(use-modules (system base compile)) {compile}"
    )))?;
    Ok(Some(guile(r#"(load-compiled "guile.go")"#)))
}

fn in_scratch(bench: &Bench, program: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(&bench.scratch);
    command
}
