//! The command line, parsed.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::Duration;

use lexopt::prelude::*;

use super::doc::Question;
use crate::session::Options;

pub enum Action {
    Run(PathBuf),
    Evaluate(String),
    Build(PathBuf),
    Check(PathBuf),
    Format(Vec<PathBuf>),
    Doc(Question),
    Repl,
    LanguageServer,
    Help,
    Version,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Emit {
    #[default]
    Wasm,
    Wat,
    Expanded,
    Optimized,
    Flow,
}

#[derive(Default)]
pub struct Flags {
    pub compiler: Options,
    pub timeout: Option<Duration>,
    pub sandbox: bool,
    pub folders: Vec<PathBuf>,
    pub no_cache: bool,
    pub output: Option<PathBuf>,
    pub emit: Emit,
    pub web: Option<PathBuf>,
    pub json: bool,
    pub only_checks: bool,
    /// What follows the program's name.
    pub arguments: Vec<String>,
}

const SMALLEST_HEAP: u64 = 1 << 20;

pub fn parse(
    arguments: impl IntoIterator<Item = OsString>,
) -> Result<(Action, Flags), lexopt::Error> {
    let mut parser = lexopt::Parser::from_args(arguments);
    let mut flags = Flags::default();
    let mut words = Words::default();
    loop {
        if let Some(number) = words.negative_argument(&mut parser) {
            words.take(number, &mut parser, &mut flags)?;
        }
        let Some(argument) = parser.next()? else {
            break;
        };
        match argument {
            Short('h') | Long("help") => return Ok((Action::Help, flags)),
            Short('V') | Long("version") => return Ok((Action::Version, flags)),
            Short('e') => words.expressions.push(parser.value()?.string()?),
            Short('I') => flags.compiler.library_paths.push(parser.value()?.string()?),
            Short('O') => {
                flags.compiler.optimize = choose(&mut parser, "-O", &[("0", false), ("1", true)])?
            }
            Long("max-heap") => flags.compiler.max_heap = Some(size(&parser.value()?.string()?)?),
            Long("timeout") => flags.timeout = Some(seconds(&parser.value()?.string()?)?),
            Long("sandbox") => flags.sandbox = true,
            Long("dir") => flags.folders.push(parser.value()?.into()),
            Long("no-cache") => flags.no_cache = true,
            Long("fold-case") => flags.compiler.fold_case = true,
            Long("gc-stress") => flags.compiler.gc_stress = true,
            Short('o') => {
                words.restricted.push(("-o", "build"));
                flags.output = Some(parser.value()?.into());
            }
            Long("emit") => {
                words.restricted.push(("--emit", "build"));
                flags.emit = choose(&mut parser, "--emit", &EMIT_KINDS)?;
            }
            Long("strip") => {
                words.restricted.push(("--strip", "build"));
                flags.compiler.strip = true;
            }
            Long("web") => {
                words.restricted.push(("--web", "build"));
                flags.web = Some(parser.value()?.into());
            }
            Long("format") => {
                words.restricted.push(("--format", "check"));
                flags.json = choose(&mut parser, "--format", &[("text", false), ("json", true)])?;
            }
            Long("check") => {
                words.restricted.push(("--check", "fmt"));
                flags.only_checks = true;
            }
            Value(word) if word == "doc" && words.is_empty() => {
                words.check(&flags)?;
                return Ok((doc_action(&mut parser)?, flags));
            }
            Value(word) => words.take(word, &mut parser, &mut flags)?,
            _ => return Err(argument.unexpected()),
        }
    }
    words.check(&flags)?;
    Ok((words.into_action()?, flags))
}

fn doc_action(parser: &mut lexopt::Parser) -> Result<Action, lexopt::Error> {
    let words = parser.raw_args()?.map(|word| word.string());
    let words = words.collect::<Result<Vec<_>, _>>()?;
    if words.iter().any(|word| word == "-h" || word == "--help") {
        return Ok(Action::Help);
    }
    Ok(Action::Doc(Question::from_words(&words)?))
}

/// The parts of the command line that decide the action.
#[derive(Default)]
struct Words {
    command: Option<String>,
    file: Option<PathBuf>,
    files_to_format: Vec<PathBuf>,
    expressions: Vec<String>,
    /// Each given option that only one command takes, with that command.
    restricted: Vec<(&'static str, &'static str)>,
}

impl Words {
    fn is_empty(&self) -> bool {
        self.command.is_none() && self.expressions.is_empty()
    }

    /// The next word, if it follows an expression and is a negative number, not an option.
    fn negative_argument(&self, parser: &mut lexopt::Parser) -> Option<OsString> {
        let is_negative = |word: &OsStr| match word.as_encoded_bytes() {
            [b'-', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => true,
            word => word.starts_with(b"-inf.0") || word.starts_with(b"-nan.0"),
        };
        let follows_expression = !self.expressions.is_empty();
        parser
            .try_raw_args()?
            .next_if(|word| follows_expression && is_negative(word))
    }

    /// Takes a word that is not an option. All that follows a program to run belongs to that program.
    fn take(
        &mut self,
        word: OsString,
        parser: &mut lexopt::Parser,
        flags: &mut Flags,
    ) -> Result<(), lexopt::Error> {
        let text = |word: OsString| word.to_string_lossy().into_owned();
        let command = self.command.as_deref();
        let runs = matches!(command, None | Some("run"));
        if runs && !self.expressions.is_empty() {
            flags.arguments.push(text(word));
        } else if command.is_none() && COMMANDS.iter().any(|name| word == *name) {
            self.command = Some(word.string()?);
            return Ok(());
        } else if command == Some("fmt") {
            self.files_to_format.push(word.into());
        } else if self.file.is_none() && !matches!(command, Some("repl" | "lsp")) {
            self.file = Some(word.into());
        } else {
            return Err(Value(word).unexpected());
        }
        if runs {
            flags.arguments.extend(parser.raw_args()?.map(text));
        }
        Ok(())
    }

    /// Refuses options that do not go with the command, or with each other.
    fn check(&self, flags: &Flags) -> Result<(), String> {
        for &(option, owner) in &self.restricted {
            if self.command.as_deref() != Some(owner) {
                return Err(format!("{option} is an option of `schwa {owner}`"));
            }
        }
        let chooses_output = flags.output.is_some() || flags.emit != Emit::Wasm;
        if flags.web.is_some() && chooses_output {
            return Err("--web names its own files, so it cannot go with -o or --emit".into());
        }
        Ok(())
    }

    fn into_action(self) -> Result<Action, String> {
        let evaluates = !self.expressions.is_empty();
        Ok(match (self.command.as_deref(), self.file) {
            (Some("help"), _) => Action::Help,
            (None | Some("run"), _) if evaluates => Action::Evaluate(self.expressions.join("\n")),
            (Some(name), _) if evaluates => return Err(format!("`schwa {name}` takes no -e")),
            (Some("fmt"), _) => Action::Format(self.files_to_format),
            (None | Some("repl"), None) => Action::Repl,
            (Some("lsp"), None) => Action::LanguageServer,
            (Some(name), None) => return Err(format!("`schwa {name}` needs a file")),
            (Some("build"), Some(file)) => Action::Build(file),
            (Some("check"), Some(file)) => Action::Check(file),
            (_, Some(file)) => Action::Run(file),
        })
    }
}

const COMMANDS: &[&str] = &["run", "build", "check", "fmt", "repl", "lsp", "help"];

const EMIT_KINDS: [(&str, Emit); 5] = [
    ("wasm", Emit::Wasm),
    ("wat", Emit::Wat),
    ("expanded", Emit::Expanded),
    ("optimized", Emit::Optimized),
    ("flow", Emit::Flow),
];

fn choose<T: Copy>(
    parser: &mut lexopt::Parser,
    option: &str,
    choices: &[(&str, T)],
) -> Result<T, lexopt::Error> {
    let word = parser.value()?.string()?;
    let found = choices
        .iter()
        .find(|(name, _)| *name == word)
        .map(|&(_, choice)| choice);
    found.ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        format!("{option} takes one of {}, not '{word}'", names.join(", ")).into()
    })
}

fn size(text: &str) -> Result<u64, String> {
    let upper = text.to_uppercase();
    let (number, unit) = upper.split_at(
        upper
            .find(|c: char| c.is_alphabetic())
            .unwrap_or(upper.len()),
    );
    let shift = match unit {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let bytes = number
        .parse::<f64>()
        .ok()
        .zip(shift)
        .map(|(number, shift)| (number * (1u64 << shift) as f64) as u64);
    bytes
        .filter(|&bytes| bytes >= SMALLEST_HEAP)
        .ok_or_else(|| {
            format!("--max-heap takes a size of 1M or more, such as 64M or 2G, not '{text}'")
        })
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds < 1e9);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("--timeout takes a positive number of seconds, not '{text}'"))
}
