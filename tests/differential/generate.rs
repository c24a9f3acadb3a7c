//! Grows a program from a seed, by the rules of the grammar.

use std::fmt::{self, Display};

use crate::grammar::{Effect, Hole, Piece, RULES, Rule};
use crate::random::Random;

/// The types that `T` and `U` stand for, the likelier ones more often.
const DATA: &[&str] = &[
    "int", "int", "int", "int", "flo", "flo", "num", "bool", "list", "vec", "bytes", "cell", "str",
    "any", "fix", "maybe", "mixed", "char",
];
/// How many times an expression may run because of the loops around it.
const MAX_REPEATS: usize = 120;

#[derive(Clone)]
pub struct Node {
    pub kind: String,
    /// The most that this place allows.
    pub effect: Effect,
    /// Ends each name that this node binds.
    pub suffix: String,
    pub parts: Vec<Part>,
}

#[derive(Clone)]
pub enum Part {
    Text(String),
    Node(Node),
}

impl Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.kind == "top" {
            writeln!(out)?;
        }
        self.parts.iter().try_for_each(|part| match part {
            Part::Text(text) => text.fmt(out),
            Part::Node(node) => node.fmt(out),
        })
    }
}

/// What may stand at a place in the program.
#[derive(Clone)]
struct Place {
    kind: String,
    effect: Effect,
    repeats: usize,
    /// About how many nodes it should have.
    size: usize,
    /// Names and their types.
    scope: Vec<(String, String)>,
}

struct Generator {
    random: Random,
    seed: u64,
    nodes: usize,
}

pub fn program(seed: u64) -> Node {
    let mut generator = Generator {
        random: Random(seed),
        seed,
        nodes: 0,
    };
    let size = 20 + generator.random.below(120);
    generator.grow(&Place {
        kind: "top".into(),
        effect: Effect::Acts,
        repeats: 1,
        size,
        scope: Vec::new(),
    })
}

impl Place {
    fn resolve(&self, kind: &str, other: &str) -> String {
        kind.replace('T', &self.kind).replace('U', other)
    }

    fn variables(&self, kind: &str) -> Vec<&String> {
        self.scope
            .iter()
            .filter(|(_, found)| found == kind)
            .map(|(name, _)| name)
            .collect()
    }

    fn weight(&self, rule: &Rule, other: &str) -> usize {
        let is_data = DATA.contains(&self.kind.as_str());
        let right_kind = match rule.kind {
            "T" => is_data || matches!(rule.pieces[..], [Piece::Variable(_)]),
            "T!" => is_data || self.kind == "void",
            kind => kind == self.kind,
        };
        let fits = |piece: &Piece| match piece {
            Piece::Variable(kind) => !self.variables(&self.resolve(kind, other)).is_empty(),
            Piece::Hole(hole) => self.repeats * hole.repeats <= MAX_REPEATS,
            _ => true,
        };
        let is_allowed = right_kind && rule.effect <= self.effect && rule.pieces.iter().all(fits);
        if is_allowed { rule.weight } else { 0 }
    }

    fn suits_size(&self, rule: &Rule) -> bool {
        let holes = rule.holes().count();
        match self.kind.as_str() {
            "top" => holes == 1 || self.size > 30,
            _ if self.size <= 1 => holes == 0,
            kind => holes > 0 || self.size <= 3 || !DATA.contains(&kind),
        }
    }
}

impl Generator {
    fn grow(&mut self, place: &Place) -> Node {
        let other = *self.random.pick(DATA);
        let mut options: Vec<_> = RULES
            .iter()
            .map(|rule| (rule, place.weight(rule, other)))
            .filter(|&(_, weight)| weight > 0)
            .collect();
        if options.iter().any(|(rule, _)| place.suits_size(rule)) {
            options.retain(|(rule, _)| place.suits_size(rule));
        }
        let total = options.iter().map(|(_, weight)| weight).sum();
        assert!(total > 0, "no rule makes a {} here", place.kind);
        let mut ticket = self.random.below(total);
        for (rule, weight) in options {
            if ticket < weight {
                return self.apply(rule, place, other);
            }
            ticket -= weight;
        }
        unreachable!("the ticket is below the total")
    }

    fn apply(&mut self, rule: &Rule, place: &Place, other: &str) -> Node {
        self.nodes += 1;
        let suffix = format!("-{}-{}_", self.seed, self.nodes);
        let mut places = self.places(rule, place, other, &suffix).into_iter();
        let parts = rule.pieces.iter().map(|piece| match piece {
            Piece::Text(text) => Part::Text(text.to_string()),
            Piece::Name("id") => Part::Text(self.seed.to_string()),
            Piece::Name(name) => Part::Text(format!("{name}{suffix}")),
            Piece::Choice(choices) => Part::Text(self.random.pick(choices).to_string()),
            Piece::Variable(kind) => Part::Text(
                self.random
                    .pick(&place.variables(&place.resolve(kind, other)))
                    .to_string(),
            ),
            Piece::Hole(_) => Part::Node(self.grow(&places.next().expect("each hole has a place"))),
        });
        Node {
            kind: place.kind.clone(),
            effect: place.effect,
            parts: parts.collect(),
            suffix,
        }
    }

    /// Shares out the size among a rule's holes.
    fn places(&mut self, rule: &Rule, place: &Place, other: &str, suffix: &str) -> Vec<Place> {
        let share = |hole: &Hole| {
            if hole.kind == "top" {
                12
            } else {
                1 + self.random.below(5)
            }
        };
        let shares: Vec<_> = rule.holes().map(share).collect();
        let within = |(index, hole): (usize, &Hole)| {
            let allowed = if hole.is_body {
                Effect::Acts
            } else {
                place.effect.min(hole.limit)
            };
            let mut scope = place.scope.clone();
            scope.retain(|(_, kind)| {
                !hole.is_closed || DATA.contains(&kind.trim_start_matches('!'))
            });
            let bind = |(name, kind): &(&str, &str)| {
                (format!("{name}{suffix}"), place.resolve(kind, other))
            };
            scope.extend(hole.bindings.iter().map(bind));
            Place {
                kind: place.resolve(hole.kind, other),
                effect: allowed,
                repeats: place.repeats * hole.repeats,
                size: place.size.saturating_sub(1) * shares[index] / shares.iter().sum::<usize>(),
                scope,
            }
        };
        rule.holes().enumerate().map(within).collect()
    }
}

/// The smallest expression of a type, if it has one with no parts.
pub fn simplest(like: &Node) -> Option<Node> {
    let rule = RULES.iter().find(|rule| rule.kind == like.kind)?;
    let text = rule.pieces.iter().map(|piece| match piece {
        Piece::Text(text) => Some(*text),
        Piece::Choice(choices) => Some(choices[0]),
        _ => None,
    });
    Some(Node {
        parts: vec![Part::Text(text.collect::<Option<_>>()?)],
        ..like.clone()
    })
}
