//! Runs the measurements in `bench/`, checking every answer.

mod limits;
mod measure;
mod speed;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::{process, root};

const USAGE: &str = "usage: cargo xtask bench [--schwa PATH] [--runs N] [NAME ...]
NAME is a program in bench/programs, bench/library or bench/libraries, or a group:
  programs (the default), library, libraries, size, start, heap, scaling, all";

/// What every measurement needs.
pub struct Bench {
    schwa: PathBuf,
    /// How many times each command runs. The fastest counts.
    runs: usize,
    scratch: PathBuf,
}

type Group = fn(&Bench) -> Result<()>;

const GROUPS: &[(&str, Group)] = &[
    ("programs", |bench| {
        speed::compare(bench, &speed::programs_in("programs")?)
    }),
    ("shapes", |bench| {
        speed::compare(bench, &speed::programs_in("shapes")?)
    }),
    ("library", |bench| {
        speed::compare(bench, &speed::programs_in("library")?)
    }),
    ("libraries", |bench| {
        speed::compare(bench, &speed::programs_in("libraries")?)
    }),
    ("size", limits::size),
    ("start", limits::start),
    ("heap", limits::heap),
    ("scaling", limits::scaling),
];

pub fn run(arguments: &[String]) -> Result<()> {
    let mut schwa = None;
    let mut runs = 3;
    let mut groups = Vec::new();
    let mut programs = Vec::new();
    let known = [
        speed::programs_in("programs")?,
        speed::programs_in("shapes")?,
        speed::programs_in("library")?,
        speed::programs_in("libraries")?,
    ]
    .concat();
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        if argument == "--schwa" {
            schwa = Some(std::path::absolute(arguments.next().context(USAGE)?)?);
        } else if argument == "--runs" {
            runs = arguments
                .next()
                .and_then(|count| count.parse().ok())
                .filter(|&n| n > 0)
                .context(USAGE)?;
        } else if argument == "all" {
            groups.extend(GROUPS);
        } else if let Some(group) = GROUPS.iter().find(|(name, _)| name == argument) {
            groups.push(group);
        } else if let Some(program) = known.iter().find(|program| program.name == *argument) {
            programs.push(program.clone());
        } else {
            bail!("there is no benchmark `{argument}`\n{USAGE}");
        }
    }
    if groups.is_empty() && programs.is_empty() {
        groups.push(&GROUPS[0]);
    }
    let bench = Bench {
        schwa: schwa.map_or_else(build_schwa, Ok)?,
        runs,
        scratch: root().join("target/bench"),
    };
    std::fs::create_dir_all(&bench.scratch)?;
    for (name, group) in groups {
        println!("\n{name}");
        group(&bench)?;
    }
    if programs.is_empty() {
        Ok(())
    } else {
        speed::compare(&bench, &programs)
    }
}

fn build_schwa() -> Result<PathBuf> {
    process::run(
        Command::new(env!("CARGO"))
            .args(["build", "--release", "--quiet"])
            .current_dir(root()),
    )?;
    Ok(root().join("target/release/schwa"))
}

impl Bench {
    fn schwa(&self, subcommand: &str) -> Command {
        let mut command = Command::new(&self.schwa);
        command.arg(subcommand);
        command
    }
}
