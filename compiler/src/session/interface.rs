//! What a module offers to JavaScript, and what it needs of the loader.
//!
//! A section tells the loader in JSON: `{"exports": [["valid-email?", "isValidEmail"]], "typedArrays": false}`.

use wasm_encoder::{CustomSection, Section};

use super::{Compiled, Export, FileId, Session};
use crate::infer::Exported;
use crate::json::quote;
use crate::options::Runner;
use crate::script_names;

const SECTION: &str = "schwa.interface";

/// Something that only some programs ask of the loader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Service {
    JavaScript,
    Canvas,
    Waiting,
}

impl Service {
    /// The service whose uses go through the standard library's definition of this name.
    pub(super) fn behind(name: &str) -> Option<Service> {
        match name {
            "call-script" | "make-loan" => Some(Service::JavaScript),
            "check-canvas" => Some(Service::Canvas),
            "js-await" | "await-host" => Some(Service::Waiting),
            _ => None,
        }
    }
}

/// What compiling has shown of the program, beyond `Compiled`.
#[derive(Default)]
pub struct Findings {
    pub services: Vec<Service>,
    /// The program's own text, if it has exports.
    pub text: String,
    /// One for each export.
    pub definitions: Vec<Definition>,
    /// One for each export, or none if there was no inference.
    pub inferred: Vec<Exported>,
}

pub struct Definition {
    /// Before any renaming.
    pub name: String,
    /// Known for a procedure of the user's.
    pub file: Option<FileId>,
}

/// The identifier under which JavaScript also finds each export, if it has one.
pub fn script_names(exports: &[Export]) -> Vec<Option<String>> {
    let names: Vec<&str> = exports.iter().map(|export| &*export.name).collect();
    script_names::script_names(&names)
}

/// Only to a module that imports one of these libraries is a typed array of any use as a copy.
pub(super) fn has_numeric_vectors(libraries: &[String]) -> bool {
    let prefixes = ["(srfi 4)", "(srfi 160 ", "(scheme vector "];
    let is_numeric = |name: &String| prefixes.iter().any(|prefix| name.starts_with(prefix));
    libraries.iter().any(is_numeric)
}

impl Session {
    pub(super) fn add_interface(&self, compiled: &mut Compiled) {
        let typed_arrays = self.options.web && has_numeric_vectors(&compiled.libraries);
        let is_embedded = matches!(self.options.runner(), Runner::Embedder { .. });
        if is_embedded || (compiled.exports.is_none() && !typed_arrays) {
            return;
        }
        let exports = compiled.exports.as_deref().unwrap_or_default();
        let entry = |(export, identifier): (&Export, Option<String>)| match identifier {
            Some(alias) if alias != export.name => {
                format!("[{},{}]", quote(&export.name), quote(&alias))
            }
            _ => format!("[{}]", quote(&export.name)),
        };
        let entries = exports.iter().zip(script_names(exports)).map(entry);
        let entries = entries.collect::<Vec<_>>().join(",");
        let json = format!(r#"{{"exports":[{entries}],"typedArrays":{typed_arrays}}}"#);
        CustomSection {
            name: SECTION.into(),
            data: json.as_bytes().into(),
        }
        .append_to(&mut compiled.wasm);
    }
}
