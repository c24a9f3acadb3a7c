//! The compiler for web pages: a thin shell around `schwa_compiler::session`.
//! `www/src/compiler` is its only caller, and gives it a typed and crash-proof face.

mod analysis;
mod engine;

use std::rc::Rc;

use schwa_compiler::diagnostic::{self, Diagnostic};
use schwa_compiler::session::{self, Compiled, Limits, Options, Watch};
use wasm_bindgen::prelude::*;

use engine::{Instance, Platform};

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into())
    }));
}

#[wasm_bindgen]
extern "C" {
    /// `Settings` in `www/src/compiler/session.ts`.
    pub type Settings;
    #[wasm_bindgen(method, getter)]
    fn optimize(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter)]
    fn interruptible(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter, js_name = showsValues)]
    fn shows_values(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter)]
    fn steps(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter, js_name = foldCase)]
    fn fold_case(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter)]
    fn web(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter)]
    fn dumps(this: &Settings) -> bool;
    #[wasm_bindgen(method, getter)]
    fn nesting(this: &Settings) -> u32;
    #[wasm_bindgen(method, getter, js_name = libraryPaths)]
    fn library_paths(this: &Settings) -> Vec<String>;
}

impl Settings {
    fn options(&self) -> Options {
        Options {
            optimize: self.optimize(),
            interruptible: self.interruptible(),
            fold_case: self.fold_case(),
            web: self.web(),
            dumps: self.dumps(),
            library_paths: self.library_paths(),
            limits: Limits {
                nesting: self.nesting(),
                ..Limits::default()
            },
            ..Options::default()
        }
    }
}

#[wasm_bindgen]
pub struct Session {
    inner: session::Session,
    compiled: Option<Compiled>,
    /// Its module is not for the loader, so it will run elsewhere.
    is_for_download: bool,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &Settings, platform: Platform) -> Session {
        let mut inner = session::Session::new(settings.options(), Rc::new(platform));
        inner.watch(Watch {
            is_paced: settings.web(),
            shows_values: settings.shows_values(),
            steps: settings.steps(),
        });
        Session {
            inner,
            compiled: None,
            is_for_download: !settings.web(),
        }
    }

    /// The session that serves `eval` for a module that was built elsewhere.
    pub fn restore(wasm: &[u8], platform: Platform) -> Result<Session, String> {
        Ok(Session {
            inner: session::Session::restore(wasm, Rc::new(platform))?,
            compiled: None,
            is_for_download: false,
        })
    }

    pub fn check(&mut self, name: &str, source: &str) {
        self.inner.check(name, source.as_bytes());
    }

    /// Gives the module, or nothing if there are errors.
    pub fn compile(&mut self, name: &str, source: &str, interactive: bool) -> Option<Vec<u8>> {
        let compile = match (interactive, self.is_for_download) {
            (true, _) => session::Session::compile_interactive,
            (false, true) => session::Session::build,
            (false, false) => session::Session::compile,
        };
        self.compiled = compile(&mut self.inner, name, source.as_bytes()).ok();
        self.compiled.as_ref().map(|compiled| compiled.wasm.clone())
    }

    /// Gives the module whose stages are shown, or nothing if there are errors.
    pub fn inspect(&mut self, name: &str, source: &str) -> Option<Vec<u8>> {
        self.compiled = self.inner.inspect(name, source.as_bytes()).ok();
        self.compiled.as_ref().map(|compiled| compiled.wasm.clone())
    }

    #[wasm_bindgen(js_name = needsCompiler)]
    pub fn needs_compiler(&self) -> bool {
        self.compiled
            .as_ref()
            .is_some_and(|compiled| compiled.needs_compiler)
    }

    pub fn libraries(&self) -> Vec<String> {
        self.compiled
            .as_ref()
            .map(|compiled| compiled.libraries.clone())
            .unwrap_or_default()
    }

    #[wasm_bindgen(js_name = exportNames)]
    pub fn export_names(&self) -> Option<Vec<String>> {
        Some(
            self.compiled
                .as_ref()?
                .exports
                .as_ref()?
                .iter()
                .map(|export| export.name.clone())
                .collect(),
        )
    }

    /// The expanded, optimized and flow IRs.
    pub fn dumps(&mut self) -> Option<Vec<String>> {
        let dumps = self.compiled.as_mut()?.dumps.take()?;
        Some(vec![dumps.expanded, dumps.optimized, dumps.flow])
    }

    /// Five numbers for each stretch of the module's code: its offset, then the line and column at which
    /// its source starts and ends, or zeros if that is not in the file `name`.
    pub fn places(&self, name: &str) -> Vec<u32> {
        let sources = self.inner.sources();
        let mut numbers = Vec::new();
        for &(offset, span) in self.compiled.iter().flat_map(|compiled| &compiled.places) {
            numbers.push(offset);
            match span.filter(|span| sources.name(span.file) == name) {
                Some(span) => {
                    let ends = [sources.start(span), sources.end(span)];
                    numbers.extend(ends.iter().flat_map(|end| [end.line, end.column]));
                }
                None => numbers.extend([0; 4]),
            }
        }
        numbers
    }

    /// The diagnostics since the last call: as JSON, then as the command prints them.
    #[wasm_bindgen(js_name = takeDiagnostics)]
    pub fn take_diagnostics(&mut self) -> Vec<String> {
        let found: Vec<Diagnostic> = self.inner.take_diagnostics();
        let sources = self.inner.sources();
        vec![
            diagnostic::to_json(&found, sources),
            diagnostic::render(&found, sources, false),
        ]
    }

    pub fn names(&mut self) -> Vec<String> {
        self.inner.bound_names()
    }

    #[wasm_bindgen(js_name = hostCall)]
    pub fn host_call(&mut self, mut instance: Instance, operation: u32, a: i64, b: i64) -> i64 {
        self.inner.host_call(&mut instance, operation, a, b)
    }

    /// What a watched program means by a site's number, as JSON.
    pub fn site(&self, number: u32) -> Option<String> {
        self.inner.site(number)
    }

    #[wasm_bindgen(js_name = beginEntry)]
    pub fn begin_entry(&mut self, text: &str) {
        self.inner.begin_entry(text);
    }

    /// The procedure that runs the entry's next form; nothing after the last, or after an error.
    #[wasm_bindgen(js_name = nextStep)]
    pub fn next_step(&mut self, mut instance: Instance) -> Option<i64> {
        self.inner.next_step(&mut instance)?.ok()
    }
}

/// The answer to a module's request while its session is at work.
#[wasm_bindgen]
pub fn busy() -> i64 {
    session::BUSY
}
