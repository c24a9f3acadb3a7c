//! TypeScript declarations of a library's exports.

use super::script_names;
use crate::json::quote_for_script;
use crate::session::{Compiled, Export, Session};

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

pub fn declare(compiled: &Compiled, _session: &Session) -> Vec<Declaration> {
    let exports = compiled.exports.as_deref().unwrap_or_default();
    let declaration = |(export, identifier): (&Export, _)| Declaration {
        name: export.name.clone(),
        identifier,
        comment: String::new(),
        script_type: type_of(export),
    };
    let named = exports.iter().zip(script_names(exports));
    named.map(declaration).collect()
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

fn type_of(export: &Export) -> String {
    let Some(signature) = &export.signature else {
        return "Value".into();
    };
    let names = parameter_names(&signature.required);
    let required = names.iter().map(|name| format!("{name}: Value"));
    let parameters: Vec<String> = required
        .chain(signature.rest.then(|| "...$rest: Value[]".into()))
        .collect();
    format!("({}) => Value", parameters.join(", "))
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
