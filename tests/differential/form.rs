//! Reads generated text as nested lists. No string or character in it holds a space or a parenthesis.

use std::fmt::{self, Display};

#[derive(Clone)]
pub enum Form<'a> {
    /// Also a whole quotation.
    Atom(&'a str),
    List(Vec<Form<'a>>),
}

impl<'a> Form<'a> {
    /// An atom has none.
    pub fn items(&self) -> &[Form<'a>] {
        match self {
            Form::Atom(_) => &[],
            Form::List(items) => items,
        }
    }
}

impl Display for Form<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Form::Atom(text) => text.fmt(out),
            Form::List(items) => {
                let items: Vec<_> = items.iter().map(Form::to_string).collect();
                write!(out, "({})", items.join(" "))
            }
        }
    }
}

pub fn read(mut text: &str) -> Vec<Form<'_>> {
    read_items(&mut text)
}

/// Reads up to the end, or past the parenthesis that closes the list.
fn read_items<'a>(text: &mut &'a str) -> Vec<Form<'a>> {
    let mut items = Vec::new();
    loop {
        *text = text.trim_start();
        if text.is_empty() || text.starts_with(')') {
            *text = text.get(1..).unwrap_or_default();
            return items;
        }
        let start = *text;
        let word = start.find([' ', '\n', '(', ')']).unwrap_or(start.len());
        *text = &start[word..];
        let Some(inside) = text.strip_prefix('(') else {
            items.push(Form::Atom(&start[..word]));
            continue;
        };
        *text = inside;
        let list = read_items(text);
        items.push(match word {
            0 => Form::List(list),
            _ => Form::Atom(&start[..start.len() - text.len()]),
        });
    }
}
