//! What `schwa build --web` writes: the module, its loader, their types and a source map.
//!
//! The loaders in `built` are bundled from `www/src/loader` by `cargo xtask loader`.

mod declarations;
mod script_types;
mod source_map;
mod url;

use wasmparser::{Parser, Payload};

use crate::json::quote_for_script;
use crate::session::interface::Service;
pub use crate::session::interface::script_names;
use crate::session::{Compiled, Session};
pub use declarations::{Declaration, declare};

/// The files of one build. They lie in one folder, and differ only in their extensions.
pub struct Files {
    pub wasm: Vec<u8>,
    /// A stripped module has none.
    pub source_map: Option<String>,
    pub loader: String,
    pub declarations: String,
}

impl Files {
    /// `stem` is what the files are named after, in the bytes that the file system has for it.
    pub fn new(stem: &[u8], compiled: &Compiled, session: &Session) -> Files {
        let url = url::from_path(stem);
        let mut wasm = compiled.wasm.clone();
        let has_places = compiled.places.iter().any(|(_, span)| span.is_some());
        if has_places {
            source_map::link(&mut wasm, &format!("{url}.wasm.map"));
        }
        Files {
            wasm,
            source_map: has_places.then(|| source_map::encode(&compiled.places, session.sources())),
            loader: loader(&String::from_utf8_lossy(stem), &url, compiled, session),
            declarations: declarations::file(compiled, session),
        }
    }

    /// Each extension with its contents. A file without contents must be removed, since an earlier
    /// build's map holds the whole source.
    pub fn by_extension(&self) -> [(&'static str, Option<&[u8]>); 4] {
        [
            ("wasm.map", self.source_map.as_deref().map(str::as_bytes)),
            ("wasm", Some(&self.wasm)),
            ("js", Some(self.loader.as_bytes())),
            ("d.ts", Some(self.declarations.as_bytes())),
        ]
    }
}

fn loader(stem: &str, url: &str, compiled: &Compiled, session: &Session) -> String {
    let parts = parts(compiled, session);
    let code = if compiled.needs_compiler {
        include_str!("built/eval.js")
    } else if imports(&compiled.wasm, "fd_prestat_get") {
        // A module that opens files first asks WASI which folders it has.
        include_str!("built/files.js")
    } else if parts.is_empty() {
        include_str!("built/plain.js")
    } else {
        include_str!("built/with-parts.js")
    };
    let names: Vec<String> = compiled
        .exports
        .iter()
        .flatten()
        .map(|export| quote_for_script(&export.name))
        .collect();
    // Bundlers recognize this very form of `new URL`, and copy the file that it names. It stands in a
    // function since some bundles and hosts have no `import.meta.url`, and pass the module instead.
    format!(
        "// Built by Schwa {}.\n\
         const SCHWA_MODULE = {{ name: {}, wasm: () => new URL(\"./{url}.wasm\", import.meta.url), exportNames: [{}], parts: [] }};\n\
         {parts}{code}",
        env!("CARGO_PKG_VERSION"),
        quote_for_script(stem),
        names.join(", ")
    )
}

/// The optional parts of the loader that the module uses. Through `eval` it may use any.
fn parts(compiled: &Compiled, session: &Session) -> String {
    let uses = |service| compiled.needs_compiler || session.findings.services.contains(&service);
    let parts = [
        (
            imports(&compiled.wasm, "call"),
            include_str!("built/direct.js"),
        ),
        (uses(Service::JavaScript), include_str!("built/js.js")),
        (uses(Service::Canvas), include_str!("built/canvas.js")),
    ];
    let used = parts.into_iter().filter(|&(is_used, _)| is_used);
    used.map(|(_, code)| code).collect()
}

fn imports(wasm: &[u8], name: &str) -> bool {
    let payloads = Parser::new(0).parse_all(wasm).map_while(Result::ok);
    let sections = payloads.filter_map(|payload| match payload {
        Payload::ImportSection(section) => Some(section),
        _ => None,
    });
    sections
        .flat_map(|section| section.into_imports().map_while(Result::ok))
        .any(|import| import.name == name)
}
