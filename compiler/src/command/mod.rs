//! The `schwa` command, apart from its I/O and its engine.
//!
//! The native command and the one in the npm package are each a [`Shell`] around [`perform`], so they
//! take the same options, print the same messages and end with the same statuses.

mod arguments;
mod build;
mod doc;
mod exit;
mod format;
mod job;
pub mod repl;
mod system;

use std::path::Path;
use std::rc::Rc;

pub use arguments::{Action, Flags, parse};
pub use exit::{Exit, Outcome, status};
pub use job::{Job, Runnable, folder_of, sandbox_folders};
pub use system::System;

use crate::session::Platform;

/// What a host is made for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Standard output is the command's own.
    Compile,
    Run,
    /// Code can be stopped without ending the process.
    Repl,
}

/// The parts of the command that need an engine.
pub trait Shell: System {
    /// The surroundings of one program, from compiling to running.
    type Host: Platform + 'static;

    /// In a sandbox, the compiler may read the libraries under `program_folders`.
    fn host(
        &self,
        flags: &Flags,
        program_folders: &[&Path],
        purpose: Purpose,
    ) -> Outcome<Rc<Self::Host>>;

    fn run(&self, job: &Job<Self::Host>) -> Outcome<Exit>;

    fn repl(&self, flags: Flags, host: Rc<Self::Host>) -> Outcome<Exit>;

    fn serve_editor(&self, _flags: Flags) -> Outcome<Exit> {
        Err(Exit::usage("`schwa lsp` needs the native command"))
    }
}

pub fn perform(shell: &impl Shell, action: Action, mut flags: Flags) -> Outcome<Exit> {
    flags.compiler.standard_library = job::standard_library(shell)?;
    let here = [Path::new(".")];
    match action {
        Action::Help => shell.print(include_str!("help.txt").as_bytes()),
        Action::Version => {
            shell.print(concat!("schwa ", env!("CARGO_PKG_VERSION"), "\n").as_bytes())
        }
        Action::Run(path) => shell.run(&job_for_file(shell, &path, flags, Purpose::Run)?),
        Action::Evaluate(text) => {
            flags.compiler.print_result = true;
            let host = shell.host(&flags, &here, Purpose::Run)?;
            shell.run(&Job::new(shell, "-e".as_ref(), text.into(), flags, host))
        }
        Action::Build(path) => build::build(&job_for_file(shell, &path, flags, Purpose::Compile)?),
        Action::Check(path) => build::check(&job_for_file(shell, &path, flags, Purpose::Compile)?),
        Action::Format(paths) => Ok(format::format(shell, &paths, flags.only_checks)),
        Action::Doc(question) => doc::doc(shell, &question, &flags),
        Action::LanguageServer => shell.serve_editor(flags),
        Action::Repl => {
            let host = shell.host(&flags, &here, Purpose::Repl)?;
            shell.repl(flags, host)
        }
    }
}

pub fn job_for_file<'a, S: Shell>(
    shell: &'a S,
    path: &Path,
    mut flags: Flags,
    purpose: Purpose,
) -> Outcome<Job<'a, S::Host>> {
    let source = shell
        .read(path)
        .map_err(|reason| Exit::unreadable(path, &reason))?;
    let target = shell.follow_links(path);
    let folders = [folder_of(path), folder_of(&target)];
    let host = shell.host(&flags, &folders, purpose)?;
    // Only after the host is made, since a sandbox opens more of an `-I` folder than of these.
    if folders[0] != folders[1] {
        let behind_link = folders[1].to_string_lossy().into_owned();
        flags.compiler.library_paths.insert(0, behind_link);
    }
    Ok(Job::new(shell, path, source, flags, host))
}
