//! Compares the runtime's case mappings with those of Rust's `std`.

extern crate alloc;

#[path = "../../runtime-wasm/src/text/case.rs"]
mod case;
#[rustfmt::skip]
#[path = "../../runtime-wasm/src/text/case_tables.rs"]
mod case_tables;

const ADVICE: &str = "if Rust has a newer Unicode, run `cargo xtask case-tables`";

#[test]
fn every_character_maps_as_in_std() {
    for character in '\0'..=char::MAX {
        let lower = case::to_lower(character).eq(character.to_lowercase());
        let upper = case::to_upper(character).eq(character.to_uppercase());
        assert!(lower && upper, "{character:?}: {ADVICE}");
    }
}

#[test]
fn a_sigma_ends_a_word_beside_the_same_characters_as_in_std() {
    // The other planes hold only ideographs and private use.
    for c in ('\0'..'\u{20000}').chain('\u{E0000}'..'\u{E1000}') {
        let text = format!("{c}Σ A{c}Σ AΣ{c} AΣ{c}A");
        assert_eq!(case::text_to_lower(&text), text.to_lowercase(), "{ADVICE}");
    }
}

#[test]
fn a_text_may_grow() {
    assert_eq!(case::text_to_upper("straße ﬃ"), "STRASSE FFI");
    assert_eq!(case::text_to_upper("ascii 1"), "ASCII 1");
    assert_eq!(case::text_to_lower("İ"), "i\u{307}");
}
