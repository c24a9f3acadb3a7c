//! `schwa build` and `schwa check`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::arguments::Emit;
use super::exit::{Exit, Outcome, status};
use super::job::Job;
use super::system::System;
use crate::diagnostic::to_json;
use crate::session::{self, Compiled, Options, Platform, Session};
use crate::web::Files;

pub fn check(job: &Job<impl Platform + 'static>) -> Outcome<Exit> {
    refuse_module(job)?;
    let mut session = job.session();
    session.check(&job.name, &job.source);
    let clean = if job.flags.json {
        let diagnostics = session.take_diagnostics();
        let json = to_json(&diagnostics, session.sources()) + "\n";
        job.system.print(json.as_bytes())?;
        diagnostics.is_empty()
    } else {
        job.system.show_diagnostics(&mut session).is_empty()
    };
    Ok(Exit::silent(if clean { 0 } else { status::NOT_COMPILED }))
}

pub fn build(job: &Job<impl Platform + 'static>) -> Outcome<Exit> {
    refuse_module(job)?;
    let flags = &job.flags;
    let dumps = !matches!(flags.emit, Emit::Wasm | Emit::Wat);
    let options = Options {
        dumps,
        web: flags.web.is_some(),
        ..flags.compiler.clone()
    };
    let mut session = Session::new(options, job.host.clone());
    let (compiled, _) = job.compile(&mut session, Session::build)?;
    if compiled.needs_compiler && flags.emit == Emit::Wasm {
        job.system.say(&format!(
            "note: {} uses eval or load, or shares objects with its macros, so the module carries its \
             sources and needs the compiler from its host. It runs under `schwa run` and the JavaScript \
             loader, but not on a bare WASI engine.\n",
            job.name
        ));
    }
    let stem = stem(&job.path);
    match &flags.web {
        Some(folder) => {
            let files = Files::new(stem.as_encoded_bytes(), &compiled, &session);
            write_for_web(job.system, folder, stem, &files)
        }
        None => write_output(job, &emit(compiled, flags.emit)?),
    }
}

/// What the output files are named after.
fn stem(program: &Path) -> &OsStr {
    let stem = program.file_stem().filter(|&stem| stem != "-");
    stem.unwrap_or("program".as_ref())
}

fn named(stem: &OsStr, extension: &str) -> PathBuf {
    [stem, extension.as_ref()].join(".".as_ref()).into()
}

fn write_for_web(system: &dyn System, folder: &Path, stem: &OsStr, files: &Files) -> Outcome<Exit> {
    let unwritable = |reason: String| Exit::unwritable(folder, &reason);
    // Until the folder exists, a path such as `new/..` leads nowhere and would pass the check.
    system.make_folder(folder).map_err(unwritable)?;
    for (extension, _) in files.by_extension() {
        protect_sources(system, Some(&folder.join(named(stem, extension))))?;
    }
    for (extension, contents) in files.by_extension() {
        let path = folder.join(named(stem, extension));
        let done = match contents {
            Some(bytes) => system.write(&path, bytes),
            None => system.remove_if_present(&path),
        };
        done.map_err(unwritable)?;
    }
    Ok(Exit::silent(0))
}

fn write_output<Host>(job: &Job<Host>, bytes: &[u8]) -> Outcome<Exit> {
    let path = match &job.flags.output {
        Some(path) if path != Path::new("-") => path.clone(),
        None if job.flags.emit == Emit::Wasm => named(stem(&job.path), "wasm"),
        _ => {
            protect_sources(job.system, None)?;
            return job.system.print(bytes);
        }
    };
    protect_sources(job.system, Some(&path))?;
    job.system
        .write(&path, bytes)
        .map_err(|reason| Exit::unwritable(&path, &reason))?;
    Ok(Exit::silent(0))
}

fn emit(compiled: Compiled, kind: Emit) -> Outcome<Vec<u8>> {
    let dumps = compiled.dumps.unwrap_or_default();
    let text = match kind {
        Emit::Wasm => return Ok(compiled.wasm),
        Emit::Wat => session::wat(&compiled.wasm).map_err(Exit::fault)?,
        Emit::Expanded => dumps.expanded,
        Emit::Optimized => dumps.optimized,
        Emit::Flow => dumps.flow,
    };
    Ok(text.into_bytes())
}

fn refuse_module<Host>(job: &Job<Host>) -> Outcome<()> {
    match session::is_module(&job.source) {
        Some(_) => Err(Exit::new(
            status::NOT_COMPILED,
            format!("{} is a WebAssembly module, not Scheme", job.name),
        )),
        None => Ok(()),
    }
}

/// An `output` of `None` is standard output.
fn protect_sources(system: &dyn System, output: Option<&Path>) -> Outcome<()> {
    match system.source_at(output) {
        Some(source) => Err(Exit::usage(format!(
            "writing {} would overwrite the source {}",
            output.unwrap_or("standard output".as_ref()).display(),
            source.display()
        ))),
        None => Ok(()),
    }
}
