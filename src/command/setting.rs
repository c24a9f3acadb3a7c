//! From the options and the environment to the host that a program gets.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

use super::arguments::Flags;
use crate::cache::Cache;
use crate::files::{Inputs, describe};
use crate::host::{self, Access, Folder, Host, Log, Rescue, Stack, Stream, Watch};
use crate::report::{Exit, Outcome, say};

/// How long code in the REPL has to stop by itself before it is broken off.
const REPL_GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Standard output is the command's own.
    Compile,
    Run,
    /// Code can be stopped without ending the process.
    Repl,
}

pub struct Setting {
    pub flags: Flags,
    pub rescue: Arc<Rescue>,
    pub inputs: Rc<Inputs>,
}

impl Setting {
    pub fn new(mut flags: Flags, rescue: Arc<Rescue>) -> Outcome<Setting> {
        let inputs = Rc::default();
        flags.compiler.standard_library = standard_library(&inputs)?;
        Ok(Setting {
            flags,
            rescue,
            inputs,
        })
    }

    pub fn host(&self, program_folders: &[&Path], purpose: Purpose) -> Outcome<Rc<Host>> {
        let flags = &self.flags;
        let engine = host::new_engine(Stack::Large, purpose == Purpose::Repl)
            .map_err(|error| Exit::fault(format!("{error:#}")))?;
        // Outside a sandbox the compiler may read anywhere, and needs no folders of its own.
        let confined = |path: &Path| {
            let open = || Folder::open(&Path::new(".").join(path)).ok();
            flags.sandbox.then(open).flatten()
        };
        let uses_cache = !flags.no_cache && !host::wants_perf_map();
        Ok(Rc::new(Host {
            stack: Stack::Large,
            cache: uses_cache
                .then(|| Cache::open(&engine).map(Rc::new))
                .flatten(),
            watch: match purpose {
                Purpose::Repl => Watch::new(&engine, flags.timeout, REPL_GRACE),
                _ => Arc::default(),
            },
            rescue: Some(self.rescue.clone()),
            access: self.access()?,
            library_folders: flags
                .compiler
                .library_paths
                .iter()
                .filter_map(|path| confined(path.as_ref()))
                .collect(),
            program_folders: program_folders
                .iter()
                .filter_map(|path| confined(path))
                .collect(),
            macro_streams: match purpose {
                Purpose::Compile => streams_beside_own_output,
                _ => Stream::standard,
            },
            log: Log {
                inputs: self.inputs.clone(),
                ..Log::default()
            },
            engine,
        }))
    }

    fn access(&self) -> Outcome<Access> {
        let open = |path: &PathBuf| {
            Folder::open(path).map_err(|error| {
                Exit::usage(format!(
                    "cannot open {}: {}",
                    path.display(),
                    describe(&error)
                ))
            })
        };
        let folders: Vec<_> = self
            .flags
            .folders
            .iter()
            .map(open)
            .collect::<Outcome<_>>()?;
        if self.flags.sandbox {
            return Ok(Access::Only(folders));
        }
        if !folders.is_empty() {
            say(
                "warning: --dir confines nothing without --sandbox; the program can reach all your files\n",
            );
        }
        Ok(Access::Everything)
    }
}

/// What a macro prints must not end up in JSON or WebAssembly on standard output.
fn streams_beside_own_output() -> [Stream; 3] {
    [
        Stream::inherit(io::stdin()),
        Stream::inherit(io::stderr()),
        Stream::inherit(io::stderr()),
    ]
}

/// The files under the folder that `SCHWA_LIB` names.
fn standard_library(inputs: &Inputs) -> Outcome<Option<Vec<(String, String)>>> {
    fn collect(root: &Path, relative: &Path, files: &mut Vec<(String, String)>) -> io::Result<()> {
        for entry in fs::read_dir(root.join(relative))? {
            let relative = relative.join(entry?.file_name());
            if root.join(&relative).is_dir() {
                collect(root, &relative, files)?;
            } else {
                files.push((
                    relative.to_string_lossy().into_owned(),
                    fs::read_to_string(root.join(&relative))?,
                ));
            }
        }
        Ok(())
    }
    let Some(root) = std::env::var_os("SCHWA_LIB").filter(|root| !root.is_empty()) else {
        return Ok(None);
    };
    let mut files = Vec::new();
    collect(root.as_ref(), Path::new(""), &mut files)
        .map_err(|error| Exit::usage(format!("cannot read SCHWA_LIB: {}", describe(&error))))?;
    for (name, _) in &files {
        let path = Path::new(&root).join(name);
        if let Ok(file) = fs::metadata(&path) {
            inputs.add(&path, &file);
        }
    }
    files.sort();
    Ok(Some(files))
}
