//! One program, and what is to be done with it.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arguments::Flags;
use super::exit::{Exit, Outcome, status};
use super::system::System;
use crate::session::{self, Compiled, Failed, Platform, Session};

pub struct Job<'a, Host> {
    pub system: &'a dyn System,
    pub path: PathBuf,
    /// The path as text.
    pub name: String,
    pub source: Vec<u8>,
    pub flags: Flags,
    pub host: Rc<Host>,
}

/// What `schwa run` has been given.
pub enum Runnable {
    Source,
    /// A module that runs as it is.
    Module,
    /// A module that carried its sources, compiled again.
    Rebuilt(Box<Session>, Vec<u8>),
}

impl<'a, Host: Platform + 'static> Job<'a, Host> {
    pub fn new(
        system: &'a dyn System,
        path: &Path,
        source: Vec<u8>,
        flags: Flags,
        host: Rc<Host>,
    ) -> Self {
        Job {
            system,
            path: path.to_owned(),
            name: path.to_string_lossy().into_owned(),
            source,
            flags,
            host,
        }
    }

    pub fn session(&self) -> Session {
        Session::new(self.flags.compiler.clone(), self.host.clone())
    }

    /// Shows the diagnostics, and gives the text that it showed.
    pub fn compile(
        &self,
        session: &mut Session,
        how: fn(&mut Session, &str, &[u8]) -> Result<Compiled, Failed>,
    ) -> Outcome<(Compiled, String)> {
        let compiled = how(session, &self.name, &self.source);
        let shown = self.system.show_diagnostics(session);
        Ok((
            compiled.map_err(|_| Exit::silent(status::NOT_COMPILED))?,
            shown,
        ))
    }

    pub fn runnable(&self) -> Outcome<Runnable> {
        let Some(soundness) = session::is_module(&self.source) else {
            return Ok(Runnable::Source);
        };
        soundness.map_err(|reason| self.unusable(reason))?;
        match Session::rebuild(&self.source, self.flags.compiler.clone(), self.host.clone()) {
            Some(Ok((session, compiled))) => Ok(Runnable::Rebuilt(session.into(), compiled.wasm)),
            Some(Err(reason)) => Err(self.unusable(reason)),
            None => Ok(Runnable::Module),
        }
    }

    pub fn unusable(&self, reason: impl Display) -> Exit {
        let message = format!("cannot run {}: {reason}", self.name);
        Exit::new(status::NOT_COMPILED, message)
    }

    /// What `(command-line)` gives.
    pub fn command_line(&self) -> Vec<String> {
        let words = [&self.name].into_iter().chain(&self.flags.arguments);
        words.cloned().collect()
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The folders that a sandboxed program may reach, each as `open` gives it. `None` is no sandbox.
pub fn sandbox_folders<Folder>(
    system: &dyn System,
    flags: &Flags,
    open: impl Fn(&Path) -> Result<Folder, String>,
) -> Outcome<Option<Vec<Folder>>> {
    let open = |path: &PathBuf| {
        open(path)
            .map_err(|reason| Exit::usage(format!("cannot open {}: {reason}", path.display())))
    };
    let folders: Vec<_> = flags.folders.iter().map(open).collect::<Outcome<_>>()?;
    if !flags.sandbox && !folders.is_empty() {
        system.say(
            "warning: --dir confines nothing without --sandbox; the program can reach all your files\n",
        );
    }
    Ok(flags.sandbox.then_some(folders))
}

/// The files under the folder that `SCHWA_LIB` names.
pub fn standard_library(system: &dyn System) -> Outcome<Option<Vec<(String, String)>>> {
    let Some(root) = system.variable("SCHWA_LIB").filter(|root| !root.is_empty()) else {
        return Ok(None);
    };
    let mut files = Vec::new();
    collect_texts(system, root.as_ref(), Path::new(""), &mut files)
        .map_err(|reason| Exit::usage(format!("cannot read SCHWA_LIB: {reason}")))?;
    files.sort();
    Ok(Some(files))
}

fn collect_texts(
    system: &dyn System,
    root: &Path,
    relative: &Path,
    files: &mut Vec<(String, String)>,
) -> Result<(), String> {
    for name in system.list(&root.join(relative))? {
        let relative = relative.join(name);
        let path = root.join(&relative);
        if system.is_folder(&path) {
            collect_texts(system, root, &relative, files)?;
        } else {
            let text = String::from_utf8(system.read(&path)?)
                .map_err(|_| format!("{} is not UTF-8", path.display()))?;
            files.push((relative.to_string_lossy().into_owned(), text));
        }
    }
    Ok(())
}
