//! Timing one command and finding its peak memory.

use std::io::read_to_string;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Measurement {
    pub seconds: f64,
    pub megabytes: f64,
}

/// Which time a command is judged by.
#[derive(Clone, Copy)]
pub enum Clock {
    /// From start to exit.
    Process,
    /// The seconds that `bench/measure.scm` prints after the answer.
    Reported,
}

/// The fastest of some runs, each of which must print `answer` as its first line.
pub fn best_of(
    runs: usize,
    command: &mut Command,
    answer: &str,
    clock: Clock,
) -> Result<Measurement> {
    let all = (0..runs)
        .map(|_| once(command, answer, clock))
        .collect::<Result<Vec<_>>>();
    let all = all.with_context(|| format!("while running {command:?}"))?;
    all.into_iter()
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .context("nothing was run")
}

fn once(command: &mut Command, answer: &str, clock: Clock) -> Result<Measurement> {
    let start = Instant::now();
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()?;
    let output = read_to_string(child.stdout.take().context("the output is not piped")?)?;
    let usage = child.wait4()?;
    let elapsed = start.elapsed().as_secs_f64();
    ensure!(usage.status.success(), "it failed ({})", usage.status);
    let mut lines = output.lines();
    ensure!(
        lines.next() == Some(answer),
        "the answer is {answer}, but it printed:\n{output}"
    );
    let seconds = match clock {
        Clock::Process => elapsed,
        Clock::Reported => lines
            .next()
            .and_then(|line| line.parse().ok())
            .context("it printed no time")?,
    };
    Ok(Measurement {
        seconds,
        megabytes: usage.rusage.maxrss as f64 / f64::from(1 << 20),
    })
}
