//! Compiles one file for the bundler plugin.

use schwa_compiler::command::{self, Action, Exit, Outcome, Purpose};
use schwa_compiler::diagnostic::{render, to_json};
use schwa_compiler::session::{Compiled, Options, Session};
use schwa_compiler::web::{self, Files};
use wasm_bindgen::prelude::*;

use crate::process::Process;

/// The plugin links the source map itself, since only it knows where the map will be.
#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Bundle {
    /// Missing if there are errors.
    pub wasm: Option<Vec<u8>>,
    #[wasm_bindgen(js_name = sourceMap)]
    pub source_map: Option<String>,
    /// As `schwa build --web` writes them.
    pub declarations: String,
    /// For each export that has a name in JavaScript: that, its name in Scheme, and its comment.
    pub exports: Vec<String>,
    #[wasm_bindgen(js_name = isLibrary)]
    pub is_library: bool,
    #[wasm_bindgen(js_name = needsCompiler)]
    pub needs_compiler: bool,
    /// As JSON.
    pub diagnostics: String,
    /// The diagnostics as the command prints them.
    pub report: String,
}

/// `words` is a command line that starts with `build`.
#[wasm_bindgen]
pub fn bundle(process: &Process, words: Vec<String>) -> Bundle {
    compile(process, words).unwrap_or_else(|exit| Bundle {
        diagnostics: "[]".to_owned(),
        report: exit.report(false),
        ..Bundle::default()
    })
}

fn compile(process: &Process, words: Vec<String>) -> Outcome<Bundle> {
    let (action, flags) = command::parse(words.into_iter().map(Into::into)).map_err(Exit::fault)?;
    let Action::Build(path) = action else {
        return Err(Exit::fault("the plugin only builds"));
    };
    let job = command::job_for_file(process, &path, flags, Purpose::Compile)?;
    let options = Options {
        web: true,
        ..job.flags.compiler.clone()
    };
    let mut session = Session::new(options, job.host.clone());
    let compiled = session.build(&job.name, &job.source);
    let diagnostics = session.take_diagnostics();
    Ok(Bundle {
        diagnostics: to_json(&diagnostics, session.sources()),
        report: render(&diagnostics, session.sources(), false),
        ..compiled.map_or_else(|_| Bundle::default(), |it| products(it, &session))
    })
}

fn products(compiled: Compiled, session: &Session) -> Bundle {
    let files = Files::new(b"module", &compiled, session);
    let exports = web::declare(&compiled, session)
        .into_iter()
        .filter_map(|export| Some([export.identifier?, export.name, export.comment]));
    Bundle {
        source_map: files.source_map,
        declarations: files.declarations,
        exports: exports.flatten().collect(),
        is_library: compiled.exports.is_some(),
        needs_compiler: compiled.needs_compiler,
        wasm: Some(compiled.wasm),
        ..Bundle::default()
    }
}
