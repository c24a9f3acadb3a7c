//! What is typed into a REPL: forms, or a command that starts with a comma.

use schwa_runtime::layout::Value;

use super::{Evaluator, Refusal};
use crate::diagnostic::Diagnostic;
use crate::expand::{Expander, Forms, Outcome};
use crate::hooks;
use crate::ir::{Expr, Object, Program, Tables, Toplevel};
use crate::live::Helper;
use crate::marshal::export::Counterparts;
use crate::reference::{Doc, LazyReference, Reference, definitions_in_turn};

const HELP: &str = "\
,help          shows this list
,time FORM     runs FORM and says how long it took
,expand FORM   shows what FORM's macros make of it, and does not run it
,load FILE     loads a file, as (load \"FILE\") does
,doc NAME      describes a name, your own too, or a library such as (srfi 1)
,apropos WORD  lists the names that contain WORD, or else whose descriptions do
";

pub enum Entry {
    Run(Forms),
    Time(Forms),
    Expand(Forms),
    Load(String),
    Print(String),
    Finished,
}

impl Entry {
    /// `name` is what places call the text.
    pub fn read(
        tables: &mut Tables,
        expander: &mut Expander,
        reference: Option<&LazyReference>,
        name: &str,
        text: &str,
    ) -> Outcome<Entry> {
        let Some(line) = text.trim_start().strip_prefix(',') else {
            return expander
                .open_source(tables, name, text.as_bytes())
                .map(Entry::Run);
        };
        let (command, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        // Blanks take the command's place, so that columns stay as they were typed.
        let source = " ".repeat(text.len() - operand.len()) + operand;
        let refusal = |message| {
            Err(vec![
                Diagnostic::error(message).hint("`,help` lists the commands."),
            ])
        };
        match (command, operand.trim()) {
            ("help", _) => Ok(Entry::Print(HELP.to_owned())),
            ("doc", "") => refusal("`,doc` needs a name".to_owned()),
            ("apropos", "") => refusal("`,apropos` needs a word".to_owned()),
            ("doc", name) => answer(tables, expander, reference, Reference::describe, name),
            ("apropos", words) => answer(tables, expander, reference, Reference::apropos, words),
            ("time" | "expand", "") => refusal(format!("`,{command}` needs a form")),
            ("load", "") => refusal("`,load` needs the name of a file".to_owned()),
            ("time", _) => expander
                .open_source(tables, name, source.as_bytes())
                .map(Entry::Time),
            ("expand", _) => {
                let mut forms = expander.open_source(tables, name, source.as_bytes())?;
                forms.is_trial = true;
                Ok(Entry::Expand(forms))
            }
            ("load", path) => {
                let unquoted = path
                    .strip_prefix('"')
                    .and_then(|path| path.strip_suffix('"'));
                Ok(Entry::Load(unquoted.unwrap_or(path).to_owned()))
            }
            _ => refusal(format!("there is no command `,{command}`")),
        }
    }
}

/// Without the reference, as in a page, only the user's own definitions can be described.
fn answer(
    tables: &mut Tables,
    expander: &mut Expander,
    reference: Option<&LazyReference>,
    ask: fn(&Reference, &str, &[Doc]) -> Result<String, String>,
    query: &str,
) -> Outcome<Entry> {
    let mut own = definitions_in_turn(&expander.own_sources());
    own.retain(|doc| expander.is_own_name(tables, &doc.name));
    let answer = match reference {
        Some(reference) => ask(reference, query, &own),
        None => ask(&Reference::default(), query, &own).map_err(|_| {
            format!("`{query}` is not among your definitions, and only those are described here")
        }),
    };
    let refusal = |reason| vec![Diagnostic::error(reason)];
    answer.map(Entry::Print).map_err(refusal)
}

impl Evaluator<'_, '_> {
    /// Makes the entry's next form a procedure that runs it and prints its values.
    pub fn step(&mut self, entry: &mut Entry) -> Result<Option<Value>, Refusal> {
        let node = self.transiently(|this| {
            let Some(forms) = this.next_work(entry)? else {
                return Ok(None);
            };
            let mut forms = this.prepare(forms)?;
            let watcher = &mut this.state.watcher;
            watcher.show_value(this.tables, this.expander, &mut forms, None);
            this.encode(&forms, Counterparts::default()).map(Some)
        })?;
        let make_step = self.helper(Helper::MakeStep);
        Ok(node
            .map(|node| self.heap.call(make_step, &[node]))
            .transpose()?)
    }

    fn next_work(&mut self, entry: &mut Entry) -> Result<Option<Vec<Toplevel>>, Refusal> {
        let environment = self.expander.interaction_environment(self.tables);
        Ok(match entry {
            Entry::Run(forms) => self.expand_next(environment, forms)?,
            Entry::Time(forms) => self
                .expand_next(environment, forms)?
                .map(|forms| self.timed(forms)),
            Entry::Expand(forms) => self.expand_next(environment, forms)?.map(|forms| {
                let text = Program {
                    forms,
                    ..Program::default()
                }
                .print(self.tables);
                self.call_with_text(hooks::OUTPUT, "write-string", text.replace("\n\n", "\n"))
            }),
            Entry::Load(path) => {
                let work = self.call_with_text(hooks::EVAL, "load", std::mem::take(path));
                *entry = Entry::Finished;
                Some(work)
            }
            Entry::Print(text) => {
                let text = std::mem::take(text);
                *entry = Entry::Finished;
                Some(self.call_with_text(hooks::OUTPUT, "write-string", text))
            }
            Entry::Finished => None,
        })
    }

    fn call_with_text(&mut self, part: &str, name: &str, text: String) -> Vec<Toplevel> {
        let text = Expr::Const(self.tables.new_object(Object::String(text)));
        vec![Toplevel::Expr(hooks::call(
            self.tables,
            self.expander,
            part,
            name,
            vec![text],
        ))]
    }

    fn timed(&mut self, mut forms: Vec<Toplevel>) -> Vec<Toplevel> {
        let last = forms.pop_if(|form| matches!(form, Toplevel::Expr(_)));
        let result = last.map_or(Expr::VOID, |mut form| form.value_mut().take());
        let mut call = |name, operands| {
            Toplevel::Expr(hooks::call(
                self.tables,
                self.expander,
                hooks::DEBUGGING,
                name,
                operands,
            ))
        };
        forms.insert(0, call("start-timing", Vec::new()));
        forms.push(call("finish-timing", vec![result]));
        forms
    }
}
