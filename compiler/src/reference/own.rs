//! The documentation of users' definitions: the comment above one, and signatures from its shape.
//!
//! It works on the text alone, so the rest of a file may be unfinished.

use std::ops::Range;

use super::Doc;
use super::marked::{self, MARK};
use crate::syntax::outline;

/// How deep in `begin` and library forms definitions are looked for.
const DEPTH: usize = 8;

/// For `name`, which the form whose parenthesis is at `offset` defines.
pub fn of_definition(source: &str, offset: usize, name: &str) -> Doc {
    let is_valid = source.is_char_boundary(offset);
    let range = if is_valid { offset..source.len() } else { 0..0 };
    let form = Form { source, range };
    let mut docs = form.docs().into_iter();
    let doc = docs.find(|doc| doc.name == name);
    doc.unwrap_or_else(|| form.documented(name, Vec::new(), &[]))
}

/// Of the top level and of the libraries in the text, in order.
pub fn definitions(source: &str) -> Vec<Doc> {
    let mut docs = Vec::new();
    collect(Form::all_from(source, 0), DEPTH, &mut docs);
    docs
}

/// Of texts that were read one after another. At a prompt, a comment is an entry of its own.
pub fn definitions_in_turn(sources: &[&str]) -> Vec<Doc> {
    let mut docs = Vec::new();
    let mut text = String::new();
    for source in sources {
        text += source.strip_suffix('\n').unwrap_or(source);
        text += "\n";
        if !outline::data_from(source, 0).is_empty() {
            docs.extend(definitions(&std::mem::take(&mut text)));
        }
    }
    docs
}

fn collect(forms: Vec<Form>, depth: usize, docs: &mut Vec<Doc>) {
    for form in forms {
        let parts = form.parts();
        match parts.first().map(Form::text) {
            Some("begin" | "library" | "define-library") if depth > 0 => {
                collect(parts, depth - 1, docs);
            }
            _ => docs.extend(form.docs()),
        }
    }
}

#[derive(Clone)]
struct Form<'a> {
    source: &'a str,
    range: Range<usize>,
}

impl<'a> Form<'a> {
    fn all_from(source: &'a str, offset: usize) -> Vec<Form<'a>> {
        let ranges = outline::data_from(source, offset).into_iter();
        ranges.map(|range| Form { source, range }).collect()
    }

    fn text(&self) -> &'a str {
        &self.source[self.range.clone()]
    }

    fn is_list(&self) -> bool {
        self.text().starts_with(['(', '['])
    }

    /// An atom has none.
    fn parts(&self) -> Vec<Form<'a>> {
        match self.is_list() {
            true => Form::all_from(self.source, self.range.start + 1),
            false => Vec::new(),
        }
    }

    /// The atom itself, or the first atom of a list such as `((name a) b)`.
    fn name(&self) -> &'a str {
        let is_opening = |it: char| it == '(' || it == '[' || it.is_whitespace();
        let rest = self.text().trim_start_matches(is_opening);
        let mut words = rest.split(|it| is_opening(it) || ")];".contains(it));
        words.next().unwrap_or_default()
    }

    /// On one line and without comments.
    fn condensed(&self, depth: usize) -> String {
        if !self.is_list() || depth == 0 {
            return Vec::from_iter(self.text().split_whitespace()).join(" ");
        }
        let parts = self.parts();
        let parts = parts.iter().map(|part| part.condensed(depth - 1));
        format!("({})", Vec::from_iter(parts).join(" "))
    }

    /// A call of `name` with these as its parameters, after the first `skipped`.
    fn as_call(&self, name: &str, skipped: usize) -> String {
        if !self.is_list() {
            return format!("({name} . {})", self.text());
        }
        let parts = self.parts();
        let parameters = parts.iter().skip(skipped).map(|it| it.condensed(DEPTH));
        call(name, parameters)
    }

    /// One for each name that it is seen to define.
    fn docs(&self) -> Vec<Doc> {
        let parts = self.parts();
        let [keyword, target, rest @ ..] = &parts[..] else {
            return Vec::new();
        };
        let name = target.name();
        match keyword.text() {
            "define-record-type" => self.record_docs(target, rest),
            "define-values" => {
                let names = target.parts();
                let names = names.iter().map(Form::text).filter(|&it| it != ".");
                let docs = names.map(|name| self.documented(name, Vec::new(), &[]));
                docs.collect()
            }
            keyword if !keyword.starts_with("define") || name.is_empty() => Vec::new(),
            _ if target.is_list() => {
                vec![self.documented(name, vec![target.condensed(DEPTH)], rest)]
            }
            _ => {
                let value = rest.first().map(Form::parts).unwrap_or_default();
                let is_lambda = value.first().is_some_and(|it| it.text() == "lambda");
                let body = value.get(2..).filter(|_| is_lambda).unwrap_or_default();
                vec![self.documented(name, signatures(name, &value), body)]
            }
        }
    }

    /// An accessor has the comment above its field, or else the one above the whole.
    fn record_docs(&self, record: &Form, rest: &[Form]) -> Vec<Doc> {
        let mut docs = vec![self.documented(record.name(), Vec::new(), &[])];
        let [constructor, predicate, fields @ ..] = rest else {
            return docs;
        };
        if predicate.is_list() {
            return docs;
        }
        let mut add = |form: &Form, signature: String| {
            let name = marked::name_in(&signature).to_owned();
            let mut doc = form.documented(&name, vec![signature.clone()], &[]);
            if doc.text.is_empty() {
                doc = self.documented(&name, vec![signature], &[]);
            }
            docs.extend((!name.starts_with('#')).then_some(doc));
        };
        let signature = match constructor.is_list() {
            true => constructor.condensed(1),
            false => call(constructor.text(), fields.iter().map(|it| it.name().into())),
        };
        add(constructor, signature);
        add(predicate, format!("({} object)", predicate.text()));
        let instance = record.name().trim_matches(['<', '>']);
        for field in fields {
            for (procedure, more) in field.parts().iter().skip(1).zip(["", " value"]) {
                add(field, format!("({} {instance}{more})", procedure.text()));
            }
        }
        docs
    }

    /// The comment may give the signatures, as the standard library's do. Without a comment, a
    /// string that opens the body is the text.
    fn documented(&self, name: &str, mut signatures: Vec<String>, body: &[Form]) -> Doc {
        let comment = self.comment();
        let marked = marked::entries(&comment.join("\n"));
        if let Some(entry) = marked.into_iter().find(|entry| entry.doc.name == name) {
            return entry.doc;
        }
        let has_marks = comment.iter().any(|line| line.starts_with(MARK));
        let lines = comment.iter().filter_map(|line| match has_marks {
            true => line.strip_prefix(MARK),
            false => Some(line.trim_start_matches(';')),
        });
        let lines = lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end());
        let lines = lines.filter(|line| !is_rule(line));
        let mut text = Vec::from_iter(lines).join("\n");
        if let ([first, _, ..], "") = (body, &*text) {
            let string = outline::string_at(self.source, first.range.start).unwrap_or_default();
            text = Vec::from_iter(string.lines().map(str::trim)).join("\n");
        }
        if signatures.is_empty() {
            signatures.push(name.to_owned());
        }
        Doc {
            name: name.to_owned(),
            signatures,
            text: text.trim_matches('\n').to_owned(),
        }
    }

    /// The comment lines directly above, if the form is the first thing on its line.
    fn comment(&self) -> Vec<&'a str> {
        let before = self.source[..self.range.start].trim_end_matches([' ', '\t']);
        if !before.ends_with('\n') {
            return Vec::new();
        }
        let above = before.lines().rev().map(str::trim_start);
        let mut lines: Vec<_> = above.take_while(|line| line.starts_with(';')).collect();
        lines.reverse();
        lines
    }
}

/// A line such as `-----`, which only sets a comment off.
fn is_rule(line: &str) -> bool {
    line.len() > 3 && line.chars().all(|it| "-=*_~;".contains(it))
}

fn call(name: &str, parameters: impl Iterator<Item = String>) -> String {
    let words: Vec<_> = [name.to_owned()].into_iter().chain(parameters).collect();
    format!("({})", words.join(" "))
}

/// Those of a name whose value has these parts.
fn signatures(name: &str, value: &[Form]) -> Vec<String> {
    let of_clauses = |clauses: &[Form], skipped| {
        let heads = clauses.iter().filter_map(|it| it.parts().first().cloned());
        heads.map(|head| head.as_call(name, skipped)).collect()
    };
    let [keyword, first, rest @ ..] = value else {
        return Vec::new();
    };
    match keyword.text() {
        "lambda" => vec![first.as_call(name, 0)],
        "case-lambda" => of_clauses(&value[1..], 0),
        "syntax-rules" if first.is_list() => of_clauses(rest, 1),
        "syntax-rules" => of_clauses(rest.get(1..).unwrap_or_default(), 1),
        _ => Vec::new(),
    }
}
