//! `schwa doc`.

use super::arguments::Flags;
use super::exit::{Exit, Outcome, status};
use super::system::System;
use crate::reference::Reference;

pub enum Question {
    /// A name or a library. With neither, the list of libraries.
    About(String),
    Search(String),
    Json,
}

impl Question {
    /// Takes all that follows `doc`, since names such as `-` and `->namestring` look like options.
    pub fn from_words(words: &[String]) -> Result<Question, String> {
        let Some((first, rest)) = words.split_first() else {
            return Ok(Question::About(String::new()));
        };
        match (first.as_str(), rest) {
            ("--json", []) => Ok(Question::Json),
            ("--json", _) => Err("--json prints everything, so it takes no name".to_owned()),
            ("--search", []) => Err("--search needs a word".to_owned()),
            ("--search", _) => Ok(Question::Search(rest.join(" "))),
            _ if first.starts_with("--") => Err(format!("invalid option '{first}'")),
            _ => Ok(Question::About(words.join(" "))),
        }
    }
}

pub fn doc(system: &dyn System, question: &Question, flags: &Flags) -> Outcome<Exit> {
    let reference = Reference::new(&flags.compiler.for_expander());
    let answer = match question {
        Question::About(name) if name.is_empty() => Ok(reference.overview()),
        Question::About(name) => reference.describe(name, &[]),
        Question::Search(words) => reference.apropos(words, &[]),
        Question::Json => Ok(reference.json()),
    };
    let text = answer.map_err(|reason| Exit::new(status::USAGE, reason))?;
    system.print(text.as_bytes())
}
