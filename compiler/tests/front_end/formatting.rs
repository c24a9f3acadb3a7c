//! The formatter, and that Schwa's own Scheme follows it.

use std::fs;
use std::path::{Path, PathBuf};

use schwa_compiler::diagnostic::SourceMap;
use schwa_compiler::format::{Edit, edits, format_text};

const AS_EMACS: &str = include_str!("../../../tests/indentation/as-emacs.scm");
const BEYOND_EMACS: &str = include_str!("../../../tests/indentation/beyond-emacs.scm");

fn attempt(text: &str) -> Result<String, String> {
    format_text(text, SourceMap::default().add("test.scm", "")).map_err(|error| error.message)
}

#[track_caller]
fn gives(text: &str, expected: &str) {
    assert_eq!(attempt(text).unwrap(), expected);
    assert_eq!(attempt(expected).unwrap(), expected, "it does not settle");
}

#[track_caller]
fn keeps(text: &str) {
    gives(text, text);
}

#[test]
fn the_old_indentation_does_not_matter() {
    for expected in [AS_EMACS, BEYOND_EMACS] {
        for blanks in ["", "     ", "\t ", "\u{A0}\u{3000}"] {
            let lines = expected.lines();
            let text: String = lines
                .map(|line| format!("{blanks}{}\n", line.trim_start()))
                .collect();
            gives(&text, expected);
        }
    }
}

#[test]
fn text_inside_tokens_and_comments_stays() {
    gives(
        "(f\n\"a\n   b\\\n   c\"\nx)",
        "(f\n \"a\n   b\\\n   c\"\n x)",
    );
    gives("(f\n|a\n   b|\nx)", "(f\n |a\n   b|\n x)");
    gives("(f\n#| a\n   \n\tb |#\nx)", "(f\n #| a\n   \n\tb |#\n x)");
    gives("(f #\\ \n#\\\na #\\;\nb)", "(f #\\ \n   #\\\na #\\;\n   b)");
    keeps("#!/bin/sh\n!#\n(f)  ; note  \n\u{C}\n(g)");
}

#[test]
fn a_margin_comment_moves_as_one() {
    gives(
        "(f\n(g) ; a\n    ; b\n    ; c\n      ; d\nx)",
        "(f\n (g) ; a\n     ; b\n     ; c\n ; d\n x)",
    );
}

#[test]
fn each_line_keeps_its_end() {
    gives("(f\r\na\rb\nc)\r\n", "(f\r\n a\r b\n c)\r\n");
    gives("(f\r\n  \r\na)\n  ", "(f\r\n\r\n a)\n");
    gives("(f\ra)\u{1A}", "(f\r a)\u{1A}");
    gives("\u{FEFF}(f a\nb)", "\u{FEFF}(f a\n   b)");
    keeps("a\r  \nb");
    keeps("");
}

#[test]
fn only_the_lines_that_change_are_edited() {
    let file = SourceMap::default().add("test.scm", "");
    let edit = Edit {
        line: 3,
        blanks: 1,
        indentation: 3,
    };
    assert_eq!(edits("(f \"\r\n\"\r\n   a\r\n\tb)", file), Ok(vec![edit]));
}

#[test]
fn what_the_reader_refuses_is_refused() {
    for text in [
        "(f\nx",
        "(f))",
        "(f]",
        "\"a",
        "#| a",
        "(a . b c)",
        "#:key",
        "#u8(256)",
        "'",
    ] {
        assert!(attempt(text).is_err(), "{text}");
    }
}

#[test]
fn depth_costs_neither_stack_nor_endless_memory() {
    keeps(&("(".repeat(200_000) + &")".repeat(200_000)));
    let staircase = "(\n".repeat(200_000) + &")".repeat(200_000);
    assert!(attempt(&staircase).unwrap_err().contains("nests so deeply"));
}

fn collect_scheme(folder: &Path, files: &mut Vec<PathBuf>) {
    const NOT_OURS: [&str; 5] = ["node_modules", "dist", "out", "generated", "released"];
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let extension = path.extension().unwrap_or_default();
        if path.is_dir() && !NOT_OURS.iter().any(|name| path.ends_with(name)) {
            collect_scheme(&path, files);
        } else if ["scm", "sld", "sls", "sps"]
            .iter()
            .any(|it| extension == *it)
        {
            files.push(path);
        }
    }
}

#[test]
fn our_own_scheme_is_formatted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let mut files = vec![];
    for folder in ["bench", "compiler/lib", "examples", "tests", "www"] {
        collect_scheme(&root.join(folder), &mut files);
    }
    assert!(files.len() > 400);
    files.retain(|path| {
        let text = fs::read_to_string(path).unwrap();
        attempt(&text) != Ok(text)
    });
    let names: Vec<_> = files.iter().map(|path| path.to_string_lossy()).collect();
    assert!(names.is_empty(), "run: schwa fmt {}", names.join(" "));
}
