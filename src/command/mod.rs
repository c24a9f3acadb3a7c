//! The `schwa` command.

mod arguments;
mod build;
mod run;

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use arguments::{Action, Flags};
use schwa_compiler::session::{Compiled, Session};

use crate::cache::Cache;
use crate::files::describe;
use crate::host::{self, Access, Folder, Host, Stack, Stream, Watch};
use crate::report::{self, Exit, Outcome, print, show_diagnostics, status};

/// How long code has to stop by itself before it is broken off, where the instance is to live on.
const REPL_GRACE: Duration = Duration::from_secs(2);
/// How long after its time limit the process ends, whatever it is doing.
const LAST_MOMENT: Duration = Duration::from_millis(400);

/// Runs the command with this process's arguments, and ends the process.
pub fn main() -> ! {
    report::explain_panics();
    let outcome = match arguments::parse(std::env::args_os().skip(1)) {
        Ok((action, flags)) => {
            host::on_large_stack(|| perform(action, flags)).unwrap_or_else(|error| {
                Err(Exit::fault(format!(
                    "cannot start a thread: {}",
                    describe(&error)
                )))
            })
        }
        Err(error) => Err(Exit::usage(error)),
    };
    outcome.unwrap_or_else(Exit::report).end()
}

fn perform(action: Action, mut flags: Flags) -> Outcome<Exit> {
    flags.compiler.standard_library = standard_library()?;
    if let Some(limit) = flags.timeout
        && !matches!(action, Action::Repl)
    {
        // The watch cannot stop the compiler, or a write that blocks.
        std::thread::spawn(move || {
            std::thread::sleep(limit + LAST_MOMENT);
            Exit::timed_out(limit).report().end()
        });
    }
    match action {
        Action::Help => print(include_str!("help.txt").as_bytes()),
        Action::Version => print(concat!("schwa ", env!("CARGO_PKG_VERSION"), "\n").as_bytes()),
        Action::Run(path) => run::run(&Job::for_file(&path, flags, true)?),
        Action::Evaluate(text) => {
            flags.compiler.print_result = true;
            run::run(&Job::new("-e".to_owned(), text.into_bytes(), flags, true)?)
        }
        Action::Build(path) => build::build(&Job::for_file(&path, flags, false)?),
        Action::Check(path) => build::check(&Job::for_file(&path, flags, false)?),
        Action::Repl => {
            let host = new_host(&flags, "", true, Some(REPL_GRACE))?;
            crate::repl::run(host, flags.compiler, flags.timeout)
        }
    }
}

/// One program, and what is to be done with it.
struct Job {
    name: String,
    source: Vec<u8>,
    flags: Flags,
    host: Rc<Host>,
}

impl Job {
    fn new(name: String, source: Vec<u8>, flags: Flags, runs: bool) -> Outcome<Job> {
        let host = new_host(&flags, &name, runs, flags.timeout.map(|_| Duration::ZERO))?;
        host.watch.begin();
        Ok(Job {
            name,
            source,
            flags,
            host,
        })
    }

    fn for_file(path: &Path, flags: Flags, runs: bool) -> Outcome<Job> {
        let name = path.to_string_lossy().into_owned();
        let source = if name == "-" {
            host::read_bounded(io::stdin())
        } else {
            File::open(path).and_then(host::read_bounded)
        };
        let source = source.map_err(|error| {
            Exit::new(
                status::UNREADABLE,
                format!("cannot read {name}: {}", describe(&error)),
            )
        })?;
        Job::new(name, source, flags, runs)
    }

    fn session(&self) -> Session {
        Session::new(self.flags.compiler.clone(), self.host.clone())
    }

    /// Shows the diagnostics, and gives the text that it showed.
    fn compile(&self, session: &mut Session) -> Outcome<(Compiled, String)> {
        let compiled = session.compile(&self.name, &self.source);
        self.in_time()?;
        let shown = show_diagnostics(session);
        Ok((
            compiled.map_err(|_| Exit::silent(status::NOT_COMPILED))?,
            shown,
        ))
    }

    fn in_time(&self) -> Outcome<()> {
        self.flags
            .timeout
            .filter(|_| self.host.watch.wants_stop())
            .map_or(Ok(()), |limit| Err(Exit::timed_out(limit)))
    }
}

/// With a `grace`, running code can be asked to stop, and is broken off if it takes longer than that.
/// `runs` says that the command runs the program, so that its macros may use standard output.
fn new_host(
    flags: &Flags,
    program: &str,
    runs: bool,
    grace: Option<Duration>,
) -> Outcome<Rc<Host>> {
    let engine = host::new_engine(Stack::Large, grace.is_some())
        .map_err(|error| Exit::fault(format!("{error:#}")))?;
    let open = |path: &std::path::PathBuf| {
        Folder::open(path).map_err(|error| {
            Exit::usage(format!(
                "cannot open {}: {}",
                path.display(),
                describe(&error)
            ))
        })
    };
    let folders = flags.folders.iter().map(open).collect::<Outcome<_>>()?;
    // Outside a sandbox the compiler may read anywhere, and needs no folders of its own.
    let confined = |path: &Path| {
        let open = || Folder::open(&Path::new(".").join(path)).ok();
        flags.sandbox.then(open).flatten()
    };
    let uses_cache = !flags.no_cache && !host::wants_perf_map();
    Ok(Rc::new(Host {
        stack: Stack::Large,
        cache: uses_cache.then(|| Cache::open(&engine)).flatten(),
        watch: grace.map_or_else(Arc::default, |grace| {
            Watch::new(&engine, flags.timeout, grace)
        }),
        access: if flags.sandbox {
            Access::Only(folders)
        } else {
            Access::Everything
        },
        library_folders: flags
            .compiler
            .library_paths
            .iter()
            .filter_map(|path| confined(path.as_ref()))
            .collect(),
        program_folder: confined(Path::new(program).parent().unwrap_or(Path::new("."))),
        macro_streams: if runs {
            Stream::standard
        } else {
            streams_beside_own_output
        },
        log: Default::default(),
        engine,
    }))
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
fn standard_library() -> Outcome<Option<Vec<(String, String)>>> {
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
    files.sort();
    Ok(Some(files))
}
