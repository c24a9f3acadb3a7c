//! Reads the REPL's entries, from a line editor or from a pipe.

use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};
use schwa_compiler::command::Exit;
use schwa_compiler::command::repl::{Entry, GREETING, name_being_typed};
use schwa_compiler::session::is_complete;

use crate::cache::private_folder;
use crate::host::{Stream, Watch};
use crate::report::show;

const PROMPT: &str = "> ";
const HISTORY_ENTRIES: usize = 1000;

/// Each carries the channel for its answer.
pub enum Request {
    Evaluate(String, Sender<()>),
    Names(Sender<Vec<String>>),
}

fn ask<T>(requests: &Sender<Request>, request: impl FnOnce(Sender<T>) -> Request) -> Option<T> {
    let (reply, answer) = mpsc::channel();
    requests.send(request(reply)).ok()?;
    answer.recv().ok()
}

fn complain(message: impl std::fmt::Display) {
    show(&Exit::fault(message));
}

pub fn read_piped(requests: Sender<Request>) {
    let evaluate = |text| ask(&requests, |done| Request::Evaluate(text, done));
    let mut entry = Entry::default();
    while let Some(line) = next_line() {
        if let Some(text) = entry.add(&line)
            && evaluate(text).is_none()
        {
            return;
        }
    }
    evaluate(entry.text);
}

fn next_line() -> Option<String> {
    let mut line = Vec::new();
    let mut piece = [0; 4096];
    while !line.ends_with(b"\n")
        && let Ok(count @ 1..) = Stream::SharedInput.read(&mut piece, &Watch::default())
    {
        line.extend(&piece[..count]);
    }
    (!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned())
}

pub fn edit(requests: Sender<Request>) {
    if let Err(error) = edit_until_end(&requests) {
        complain(format!("cannot read from the terminal: {error}"));
    }
}

fn edit_until_end(requests: &Sender<Request>) -> rustyline::Result<()> {
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .color_mode(if plain {
            ColorMode::Disabled
        } else {
            ColorMode::Enabled
        });
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config.build())?;
    editor.set_helper(Some(Assistant {
        requests: requests.clone(),
        brackets: MatchingBracketHighlighter::new(),
    }));
    // The REPL works without a history file, so trouble with one is not worth a message.
    let history =
        private_folder("XDG_STATE_HOME", ".local/state").map(|folder| folder.join("history"));
    _ = history.as_ref().map(|path| editor.load_history(path));
    io::stdout().write_all(GREETING.as_bytes())?;
    // On a dumb terminal the editor hands over single lines, complete or not.
    let mut entry = Entry::default();
    loop {
        let prompt = if entry.text.is_empty() { PROMPT } else { "  " };
        let complete = match editor.readline(prompt) {
            Ok(line) => entry.add(&(line + "\n")),
            Err(ReadlineError::Interrupted) => {
                entry = Entry::default();
                None
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                complain("the input is not UTF-8");
                None
            }
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error),
        };
        if let Some(text) = complete {
            editor.add_history_entry(text.trim_end())?;
            _ = history.as_ref().map(|path| editor.append_history(path));
            if ask(requests, |done| Request::Evaluate(text, done)).is_none() {
                return Ok(());
            }
        }
    }
}

struct Assistant {
    requests: Sender<Request>,
    brackets: MatchingBracketHighlighter,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let prefix = name_being_typed(&line[..cursor]);
        if prefix.is_empty() {
            return Ok((cursor, vec!["  ".to_owned()]));
        }
        let mut names = ask(&self.requests, Request::Names).unwrap_or_default();
        names.retain(|name| name.starts_with(prefix));
        Ok((cursor - prefix.len(), names))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_complete(context.input()) {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> std::borrow::Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }
}
