//! Reads the REPL's entries, from a line editor or from a pipe.

use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};
use schwa_compiler::session::is_complete;

use crate::cache::private_folder;
use crate::host::Watch;
use crate::report::{Exit, complain};

const PROMPT: &str = "> ";
const HISTORY_ENTRIES: usize = 1000;
/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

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

pub fn read_piped(requests: Sender<Request>, watch: Arc<Watch>) {
    _ = ctrlc::set_handler(move || match watch.is_running() {
        true => watch.interrupt(),
        false => Exit::silent(INTERRUPTED_STATUS).end(),
    });
    let mut entry = String::new();
    loop {
        let mut line = Vec::new();
        let at_end = io::stdin().lock().read_until(b'\n', &mut line).unwrap_or(0) == 0;
        entry += &String::from_utf8_lossy(&line);
        if at_end || is_complete(&entry) {
            let text = std::mem::take(&mut entry);
            if ask(&requests, |done| Request::Evaluate(text, done)).is_none() || at_end {
                return;
            }
        }
    }
}

pub fn edit(requests: Sender<Request>, watch: Arc<Watch>) {
    if let Err(error) = edit_until_end(&requests, watch) {
        complain(format!("cannot read from the terminal: {error}"));
    }
}

fn edit_until_end(requests: &Sender<Request>, watch: Arc<Watch>) -> rustyline::Result<()> {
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
    // Only now, because a new editor installs a handler of its own.
    _ = ctrlc::set_handler(move || watch.interrupt());
    // The REPL works without a history file, so trouble with one is not worth a message.
    let history =
        private_folder("XDG_STATE_HOME", ".local/state").map(|folder| folder.join("history"));
    _ = history.as_ref().map(|path| editor.load_history(path));
    writeln!(
        io::stdout(),
        "Schwa {}. Tab completes names, and Ctrl-D leaves.",
        env!("CARGO_PKG_VERSION")
    )?;
    // On a dumb terminal the editor hands over single lines, complete or not.
    let mut entry = String::new();
    loop {
        match editor.readline(if entry.is_empty() { PROMPT } else { "  " }) {
            Ok(line) => entry += &(line + "\n"),
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                complain("the input is not UTF-8");
            }
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error),
        }
        if is_complete(&entry) {
            editor.add_history_entry(entry.trim_end())?;
            _ = history.as_ref().map(|path| editor.append_history(path));
            let text = std::mem::take(&mut entry);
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
        let is_delimiter = |c: char| c.is_whitespace() || "()[]'`,\";".contains(c);
        let prefix = line[..cursor]
            .rsplit(is_delimiter)
            .next()
            .unwrap_or_default();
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
