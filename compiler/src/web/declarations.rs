//! TypeScript declarations of a library's exports.

use rustc_hash::FxHashMap;

use super::script_names;
use super::script_types::{self, NUMERIC, NUMERIC_PARAMETER, UNKNOWN};
use crate::infer::Exported;
use crate::json::quote_for_script;
use crate::reference;
use crate::session::interface::Service;
use crate::session::{Compiled, Export, Session};
use crate::types::{ANY, BIGNUM, PROCEDURE};

/// What TypeScript is told of one export.
pub struct Declaration {
    /// In Scheme.
    pub name: String,
    pub identifier: Option<String>,
    /// A whole `/** ... */` comment with its line end, or nothing.
    pub comment: String,
    /// It may name the types of `options.d.ts`.
    pub script_type: String,
}

pub fn declare(compiled: &Compiled, session: &Session) -> Vec<Declaration> {
    let exports = compiled.exports.as_deref().unwrap_or_default();
    let findings = &session.findings;
    let may_wait = compiled.needs_compiler || findings.services.contains(&Service::Waiting);
    let mut docs = FxHashMap::default();
    let mut declarations = Vec::new();
    for (index, identifier) in script_names(exports).into_iter().enumerate() {
        let definition = &findings.definitions[index];
        let in_file = docs.entry(definition.file).or_insert_with(|| {
            let text = definition.file.map(|file| session.sources().text(file));
            reference::definitions(text.unwrap_or(&findings.text))
        });
        // A program's own library comes after those that it imports.
        let doc = in_file.iter().rfind(|doc| doc.name == definition.name);
        declarations.push(Declaration {
            name: exports[index].name.clone(),
            identifier,
            comment: doc.map(|doc| comment(&doc.text)).unwrap_or_default(),
            script_type: type_of(&exports[index], findings.inferred.get(index), may_wait),
        });
    }
    declarations
}

/// The text can neither end the comment nor pass for a tag, which TypeScript might act on.
fn comment(text: &str) -> String {
    let text = text.replace("*/", "*\\/").replace('@', "&#64;");
    let lines: Vec<&str> = text
        .trim()
        .split(['\n', '\r', '\u{2028}', '\u{2029}'])
        .collect();
    match lines[..] {
        [""] => String::new(),
        [line] => format!("/** {line} */\n"),
        _ => format!("/**\n * {}\n */\n", lines.join("\n * ")),
    }
}

pub(super) fn file(compiled: &Compiled, session: &Session) -> String {
    let mut members = String::new();
    for export in declare(compiled, session) {
        let alias = export.identifier.filter(|alias| *alias != export.name);
        for key in alias.into_iter().chain([quote_for_script(&export.name)]) {
            members.extend(export.comment.lines().map(|line| format!("  {line}\n")));
            members += &format!("  readonly {key}: {};\n", export.script_type);
        }
    }
    format!(
        "{}\nexport interface Exports {{\n{members}}}\n\n\
         /** Makes a new instance and runs its body. */\n\
         export default function load(options?: LoadOptions): Promise<{{ exports: Exports; exitCode: number }}>;\n",
        include_str!("options.d.ts")
    )
}

fn type_of(export: &Export, inferred: Option<&Exported>, may_wait: bool) -> String {
    let Some(signature) = &export.signature else {
        // Only a procedure has a caller who can say how large its integers are.
        let types = inferred
            .map(|it| it.types)
            .filter(|it| !it.overlaps(BIGNUM | PROCEDURE));
        return types.map_or(UNKNOWN.into(), |types| script_types::given(types, UNKNOWN));
    };
    let behaviour = inferred.and_then(|inferred| inferred.behaviour.as_ref());
    let needs = behaviour.map_or(&[][..], |behaviour| &behaviour.parameters);
    let mut parameters = Vec::new();
    for (index, name) in parameter_names(&signature.required).into_iter().enumerate() {
        let types = needs.get(index).copied().unwrap_or(ANY);
        parameters.push(format!("{name}: {}", script_types::taken(types)));
    }
    parameters.extend(signature.rest.then(|| "...$rest: Value[]".into()));
    // A call that waits gives a promise instead.
    let prompt = behaviour.filter(|behaviour| !(may_wait && behaviour.may_capture));
    let result = script_types::given(prompt.map_or(ANY, |it| it.result), NUMERIC);
    let generic = if result.starts_with(NUMERIC) {
        NUMERIC_PARAMETER
    } else {
        ""
    };
    format!(
        "{{ {generic}({}): {result}; deep(...values: Value[]): Value }}",
        parameters.join(", ")
    )
}

/// A macro can make parameters that share a name.
fn parameter_names(parameters: &[String]) -> Vec<String> {
    let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
    let mut names: Vec<String> = Vec::new();
    for name in crate::script_names::script_names(&parameters) {
        let mut name = name.unwrap_or("_".into());
        while names.contains(&name) || name == "$rest" {
            name.push('_');
        }
        names.push(name);
    }
    names
}
