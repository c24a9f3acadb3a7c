//! The compiler's reader and run-time `read` agree, on seeded random text: both refuse it, or both
//! make the same data of it. The one difference is a carriage return between bars, which `read` keeps
//! and a source file cannot hold.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::Tables;

const TEXTS: usize = 4000;

/// Pieces of text, good and bad, separated by `~`.
const ATOMS: &str = concat!(
    "a~Ab~λΣ~ß~+~-~...~.a~+a~1+~a#b~a'b~@~{~|a b|~|\\x41;\\||~||~0~-12~+.5~1e3~1/2~#xfF~#e1.5~#i1/4~+i~1-2i~",
    "-inf.0~+nan.0~140737488355328~#t~#F~#true~#false~#!eof~#\\a~#\\A~#\\(~#\\ ~#\\x~#\\x3bb~#\\λ~#\\space~#\\NUL~",
    "#\\linefeed~#\\1~\"\"~\"é\\n\\t\\a\\\\\\\"\"~\"\\x1F600;\"~\"a\\ \n b\"~\"a\r\nb\rc\"~\"\\v\\f\\'\"~#u8(0 255)~#vu8()~#U8(1)",
);
const GAPS: &str = " ~ ~ ~ ~ ~ ~~\n~\t~\r\n~\u{C}~\u{A0}~\u{200B}~;c\n~;c\r~#|c#|d|#|#~#;x ~ #!fold-case ~ #!no-fold-case ~ #!r7rs ";
const NOISE: &str =
    "(~)~[~]~.~ . ~'~,@~#~#;~#|~|~\"~\\~#\\~#u8(~#0=~#0#~#!~#x~1/0~“~’~\u{1}~\u{85}~;~x~9";

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, pieces: &'static str) -> &'static str {
        pieces
            .split('~')
            .nth(self.below(pieces.split('~').count()))
            .unwrap()
    }

    fn data(&mut self, depth: usize) -> String {
        (0..self.below(4))
            .map(|_| self.datum(depth) + self.pick(GAPS))
            .collect()
    }

    fn datum(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 8 } else { 16 }) {
            0..8 => self.pick(ATOMS).to_owned(),
            8 | 9 => format!("({})", self.data(depth - 1)),
            10 => format!("[{}]", self.data(depth - 1)),
            11 => format!("#({})", self.data(depth - 1)),
            12 => format!("(a {} . {})", self.data(depth - 1), self.datum(depth - 1)),
            13 => format!("#{depth}=(#{depth}# {})", self.data(depth - 1)),
            _ => self.pick("'~`~,~,@~#;y ").to_owned() + &self.datum(depth - 1),
        }
    }

    /// One list, perhaps damaged. Its own parentheses keep what follows out of it.
    fn text(&mut self) -> String {
        let mut inside = self.data(3);
        if self.below(3) == 0 {
            let at = inside.floor_char_boundary(self.below(inside.len() + 1));
            inside.insert_str(at, self.pick(NOISE));
        }
        format!("({inside}\n)")
    }
}

fn compiler_accepts(text: &str) -> bool {
    Expander::new(Options::default())
        .open_source(&mut Tables::default(), "text.scm", text.as_bytes())
        .is_ok()
}

const PRELUDE: &str = "
(import (scheme base) (scheme read) (check))
(define (read-all bytes)
  (let ((port (open-input-string (utf8->string bytes))))
    (guard (condition ((read-error? condition) 'refused))
      (let loop ()
        (let ((datum (read port)))
          (if (eof-object? datum) '() (cons datum (loop))))))))
(for-each (lambda (sample)
            (let ((text (utf8->string (car sample))))
              (check (list text (read-all (car sample))) (list text (cadr sample)))))
          '(
";

#[test]
fn both_readers_agree() {
    let (mut random, mut program, mut accepted) = (Random(1), PRELUDE.to_owned(), 0);
    for _ in 0..TEXTS {
        let text = random.text();
        let bytes: String = text.bytes().map(|byte| format!("{byte} ")).collect();
        let is_accepted = compiler_accepts(&text);
        accepted += usize::from(is_accepted);
        let expected = if is_accepted {
            format!("({text}\n) #!no-fold-case ")
        } else {
            "refused".to_owned()
        };
        writeln!(program, "(#u8({bytes}) {expected})").unwrap();
    }
    assert!(
        (TEXTS / 2..TEXTS * 9 / 10).contains(&accepted),
        "{accepted} texts were accepted"
    );
    passes(&(program + "))\n(check-report)"), TEXTS);
}

#[test]
fn only_read_keeps_a_carriage_return_between_bars() {
    let program = r#"
(import (scheme base) (scheme read) (check))
(define (parse text) (read (open-input-string text)))
(check (symbol->string (parse "|a\rb\r\nc|")) "a\rb\r\nc")
(check (parse "\"a\rb\r\nc\"") "a\nb\nc")
(check (symbol->string '|a<CR>b\rc|) "a\nb\rc")
(check-report)"#;
    passes(&program.replace("<CR>", "\r"), 3);
}

fn passes(program: &str, checks: usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("readers.scm");
    fs::write(&path, program).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_schwa"))
        .args([
            "run",
            "--no-cache",
            "-I",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lib"),
        ])
        .arg(path)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(said, format!("{checks} passed, 0 failed\n"));
}
