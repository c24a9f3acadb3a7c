//! The compiler for web pages embeds the libraries without comments and layout.

#[path = "../../build/squeeze.rs"]
mod squeeze;

use std::fs;
use std::path::Path;

use schwa_compiler::ir::Program;

use crate::expand;
use squeeze::squeeze;

fn data_of(text: &str) -> String {
    let expanded = expand(format!("'({text}\n)"));
    let program = Program {
        forms: expanded.outcome.expect("it can be read").forms,
        ..Program::default()
    };
    program.print(&expanded.tables)
}

fn check_folder(folder: &Path) -> usize {
    let mut count = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            count += check_folder(&path);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            assert!(data_of(&text) == data_of(&squeeze(&text)), "{path:?}");
            count += 1;
        }
    }
    count
}

#[test]
fn every_library_reads_the_same() {
    assert_ne!(data_of("(a \"b  c\")"), data_of("(a \"b c\")"));
    assert!(check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lib")) > 100);
}

#[test]
fn only_blanks_and_comments_go() {
    assert_eq!(squeeze(";; a\n(b ; \"c\n   d)\n\n"), "(b d) ");
    for kept in [
        "\"a  ; \\\"  b\\\n   c\" |d  ;|",
        "(#\\; #\\\" #\\| #\\  #\\λ)",
        "(#;a b)",
    ] {
        assert_eq!(squeeze(kept), kept);
    }
}
