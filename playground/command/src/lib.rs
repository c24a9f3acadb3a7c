//! The npm package's command, and the compiler of its bundler plugin: a shell around
//! `schwa_compiler::command`. `www/src/command` gives it Node's files and engine.
//!
//! It is a module apart from the in-page compiler, so that pages download none of it.

mod bundle;
mod machine;
mod process;
mod repl;
mod shared_memory;
mod shell;

use std::path::PathBuf;

use schwa_compiler::command::{self, Action, Exit, Outcome, System};
use schwa_compiler::reference::Reference;
use wasm_bindgen::prelude::*;

use process::Process;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}

/// Runs the command, and gives its exit status.
#[wasm_bindgen(js_name = runCommand)]
pub fn run_command(process: &Process, words: Vec<String>) -> i32 {
    let exit = perform(process, words).unwrap_or_else(|exit| exit);
    process.report(&exit);
    exit.status
}

/// The reference as JSON, for the site's build.
#[wasm_bindgen]
pub fn reference() -> String {
    Reference::new(&Default::default()).json()
}

fn perform(process: &Process, words: Vec<String>) -> Outcome<Exit> {
    let (action, flags) = command::parse(words.into_iter().map(Into::into)).map_err(Exit::usage)?;
    if let Some(limit) = flags.timeout.filter(|_| !matches!(action, Action::Repl)) {
        let exit = Exit::timed_out(limit);
        let report = exit.report(process.wants_colour());
        process.end_after(limit.as_secs_f64(), exit.status, &report);
    }
    // On this target `Path` takes a name apart only at slashes.
    let with_slashes = |path: PathBuf| process.with_slashes(&path.to_string_lossy()).into();
    let action = match action {
        Action::Run(path) => Action::Run(with_slashes(path)),
        Action::Build(path) => Action::Build(with_slashes(path)),
        Action::Check(path) => Action::Check(with_slashes(path)),
        other => other,
    };
    command::perform(process, action, flags)
}
