//! Finds the paths by which a file reaches through the crate's root.
//!
//! It reads tokens and not syntax trees, so a path inside a macro counts like any other.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// One top-level module naming something at the crate's root.
pub struct Mention {
    pub from: String,
    /// A name, or `*` where all the root's names come in reach, by a glob or an alias of the root.
    pub to: String,
    pub line: usize,
}

#[derive(Default)]
pub struct Scan {
    /// The top-level modules that the file belongs to or declares.
    pub modules: BTreeSet<String>,
    pub mentions: Vec<Mention>,
}

/// `path` is relative to the crate's `src`.
pub fn scan(path: &str, text: &str) -> Scan {
    let tokens = text
        .parse()
        .unwrap_or_else(|error| panic!("{path}: {error}"));
    let module = module_of(path);
    let mut scan = Scan::default();
    scan.modules.extend(module.first().cloned());
    scan.read(tokens, &module);
    scan
}

fn module_of(path: &str) -> Vec<String> {
    if path == "lib.rs" || path == "main.rs" {
        return Vec::new();
    }
    let path = path.trim_end_matches(".rs").trim_end_matches("/mod");
    path.split('/').map(str::to_owned).collect()
}

impl Scan {
    /// Reads code that stands in `module`.
    fn read(&mut self, tokens: TokenStream, module: &[String]) {
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (_, [TokenTree::Ident(name), body, after @ ..]) if is(first, "mod") => {
                    let inner = [module, &[name.to_string()]].concat();
                    self.modules.insert(inner[0].clone());
                    if let TokenTree::Group(body) = body {
                        self.read(body.stream(), &inner);
                    }
                    after
                }
                (TokenTree::Group(group), _) => {
                    self.read(group.stream(), module);
                    after
                }
                _ if is_relative(first) => self.follow(rest, module.len(), module),
                _ => after,
            };
        }
    }

    /// Follows a path from a place `depth` modules below the root, until it takes a name. Gives
    /// the tokens that are left.
    fn follow<'a>(
        &mut self,
        tokens: &'a [TokenTree],
        depth: usize,
        module: &[String],
    ) -> &'a [TokenTree] {
        let [first, after @ ..] = tokens else {
            return tokens;
        };
        if let TokenTree::Group(group) = first
            && group.delimiter() == Delimiter::Brace
        {
            let branches = Vec::from_iter(group.stream());
            for branch in branches.split(|token| is(token, ",")) {
                self.follow(branch, depth, module);
            }
            return after;
        }
        let name = first.to_string();
        let depth = match name.as_str() {
            "crate" => 0,
            "super" => depth.saturating_sub(1),
            "self" => depth,
            _ => {
                self.mention(&name, first.span(), depth, module);
                return after;
            }
        };
        match after {
            [one, two, path @ ..] if is(one, ":") && is(two, ":") => {
                self.follow(path, depth, module)
            }
            [next, ..] if is(next, "as") => {
                self.mention("*", first.span(), depth, module);
                after
            }
            // Not a path, as in `pub(crate)` or `self.field`.
            _ => after,
        }
    }

    /// Below the root a name stays within its own top-level module, and the root may name anything.
    fn mention(&mut self, name: &str, span: Span, depth: usize, module: &[String]) {
        if let Some(from) = module.first()
            && depth == 0
        {
            self.mentions.push(Mention {
                from: from.clone(),
                to: name.trim_start_matches("r#").to_owned(),
                line: span.start().line,
            });
        }
    }
}

fn is_relative(token: &TokenTree) -> bool {
    ["crate", "super", "self"]
        .iter()
        .any(|word| is(token, word))
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}
