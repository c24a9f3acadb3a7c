//! Shrinks a library's text without changing what it reads as.

/// Replaces each run of blanks and line comments with one space.
pub fn squeeze(text: &str) -> String {
    let mut squeezed = String::with_capacity(text.len());
    let mut rest = text;
    let mut after_blank = true;
    while let Some(first) = rest.chars().next() {
        let (piece, next) = rest.split_at(piece_length(rest, first));
        let is_blank = first == ';' || first.is_ascii_whitespace();
        if !is_blank {
            squeezed += piece;
        } else if !after_blank {
            squeezed.push(' ');
        }
        after_blank = is_blank;
        rest = next;
    }
    squeezed
}

/// The bytes at the start of `text` that must be kept or dropped together.
fn piece_length(text: &str, first: char) -> usize {
    assert!(!text.starts_with("#|"), "a library has a block comment");
    match first {
        ';' => text.find('\n').unwrap_or(text.len()),
        '"' | '|' => quoted_length(text, first),
        '#' if text.starts_with("#;") => 2,
        '#' if text.starts_with("#\\") => 2 + text[2..].chars().next().map_or(0, char::len_utf8),
        _ => first.len_utf8(),
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == quote {
            return index + 1;
        }
    }
    text.len()
}
