use schwa_compiler::syntax::{decode, is_incomplete};

use crate::expand;

const CLEAN: &str = "; é\n(define (f x)\n  (string-append x \"a\nb λ\"))\n(f \"😀\")\n";

#[test]
fn every_usual_encoding_and_line_end_gives_the_same_text() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{CLEAN}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let variants: [Vec<u8>; 6] = [
        format!("\u{FEFF}{CLEAN}").into(),
        format!("{CLEAN}\u{1A}").into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for variant in variants {
        assert_eq!(decode(&variant).unwrap(), CLEAN);
    }
}

#[test]
fn other_encodings_are_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"(\0f\0)\0", "UTF-16 without"),
        (b"\xFF\xFE\0\0(\0\0\0", "UTF-32"),
        (b"\xFF\xFE(\0)", "middle of a character"),
        (b"\xFF\xFE\x00\xD8(\0", "surrogate"),
        (b"\x7FELF\0\0\xFF", "binary"),
    ];
    for (bytes, cause) in cases {
        assert!(expand(bytes).report().contains(cause), "{cause}");
    }
}

#[test]
fn odd_spaces_separate_tokens() {
    assert_eq!(
        expand("(display\u{A0}1)\x0C[display\u{200B}2]\x0B(newline\u{3000})").report(),
        ""
    );
}

#[test]
fn input_is_incomplete_only_if_more_could_mend_it() {
    for text in [
        "(a", "[a (b)", "\"a", "\"a\\", "|a", "#| a", "'", "#;", "#(1", "#u8(1", "(a . ", "1 (",
        "#\\", "(a ; )",
    ] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in [
        "",
        "a",
        "(a)",
        ")",
        "(a]",
        "#\\(",
        "\"(\"",
        "; (",
        "#| ( |#",
        "#;a",
        "(#z",
        "(a . b c)",
    ] {
        assert!(!is_incomplete(text), "{text}");
    }
}

#[test]
fn malformed_data_is_refused_with_its_place() {
    let texts = [
        "'(. a)",
        "'(a . b c)",
        "'(a .)",
        "'#(a . b)",
        "#u8(256)",
        "#u8(a)",
        "'#1#",
        "'#0=#0#",
        "#\\nonsense",
        "#\\xD800",
        "\"\\x110000;\"",
        "\"\\x41\"",
        "#xZZ",
        "1/0",
        "#e+inf.0",
        "#!nothing",
        "#tru",
        "(')",
        "\x01",
    ];
    for text in texts {
        let errors = expand(text).outcome.expect_err(text);
        assert!(errors[0].span().is_some(), "{text}");
    }
}
