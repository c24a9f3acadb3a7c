//! `schwa run` and `schwa -e`.

use schwa_compiler::session::{self, Options, Session};
use wasmtime::Module;

use super::Job;
use crate::cache::{Cache, Entry, Key};
use crate::host::{Machine, Stream};
use crate::report::{Exit, Outcome, say, status, wants_colour};

pub fn run(job: &Job) -> Outcome<Exit> {
    let mut machine = start(job)?;
    let exit = machine
        .invoke("_start", None)
        .map_or_else(Exit::from, |_| Exit::silent(0));
    machine.recover();
    // Ending here spares taking the heap and the compiler's tables apart.
    exit.report().end()
}

fn start(job: &Job) -> Outcome<Machine> {
    let (module, session) = match session::is_module(&job.source) {
        None => from_source(job)?,
        Some(Ok(())) => from_module(job)?,
        Some(Err(reason)) => return Err(unusable(job, reason)),
    };
    let mut world = job.host.world(Stream::standard());
    world.arguments = [&job.name]
        .into_iter()
        .chain(&job.flags.arguments)
        .cloned()
        .collect();
    let mut machine = Machine::new(&module, world, job.host.stack)?;
    machine.state().session = session;
    if let Some(limit) = job.flags.compiler.heap_limit() {
        machine.invoke("set_heap_limit", Some(limit))?;
    }
    Ok(machine)
}

fn unusable(job: &Job, reason: impl std::fmt::Display) -> Exit {
    Exit::new(
        status::NOT_COMPILED,
        format!("cannot run {}: {reason}", job.name),
    )
}

fn from_module(job: &Job) -> Outcome<(Module, Option<Session>)> {
    match Session::rebuild(&job.source, job.flags.compiler.clone(), job.host.clone()) {
        Some(Ok((session, compiled))) => Ok((job.host.load(&compiled.wasm)?, Some(session))),
        Some(Err(reason)) => Err(unusable(job, reason)),
        None => Ok((
            job.host
                .load(&job.source)
                .map_err(|error| unusable(job, format!("{error:#}")))?,
            None,
        )),
    }
}

fn from_source(job: &Job) -> Outcome<(Module, Option<Session>)> {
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
        return Ok((host.load(&compiled.wasm)?, Some(session)));
    }
    let entry = Entry {
        module: Module::from_binary(&host.engine, &compiled.wasm)?,
        warnings,
    };
    if let Some((cache, key)) = cache {
        cache.put(key, &entry, &host.log.files.borrow());
    }
    Ok((entry.module, Some(session)))
}

/// All that the module and its warnings depend on, apart from the files that the compiler reads.
fn source_key(cache: &Cache, job: &Job) -> Key {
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
