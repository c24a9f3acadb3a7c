//! What is said about one name, and the ways to show it.

/// The columns that text for a terminal fills.
const WIDTH: usize = 80;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Doc {
    pub name: String,
    /// Such as `(vector-copy vector [start [end]])`. A variable's is its name.
    pub signatures: Vec<String>,
    /// Backticks mark code, and an empty line ends a paragraph. It is empty if nothing is said.
    pub text: String,
}

impl Doc {
    /// The signatures as a block of code, then the text, in which only code counts as markup.
    pub fn markdown(&self) -> String {
        let signatures = self.signatures.join("\n");
        let longest_run = signatures.split(|it| it != '`').map(str::len).max();
        let fence = "`".repeat(longest_run.unwrap_or(0).max(2) + 1);
        let mut markdown = format!("{fence}scheme\n{signatures}\n{fence}");
        for paragraph in self.text.split("\n\n").filter(|it| !it.is_empty()) {
            markdown += "\n\n";
            markdown += &escaped(paragraph);
        }
        markdown
    }

    /// For a terminal: the signatures, then the text, indented.
    pub fn plain(&self) -> String {
        let signatures = self.signatures.iter().map(|line| format!("{line}\n"));
        signatures.chain(self.text.lines().map(indented)).collect()
    }

    /// The same, said of another name.
    pub(super) fn renamed(&self, name: &str) -> Doc {
        let rename = |signature: &String| signature.replacen(&self.name, name, 1);
        let example = |name: &str| format!("`({name} ");
        Doc {
            name: name.to_owned(),
            signatures: self.signatures.iter().map(rename).collect(),
            text: self.text.replace(&example(&self.name), &example(name)),
        }
    }
}

/// The line, indented and broken between words to fit a terminal.
pub(super) fn indented(line: &str) -> String {
    fill(line.split(' '), " ")
}

/// Indented lines that hold as many of the pieces as fit.
pub(super) fn fill<'a>(pieces: impl Iterator<Item = &'a str>, separator: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let needed = separator.len() + piece.chars().count();
        match lines.last_mut() {
            Some(line) if line.chars().count() + needed < WIDTH => line.extend([separator, piece]),
            Some(line) => {
                line.push_str(separator);
                lines.push(format!("  {piece}"));
            }
            None => lines.push(format!("  {piece}")),
        }
    }
    let ended = lines.iter().map(|line| format!("{}\n", line.trim_end()));
    ended.collect()
}

fn escaped(paragraph: &str) -> String {
    let lines = paragraph.lines().map(|line| {
        let pieces: Vec<_> = line.split('`').collect();
        let mut markdown = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            let follows_opening = index % 2 == 1;
            if follows_opening && index + 1 < pieces.len() && !piece.is_empty() {
                markdown += &format!("`{piece}`");
                continue;
            }
            if follows_opening {
                markdown += "\\`";
            }
            for character in piece.chars() {
                if "\\*_[]<>&#~|".contains(character) {
                    markdown.push('\\');
                }
                markdown.push(character);
            }
        }
        markdown
    });
    Vec::from_iter(lines).join("\n")
}
