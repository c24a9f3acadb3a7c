//! Scheme names as JavaScript identifiers.
//!
//! ```text
//! rectangle-area   valid-email?   list->table   set-x!   string<?       delete!
//! rectangleArea    isValidEmail   listToTable   setX     isStringLess   delete_
//! ```

use rustc_hash::FxHashSet;

/// What a module cannot bind. A module that exports `then` would pass for a promise.
const RESERVED_WORDS: &str = "arguments await break case catch class const continue debugger default delete do \
    else enum eval export extends false finally for function if implements import in instanceof interface let \
    new null package private protected public return static super switch then this throw true try typeof var \
    void while with yield";

/// A name that starts with one of these asks its question already.
const QUESTION_WORDS: [&str; 4] = ["is", "has", "can", "should"];

/// An identifier for each name that has a letter, a digit or an operator in it. No two are alike,
/// and none is another's Scheme name: a loser gains underscores.
pub fn script_names(names: &[&str]) -> Vec<Option<String>> {
    let mut taken: FxHashSet<String> = names.iter().map(|&name| name.to_owned()).collect();
    // The plainest name wins, whatever the order of the exports: `sort-by` before `sort-by!`.
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| (names[index].len(), names[index]));
    let mut identifiers = vec![None; names.len()];
    for index in order {
        let Some(mut identifier) = camel_case(names[index]) else {
            continue;
        };
        while is_reserved(&identifier)
            || (identifier != names[index] && taken.contains(&identifier))
        {
            identifier.push('_');
        }
        taken.insert(identifier.clone());
        identifiers[index] = Some(identifier);
    }
    identifiers
}

fn is_reserved(identifier: &str) -> bool {
    RESERVED_WORDS.split(' ').any(|word| word == identifier)
}

fn camel_case(name: &str) -> Option<String> {
    let mut words = words(name);
    let is_statement = !QUESTION_WORDS.contains(words.first()?);
    if name.ends_with('?') && is_statement {
        words.insert(0, "is");
    }
    let mut identifier = words[0].to_owned();
    for word in &words[1..] {
        let mut characters = word.chars();
        let initial = characters.next().into_iter().flat_map(char::to_uppercase);
        identifier.extend(initial.chain(characters));
    }
    if identifier.starts_with(|first: char| first.is_ascii_digit()) {
        identifier.insert(0, '_');
    }
    Some(identifier)
}

fn words(name: &str) -> Vec<&str> {
    // The marks around `*limit*`, `+limit+` and `<point>` are no operators.
    let unmarked = [('*', '*'), ('+', '+'), ('<', '>')]
        .into_iter()
        .find_map(|(open, close)| name.strip_prefix(open)?.strip_suffix(close));
    let mut rest = unmarked
        .filter(|inner| inner.contains(is_identifier_part))
        .unwrap_or(name);
    let mut words = Vec::new();
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c| !is_identifier_part(c)).unwrap_or(rest.len());
        if end > 0 {
            words.push(&rest[..end]);
            rest = &rest[end..];
        } else if let Some(after) = rest.strip_prefix("->") {
            words.push("to");
            rest = after;
        } else {
            rest = &rest[first.len_utf8()..];
            words.extend(operator_word(first, rest));
        }
    }
    words
}

fn operator_word(operator: char, after: &str) -> Option<&'static str> {
    let joins_words = after.starts_with(is_identifier_part);
    match operator {
        '+' => Some("plus"),
        '*' => Some("star"),
        '=' => Some("equal"),
        '<' => Some("less"),
        '>' => Some("greater"),
        '-' if !joins_words && !after.starts_with(['+', '*', '=', '<', '>']) => Some("minus"),
        '/' if !joins_words => Some("slash"),
        _ => None,
    }
}

/// Only the common alphabets, which every engine allows anywhere in an identifier, in either case.
fn is_identifier_part(character: char) -> bool {
    let is_common = matches!(
        character,
        'À'..='ſ' | 'Ά'..='ώ' | 'Ѐ'..='ҁ' | 'ぁ'..='ヾ' | '一'..='龥' | '가'..='힣'
    );
    character.is_ascii_alphanumeric()
        || matches!(character, '_' | '$')
        || (is_common && character.is_alphabetic())
}

#[cfg(test)]
mod tests {
    use super::script_names;

    fn converted(names: &str) -> String {
        let names: Vec<&str> = names.split(' ').collect();
        let identifiers = script_names(&names).into_iter();
        let texts: Vec<String> = identifiers.map(|it| it.unwrap_or("-".into())).collect();
        texts.join(" ")
    }

    #[test]
    fn conventions_carry_over() {
        assert_eq!(
            converted("rectangle-area valid-email? has-key? list->table set-x! *limit* <point>"),
            "rectangleArea isValidEmail hasKey listToTable setX limit point"
        );
        assert_eq!(
            converted("v+ v- v<=? fold* call/cc 2d-área ->text parseURL %!"),
            "vPlus vMinus isVLessEqual foldStar callCc _2dÁrea toText parseURL -"
        );
    }

    #[test]
    fn reserved_words_and_clashes_gain_underscores() {
        assert_eq!(converted("delete! new then"), "delete_ new_ then_");
        assert_eq!(converted("sort! sort sort_"), "sort__ sort sort_");
        assert_eq!(converted("a-b! a-b aB"), "aB__ aB_ aB");
        assert_eq!(converted("new new_"), "new__ new_");
    }
}
