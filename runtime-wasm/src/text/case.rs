//! Unicode's full case mappings. `core` has them too, but in some releases of Rust its tables are
//! eight times as large, and every module that can `read` would carry them.

use alloc::string::String;

use super::case_tables::*;

/// One to three characters.
pub struct Mapped {
    characters: [char; 3],
    pub length: usize,
}

impl Iterator for Mapped {
    type Item = char;

    #[inline(always)]
    fn next(&mut self) -> Option<char> {
        self.length = self.length.checked_sub(1)?;
        let [first, second, third] = self.characters;
        self.characters = [second, third, third];
        Some(first)
    }
}

pub fn to_lower(character: char) -> Mapped {
    match character {
        '\0'..='\x7F' => single(character.to_ascii_lowercase()),
        _ => look_up(character, &LOWER_RUNS, &LOWER_SHIFTS, &LOWER_LONG),
    }
}

pub fn to_upper(character: char) -> Mapped {
    match character {
        '\0'..='\x7F' => single(character.to_ascii_uppercase()),
        _ => look_up(character, &UPPER_RUNS, &UPPER_SHIFTS, &UPPER_LONG),
    }
}

pub fn text_to_upper(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_uppercase();
    }
    let mut upper = String::with_capacity(text.len());
    for character in text.chars() {
        to_upper(character).for_each(|mapped| upper.push(mapped));
    }
    upper
}

pub fn text_to_lower(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut lower = String::with_capacity(text.len());
    for (offset, character) in text.char_indices() {
        if character == 'Σ' && ends_word(text, offset) {
            lower.push('ς');
        } else {
            to_lower(character).for_each(|mapped| lower.push(mapped));
        }
    }
    lower
}

/// Unicode's condition Final_Sigma, for the character at this offset.
fn ends_word(text: &str, offset: usize) -> bool {
    text.split_at_checked(offset).is_some_and(|(before, rest)| {
        leads_to_cased(before.chars().rev()) && !leads_to_cased(rest.chars().skip(1))
    })
}

fn leads_to_cased(mut characters: impl Iterator<Item = char>) -> bool {
    characters
        .find(|&character| !is_in(CASE_IGNORABLE, character))
        .is_some_and(|character| is_in(CASED, character))
}

fn is_in(class: &str, character: char) -> bool {
    let mut bound = 0;
    let passed = class.chars().take_while(|&gap| {
        bound += u32::from(gap);
        bound <= u32::from(character)
    });
    passed.count() % 2 == 1
}

fn single(character: char) -> Mapped {
    Mapped {
        characters: [character; 3],
        length: 1,
    }
}

fn look_up(character: char, runs: &[u32], shifts: &[u16], long: &[[u16; 4]]) -> Mapped {
    let code = u32::from(character);
    let to_char = |code| char::from_u32(code).unwrap_or(character);
    if let Some(shift) = shift(code, runs, shifts) {
        let low_half = (code as u16).wrapping_add(shift);
        return single(to_char(code & !0xFFFF | u32::from(low_half)));
    }
    let Ok(index) = long.binary_search_by_key(&code, |row| row[0].into()) else {
        return single(character);
    };
    let [_, first, second, third] = long[index].map(u32::from);
    Mapped {
        characters: [to_char(first), to_char(second), to_char(third)],
        length: if third == 0 { 2 } else { 3 },
    }
}

fn shift(code: u32, runs: &[u32], shifts: &[u16]) -> Option<u16> {
    let index = runs
        .partition_point(|run| run >> 8 <= code)
        .checked_sub(1)?;
    let run = *runs.get(index)?;
    let distance = code - (run >> 8);
    let is_within = distance <= (run & 0xFF) >> 1;
    let is_skipped = distance & run & 1 != 0;
    shifts
        .get(index)
        .copied()
        .filter(|_| is_within && !is_skipped)
}
