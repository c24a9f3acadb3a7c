//! Reads `grammar.txt`, which explains the notation.

use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Pure,
    Reads,
    Acts,
}

pub struct Rule {
    pub kind: &'static str,
    pub effect: Effect,
    pub weight: usize,
    pub pieces: Vec<Piece>,
}

pub enum Piece {
    Text(&'static str),
    Name(&'static str),
    Choice(Vec<&'static str>),
    Variable(&'static str),
    Hole(Hole),
}

pub struct Hole {
    pub kind: &'static str,
    pub bindings: Vec<(&'static str, &'static str)>,
    pub limit: Effect,
    pub repeats: usize,
    pub is_body: bool,
    pub is_closed: bool,
}

pub static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let text = include_str!("grammar.txt").replace("\n  ", " ").leak();
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(rule)
        .collect()
});

fn effect(word: &str) -> Option<Effect> {
    [
        ("pure", Effect::Pure),
        ("reads", Effect::Reads),
        ("acts", Effect::Acts),
    ]
    .into_iter()
    .find_map(|(name, effect)| (name == word).then_some(effect))
}

fn rule(line: &'static str) -> Rule {
    let [kind, effect_name, weight, mut rest] = line.splitn(4, ' ').collect::<Vec<_>>()[..] else {
        panic!("not a rule: {line}")
    };
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let piece;
        (piece, rest) = next_piece(rest);
        pieces.push(piece);
    }
    Rule {
        kind,
        effect: effect(effect_name).expect(line),
        weight: weight.parse().expect(line),
        pieces,
    }
}

fn next_piece(text: &'static str) -> (Piece, &'static str) {
    let (first, rest) = text.split_at(1);
    let (word, after_word) = rest.split_at(rest.find([' ', ')']).unwrap_or(rest.len()));
    let enclosed = |close| rest.split_once(close).expect(text);
    match first {
        "$" => (Piece::Name(word), after_word),
        "@" if !word.starts_with('{') => (Piece::Variable(word), after_word),
        "[" => (
            Piece::Choice(enclosed(']').0.split('|').collect()),
            enclosed(']').1,
        ),
        "{" => (Piece::Hole(hole(enclosed('}').0)), enclosed('}').1),
        _ => {
            let (plain, rest) =
                text.split_at(1 + rest.find(['$', '@', '[', '{']).unwrap_or(rest.len()));
            (Piece::Text(plain), rest)
        }
    }
}

fn hole(text: &'static str) -> Hole {
    let words: Vec<_> = text.split(' ').collect();
    Hole {
        kind: words[0],
        bindings: words
            .iter()
            .filter_map(|word| word.split_once(':'))
            .collect(),
        limit: words
            .iter()
            .find_map(|word| effect(word))
            .unwrap_or(Effect::Acts),
        repeats: words
            .iter()
            .find_map(|word| word.strip_prefix('*')?.parse().ok())
            .unwrap_or(1),
        is_body: words.contains(&"body"),
        is_closed: words.contains(&"closed"),
    }
}

impl Rule {
    pub fn holes(&self) -> impl Iterator<Item = &Hole> {
        self.pieces.iter().filter_map(|piece| {
            if let Piece::Hole(hole) = piece {
                Some(hole)
            } else {
                None
            }
        })
    }
}
