//! Node's process as the command's [`System`].

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use schwa_compiler::command::System;
use wasm_bindgen::prelude::*;

use crate::machine::{Host, phrase};
use crate::repl::Console;

#[wasm_bindgen]
extern "C" {
    /// The class in `www/src/command/worker/process.ts`, which describes the methods.
    pub type Process;
    #[wasm_bindgen(method, js_name = say)]
    fn say_text(this: &Process, text: &str);
    #[wasm_bindgen(method, js_name = wantsColour)]
    fn takes_colour(this: &Process) -> bool;
    #[wasm_bindgen(method, catch, js_name = writeOutput)]
    fn write_bytes(this: &Process, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = variable)]
    fn variable_text(this: &Process, name: &str) -> Option<String>;
    #[wasm_bindgen(method, catch, js_name = read)]
    fn read_file(this: &Process, path: &str) -> Result<Vec<u8>, JsValue>;
    #[wasm_bindgen(method, catch, js_name = write)]
    fn write_file(this: &Process, path: &str, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = rewrite)]
    fn rewrite_file(this: &Process, path: &str, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = removeIfPresent)]
    fn remove_file(this: &Process, path: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = makeFolder)]
    fn make_folders(this: &Process, path: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = isFolder)]
    fn names_folder(this: &Process, path: &str) -> bool;
    #[wasm_bindgen(method, catch, js_name = list)]
    fn list_names(this: &Process, folder: &str) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(method, js_name = followLinks)]
    fn link_target(this: &Process, path: &str) -> String;
    #[wasm_bindgen(method, js_name = sourceAt)]
    fn source_name(this: &Process, path: Option<String>) -> Option<String>;

    #[wasm_bindgen(method, js_name = withSlashes)]
    pub fn with_slashes(this: &Process, path: &str) -> String;
    #[wasm_bindgen(method, js_name = endAfter)]
    pub fn end_after(this: &Process, seconds: f64, status: i32, report: &str);
    #[wasm_bindgen(method, catch, js_name = openFolder)]
    pub fn open_folder(this: &Process, path: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, js_name = newHost)]
    pub fn new_host(
        this: &Process,
        sandbox: Option<Vec<JsValue>>,
        library_folders: Vec<JsValue>,
        program_folders: Vec<JsValue>,
        only_compiles: bool,
    ) -> Host;
    #[wasm_bindgen(method, js_name = openConsole)]
    pub fn open_console(this: &Process, greeting: &str, seconds: Option<f64>) -> Console;
}

/// Node's arguments and names are all text, so nothing is lost.
pub fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

impl System for Process {
    fn say(&self, text: &str) {
        self.say_text(text);
    }

    fn wants_colour(&self) -> bool {
        self.takes_colour()
    }

    fn write_output(&self, bytes: &[u8]) -> Result<(), String> {
        self.write_bytes(bytes).map_err(phrase)
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        self.variable_text(name).map(Into::into)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        self.read_file(&text(path)).map_err(phrase)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        self.write_file(&text(path), bytes).map_err(phrase)
    }

    fn rewrite(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        self.rewrite_file(&text(path), bytes).map_err(phrase)
    }

    fn remove_if_present(&self, path: &Path) -> Result<(), String> {
        self.remove_file(&text(path)).map_err(phrase)
    }

    fn make_folder(&self, path: &Path) -> Result<(), String> {
        self.make_folders(&text(path)).map_err(phrase)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.names_folder(&text(path))
    }

    fn list(&self, folder: &Path) -> Result<Vec<OsString>, String> {
        let names = self.list_names(&text(folder)).map_err(phrase)?;
        Ok(names.into_iter().map(Into::into).collect())
    }

    fn follow_links(&self, path: &Path) -> PathBuf {
        self.link_target(&text(path)).into()
    }

    fn source_at(&self, path: Option<&Path>) -> Option<PathBuf> {
        self.source_name(path.map(text)).map(Into::into)
    }
}
