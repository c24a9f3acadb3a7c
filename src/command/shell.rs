//! From the options and the environment to the host that a program gets.

use std::io;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use nix::sys::signal::SigSet;
use schwa_compiler::command::{Exit, Flags, Job, Outcome, Purpose, Shell, sandbox_folders};

use super::{ending, run};
use crate::cache::Cache;
use crate::files::{Inputs, describe};
use crate::host::{self, Access, Folder, Host, Log, Rescue, Stack, Stream, Watch};
use crate::lsp;
use crate::repl;
use crate::report::no_thread;

/// How long code in the REPL has to stop by itself before it is broken off.
const REPL_GRACE: Duration = Duration::from_secs(2);

pub struct Native {
    /// Those that are being held for `ending::at_signals`.
    pub signals: SigSet,
    pub rescue: Arc<Rescue>,
    pub inputs: Rc<Inputs>,
}

impl Shell for Native {
    type Host = Host;

    fn host(
        &self,
        flags: &Flags,
        program_folders: &[&Path],
        purpose: Purpose,
    ) -> Outcome<Rc<Host>> {
        let open = |path: &Path| Folder::open(path).map_err(|error| describe(&error));
        let access = sandbox_folders(self, flags, open)?.map_or(Access::Everything, Access::Only);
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
            access,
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

    fn run(&self, job: &Job<Host>) -> Outcome<Exit> {
        run::run(job)
    }

    fn repl(&self, flags: Flags, host: Rc<Host>) -> Outcome<Exit> {
        let interrupt = Box::new(repl::interrupter(host.watch.clone()));
        ending::at_signals(self.signals, self.rescue.clone(), Some(interrupt))
            .map_err(no_thread)?;
        repl::run(self, host, flags)
    }

    fn serve_editor(&self, flags: Flags) -> Outcome<Exit> {
        lsp::run(flags)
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
