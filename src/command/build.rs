//! `schwa build` and `schwa check`.

use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use schwa_compiler::diagnostic::to_json;
use schwa_compiler::session::{self, Compiled, Options, Session};
use schwa_compiler::web::Files;

use super::Job;
use super::arguments::Emit;
use crate::files::{describe, named, write_atomically};
use crate::host::unbuffered;
use crate::report::{Exit, Outcome, print, say, show_diagnostics, status};

pub fn check(job: &Job) -> Outcome<Exit> {
    refuse_module(job)?;
    let mut session = job.session();
    session.check(&job.name, &job.source);
    let clean = if job.flags.json {
        let diagnostics = session.take_diagnostics();
        print((to_json(&diagnostics, session.sources()) + "\n").as_bytes())?;
        diagnostics.is_empty()
    } else {
        show_diagnostics(&mut session).is_empty()
    };
    Ok(Exit::silent(if clean { 0 } else { status::NOT_COMPILED }))
}

pub fn build(job: &Job) -> Outcome<Exit> {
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
        say(&format!(
            "note: {} uses eval or load, or shares objects with its macros, so the module carries its \
             sources and needs the compiler from its host. It runs under `schwa run` and the JavaScript \
             loader, but not on a bare WASI engine.\n",
            job.name
        ));
    }
    match &flags.web {
        Some(folder) => write_for_web(job, folder, &compiled, &session),
        None => write_output(job, &emit(compiled, flags.emit)?),
    }
}

/// What the output files are named after.
fn stem(job: &Job) -> &OsStr {
    let stem = job.path.file_stem().filter(|&stem| stem != "-");
    stem.unwrap_or("program".as_ref())
}

fn write_for_web(
    job: &Job,
    folder: &Path,
    compiled: &Compiled,
    session: &Session,
) -> Outcome<Exit> {
    let stem = stem(job);
    // Until the folder exists, a path such as `new/..` leads nowhere and would pass the check.
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
    let files = Files::new(stem.as_encoded_bytes(), compiled, session);
    for (extension, _) in files.by_extension() {
        let path = folder.join(named(stem, extension));
        protect_sources(job, &path, fs::metadata(&path))?;
    }
    for (extension, contents) in files.by_extension() {
        let path = folder.join(named(stem, extension));
        let done = match contents {
            Some(bytes) => write_atomically(&path, bytes),
            None => remove_if_present(&path),
        };
        done.map_err(|error| unwritable(folder, &error))?;
    }
    Ok(Exit::silent(0))
}

fn remove_if_present(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

fn write_output(job: &Job, bytes: &[u8]) -> Outcome<Exit> {
    let path = match &job.flags.output {
        Some(path) if path != Path::new("-") => path.clone(),
        None if job.flags.emit == Emit::Wasm => named(stem(job), "wasm"),
        _ => {
            let file = unbuffered(io::stdout()).and_then(|file| file.metadata());
            protect_sources(job, "standard output".as_ref(), file)?;
            return print(bytes);
        }
    };
    protect_sources(job, &path, fs::metadata(&path))?;
    write_atomically(&path, bytes).map_err(|error| unwritable(&path, &error))?;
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

fn refuse_module(job: &Job) -> Outcome<()> {
    match session::is_module(&job.source) {
        Some(_) => Err(Exit::new(
            status::NOT_COMPILED,
            format!("{} is a WebAssembly module, not Scheme", job.name),
        )),
        None => Ok(()),
    }
}

/// `file` is what `output` is now, if it exists.
fn protect_sources(job: &Job, output: &Path, file: io::Result<Metadata>) -> Outcome<()> {
    match file
        .ok()
        .and_then(|file| job.host.log.inputs.name_of(&file))
    {
        Some(source) => Err(Exit::usage(format!(
            "writing {} would overwrite the source {}",
            output.display(),
            source.display()
        ))),
        None => Ok(()),
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Exit {
    Exit::fault(format!(
        "cannot write {}: {}",
        path.display(),
        describe(error)
    ))
}
