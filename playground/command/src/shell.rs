//! The command's [`Shell`] on Node.

use std::path::Path;
use std::rc::Rc;

use schwa_compiler::command::{
    Exit, Flags, Job, Outcome, Purpose, Runnable, Shell, System, sandbox_folders,
};
use schwa_compiler::session::Session;
use schwa_compiler::{backend, interpret};

use crate::machine::{Host, Machine, phrase};
use crate::process::{Process, text};
use crate::repl;

impl Shell for Process {
    type Host = Host;

    fn host(
        &self,
        flags: &Flags,
        program_folders: &[&Path],
        purpose: Purpose,
    ) -> Outcome<Rc<Host>> {
        verify_if_asked(self);
        let open = |path: &Path| self.open_folder(&text(path)).map_err(phrase);
        let sandbox = sandbox_folders(self, flags, open)?;
        // Outside a sandbox the compiler may read anywhere, and needs no folders of its own.
        let confined = |path: &Path| flags.sandbox.then(|| open(path).ok()).flatten();
        let library_paths = flags.compiler.library_paths.iter().map(Path::new);
        Ok(Rc::new(
            self.new_host(
                sandbox,
                library_paths.filter_map(confined).collect(),
                program_folders
                    .iter()
                    .copied()
                    .filter_map(confined)
                    .collect(),
                purpose == Purpose::Compile,
            ),
        ))
    }

    fn run(&self, job: &Job<Host>) -> Outcome<Exit> {
        let mut machine = start(job)?;
        if let Some(limit) = job.flags.compiler.heap_limit() {
            machine.invoke("set_heap_limit", Some(limit))?;
        }
        let outcome = machine.invoke("_start", None);
        machine.recover();
        outcome.map(|()| Exit::silent(0))
    }

    fn repl(&self, flags: Flags, host: Rc<Host>) -> Outcome<Exit> {
        repl::run(self, host, flags)
    }
}

fn start(job: &Job<Host>) -> Outcome<Machine> {
    let start = |wasm: &[u8], session| job.host.start(wasm, job.command_line(), session);
    match job.runnable()? {
        Runnable::Source => {
            let mut session = job.session();
            let (compiled, _) = job.compile(&mut session, Session::compile)?;
            start(&compiled.wasm, Some(session)).map_err(Exit::fault)
        }
        Runnable::Rebuilt(session, wasm) => start(&wasm, Some(*session)).map_err(Exit::fault),
        Runnable::Module => start(&job.source, None).map_err(|reason| job.unusable(reason)),
    }
}

fn verify_if_asked(system: &dyn System) {
    let variable = |name| system.variable(name)?.into_string().ok();
    if let Some(calls) = variable("SCHWA_PROMOTE_AFTER").and_then(|text| text.parse().ok()) {
        interpret::set_patience(calls);
    }
    if variable("SCHWA_VERIFY").is_some_and(|value| value == "1") {
        backend::verify_every_pass();
    }
}
