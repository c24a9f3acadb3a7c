//! Guesses what a name that is not bound was meant to be.

use crate::ir::{Symbol, Tables};

pub fn sorted_names(symbols: Vec<Symbol>, tables: &Tables) -> Vec<String> {
    let mut names: Vec<String> = symbols
        .into_iter()
        .map(|symbol| tables.name(symbol).to_owned())
        .collect();
    names.sort();
    names.dedup();
    names
}

/// The nearest candidate, if one is near enough.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let allowed = if length > 64 { 0 } else { (length / 3).min(3) };
    let distance = |candidate: &str| match candidate {
        _ if candidate.eq_ignore_ascii_case(name) => 0,
        _ if allowed == 0 || candidate.len().abs_diff(name.len()) > allowed => usize::MAX,
        _ => strsim::osa_distance(name, candidate),
    };
    let shared_start = |candidate: &str| {
        name.bytes()
            .zip(candidate.bytes())
            .take_while(|(a, b)| a == b)
            .count()
    };
    let (_, _, best) = candidates
        .filter(|&candidate| candidate != name)
        .map(|candidate| {
            (
                distance(candidate),
                std::cmp::Reverse(shared_start(candidate)),
                candidate,
            )
        })
        .min()
        .filter(|&(distance, ..)| distance <= allowed)?;
    Some(best)
}

pub fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let best = nearest(name, candidates)?;
    let differs_in_case = best.eq_ignore_ascii_case(name) && name.chars().count() > 1;
    Some(if differs_in_case && !name.contains(char::is_lowercase) {
        format!("Did you mean `{best}`? To ignore case, use `--fold-case`.")
    } else {
        format!("Did you mean `{best}`?")
    })
}
