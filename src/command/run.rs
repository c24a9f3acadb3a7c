//! `schwa run` and `schwa -e`.

use schwa_compiler::command::{Exit, Job, Outcome, Runnable};
use schwa_compiler::session::{Options, Session};
use wasmtime::Module;

use crate::cache::{Cache, Entry, Key};
use crate::host::{Host, Machine, Stream};
use crate::report::{self, say, stopped, wants_colour};

pub fn run(job: &Job<Host>) -> Outcome<Exit> {
    let mut machine = start(job)?;
    let exit = machine
        .invoke("_start", None)
        .map_or_else(stopped, |_| Exit::silent(0));
    machine.recover();
    // Ending here spares taking the heap and the compiler's tables apart.
    report::end(exit)
}

fn start(job: &Job<Host>) -> Outcome<Machine> {
    let (module, session) = match job.runnable()? {
        Runnable::Source => from_source(job)?,
        Runnable::Rebuilt(session, wasm) => {
            (job.host.load(&wasm).map_err(stopped)?, Some(*session))
        }
        Runnable::Module => {
            let unusable = |error| job.unusable(format!("{error:#}"));
            (job.host.load(&job.source).map_err(unusable)?, None)
        }
    };
    let mut world = job.host.world(Stream::standard());
    world.arguments = job.command_line();
    let mut machine = Machine::new(&module, world, job.host.stack).map_err(stopped)?;
    machine.state().session = session;
    if let Some(limit) = job.flags.compiler.heap_limit() {
        machine
            .invoke("set_heap_limit", Some(limit))
            .map_err(stopped)?;
    }
    Ok(machine)
}

fn from_source(job: &Job<Host>) -> Outcome<(Module, Option<Session>)> {
    let host = &job.host;
    let cache = host
        .cache
        .as_ref()
        .map(|cache| (cache, source_key(cache, job)));
    if let Some(entry) = cache.and_then(|(cache, key)| cache.get(key, |path| host.look(path))) {
        say(&entry.warnings);
        return Ok((entry.module, None));
    }
    let mut session = job.session();
    let (compiled, warnings) = job.compile(&mut session, Session::compile)?;
    // The compiler must run each time if it may see something new, or if eval needs its state.
    if compiled.needs_compiler || host.log.is_unrepeatable.get() {
        return Ok((host.load(&compiled.wasm).map_err(stopped)?, Some(session)));
    }
    let entry = Entry {
        module: Module::from_binary(&host.engine, &compiled.wasm).map_err(stopped)?,
        warnings,
    };
    if let Some((cache, key)) = cache {
        cache.put(key, &entry, &host.log.files.borrow());
    }
    Ok((entry.module, Some(session)))
}

/// All that the module and its warnings depend on, apart from the files that the compiler reads.
fn source_key(cache: &Cache, job: &Job<Host>) -> Key {
    let options = &job.flags.compiler;
    // The library is large, so it is hashed as it is and not printed.
    let others = Options {
        standard_library: None,
        ..options.clone()
    };
    cache.key((
        "source",
        &job.name,
        &job.source,
        format!("{others:?}"),
        &options.standard_library,
        wants_colour(),
    ))
}
