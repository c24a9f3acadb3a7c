//! String literals for JSON, which JavaScript reads too.

use std::fmt::Write;

/// `text` as a literal, with only the escapes that JSON requires.
pub fn quote(text: &str) -> String {
    quote_with(text, |_| None)
}

/// `text` as a literal that is also safe inside a `<script>` element.
pub fn quote_for_script(text: &str) -> String {
    quote_with(text, |character| match character {
        '\n' => Some("\\n"),
        '<' => Some("\\u003c"),
        '\u{2028}' => Some("\\u2028"),
        '\u{2029}' => Some("\\u2029"),
        _ => None,
    })
}

fn quote_with(text: &str, own_escape: impl Fn(char) -> Option<&'static str>) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            _ if let Some(escape) = own_escape(character) => literal.push_str(escape),
            '"' | '\\' => literal.extend(['\\', character]),
            '\0'..' ' => _ = write!(literal, "\\u{:04x}", u32::from(character)),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

#[cfg(test)]
mod tests {
    use super::{quote, quote_for_script};

    const TEXT: &str = "\"\\\n\t</é\u{2028}\u{2029}";

    #[test]
    fn json_escapes_quotes_and_control_characters() {
        assert_eq!(quote(TEXT), "\"\\\"\\\\\\u000a\\u0009</é\u{2028}\u{2029}\"");
    }

    #[test]
    fn a_script_literal_cannot_end_its_element_or_its_line() {
        assert_eq!(
            quote_for_script(TEXT),
            r#""\"\\\n\u0009\u003c/é\u2028\u2029""#
        );
    }
}
