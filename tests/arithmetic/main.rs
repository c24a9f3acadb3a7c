//! Seeded property tests of the numeric tower, against the `dashu` crates.

#[path = "../differential/random.rs"]
mod random;

use std::fmt::Display;
use std::io::{Seek, Write};
use std::process::Command;

use dashu_int::ops::{Gcd, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use random::Random;

/// Questions for `calculator.scm`, with their answers.
#[derive(Default)]
struct Quiz(Vec<(String, String)>);

impl Quiz {
    fn ask(&mut self, operation: &str, operands: impl Display, answer: impl Display) {
        self.0
            .push((format!("({operation} {operands})\n"), answer.to_string()));
    }

    fn ask_whether(&mut self, operation: &str, operands: impl Display, answer: bool) {
        self.ask(operation, operands, if answer { "#t" } else { "#f" });
    }

    fn ask_order(&mut self, operands: &str, a: &RBig, b: &RBig) {
        for (operation, holds) in [("<", a < b), ("=", a == b), (">=", a >= b)] {
            self.ask_whether(operation, operands, holds);
        }
    }

    fn mark(self) {
        let mut input = tempfile::tempfile().unwrap();
        input
            .write_all(
                self.0
                    .iter()
                    .map(|(question, _)| question.as_str())
                    .collect::<String>()
                    .as_bytes(),
            )
            .unwrap();
        input.rewind().unwrap();
        let calculator = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/arithmetic/calculator.scm"
        );
        let mut command = Command::new(env!("CARGO_BIN_EXE_schwa"));
        let output = command
            .args(["run", "--no-cache", "--timeout", "300", calculator])
            .stdin(input)
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        let mut lines = printed.lines();
        for (question, answer) in &self.0 {
            assert_eq!(
                lines.next(),
                Some(answer.as_str()),
                "{question}{}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
        assert!(output.status.success() && !self.0.is_empty());
    }
}

/// Up to this many 32-bit digits, often of the patterns that strain carries and quotient estimates.
fn long_integer(random: &mut Random, digits: usize) -> IBig {
    let bytes = (0..=random.below(digits)).flat_map(|_| {
        let any = random.bits() as u32;
        random
            .pick(&[
                any,
                any,
                0,
                1,
                u32::MAX,
                u32::MAX - 1,
                1 << 31,
                (1 << 31) - 1,
            ])
            .to_le_bytes()
    });
    UBig::from_le_bytes(&bytes.collect::<Vec<_>>()) * IBig::from(*random.pick(&[1, -1]))
}

/// Most often close to a place where the representation changes.
fn integer(random: &mut Random) -> IBig {
    match random.below(8) {
        0 => long_integer(random, 12),
        1 => long_integer(random, 4),
        2 => IBig::from(random.bits() as i64 >> random.below(64)),
        _ => {
            let edge = IBig::ONE
                << *random.pick(&[0, 24, 32, 46, 47, 47, 47, 48, 53, 63, 63, 64, 96, 128]);
            (edge + random.below(7) - 3) * *random.pick(&[1, -1])
        }
    }
}

fn ratio(random: &mut Random) -> RBig {
    let denominator = if random.below(4) == 0 {
        UBig::ONE
    } else {
        integer(random).unsigned_abs().max(UBig::ONE)
    };
    RBig::from_parts(integer(random), denominator)
}

fn ask_about_integers(quiz: &mut Quiz, a: &IBig, b: &IBig) {
    let both = format!("{a} {b}");
    for (operation, answer) in [
        ("+", a + b),
        ("-", a - b),
        ("*", a * b),
        ("and", a & b),
        ("ior", a | b),
        ("xor", a ^ b),
    ] {
        quiz.ask(operation, &both, answer);
    }
    quiz.ask_order(&both, &a.clone().into(), &b.clone().into());
    let (root, rest) = a.unsigned_abs().sqrt_rem();
    quiz.ask("root", a.unsigned_abs(), format!("({root} {rest})"));
    if !b.is_zero() {
        let floor = RBig::from_parts_signed(a.clone(), b.clone()).floor();
        quiz.ask("quotient", &both, a / b);
        quiz.ask("remainder", &both, a % b);
        quiz.ask("modulo", &both, a - &floor * b);
        quiz.ask("floor-quotient", &both, floor);
        quiz.ask("gcd", &both, a.gcd(b));
    }
}

#[test]
fn integers_near_the_edges() {
    let (random, mut quiz) = (&mut Random(1), Quiz::default());
    for _ in 0..20_000 {
        let (a, count, radix) = (
            integer(random),
            random.below(140),
            2 + random.below(35) as u8,
        );
        ask_about_integers(&mut quiz, &a, &integer(random));
        quiz.ask("shift", format!("{a} {count}"), &a << count);
        quiz.ask("shift", format!("{a} -{count}"), &a >> count);
        quiz.ask("expt", format!("{a} {}", count % 6), a.pow(count % 6));
        quiz.ask("in-radix", format!("{a} {radix}"), a.in_radix(radix));
    }
    quiz.mark();
}

#[test]
fn long_integers() {
    let (random, mut quiz) = (&mut Random(2), Quiz::default());
    for (digits, count) in [(8, 3000), (60, 300), (300, 30), (1500, 6)] {
        for _ in 0..count {
            let [a, b, factor] = [(); 3].map(|()| long_integer(random, digits));
            ask_about_integers(&mut quiz, &a, &b);
            ask_about_integers(&mut quiz, &(&a * &factor), &(&b * &factor));
            ask_about_integers(&mut quiz, &(&a * &b - 1), &b);
        }
    }
    quiz.mark();
}

#[test]
fn ratios() {
    let (random, mut quiz) = (&mut Random(3), Quiz::default());
    for _ in 0..10_000 {
        let (a, b) = (ratio(random), ratio(random));
        let both = format!("{a} {b}");
        for (operation, answer) in [("+", &a + &b), ("-", &a - &b), ("*", &a * &b)] {
            quiz.ask(operation, &both, answer);
        }
        if !b.is_zero() {
            quiz.ask("/", &both, &a / &b);
        }
        quiz.ask_order(&both, &a, &b);
        quiz.ask_whether("eqv?", &both, a == b);
        for (operation, answer) in [
            ("floor", a.floor()),
            ("ceiling", a.ceil()),
            ("truncate", a.trunc()),
        ] {
            quiz.ask(operation, &a, answer);
        }
    }
    quiz.mark();
}

#[test]
fn flonums_and_exact_numbers() {
    let (random, mut quiz) = (&mut Random(4), Quiz::default());
    for _ in 0..5_000 {
        let any = f64::from_bits(random.bits());
        if let Ok(exact) = RBig::try_from(any) {
            quiz.ask("exact", format!("{any:e}"), exact);
            quiz.ask_whether("rereads?", format!("{any:e}"), true);
        }
        let q = ratio(random) / RBig::from(UBig::ONE << *random.pick(&[0, 0, 0, 1000, 1100]));
        let rounded = q.to_f64().value();
        let nearest = RBig::try_from(rounded).unwrap();
        quiz.ask("nearest-flonum", &q, &nearest);
        quiz.ask_order(&format!("{q} {rounded:e}"), &q, &nearest);
        quiz.ask_order(&format!("{rounded:e} {q}"), &nearest, &q);
    }
    quiz.mark();
}

#[test]
fn products_with_exact_numbers_beyond_the_flonums() {
    let (random, mut quiz) = (&mut Random(5), Quiz::default());
    for _ in 0..2_000 {
        let double = f64::from_bits(random.bits());
        let factor = RBig::from(UBig::ONE << (900 + random.below(400)));
        let q = match random.below(2) {
            0 => ratio(random) * factor,
            _ => ratio(random) / factor,
        };
        if !double.is_finite() || q.is_zero() || q.to_f64().value().is_normal() {
            continue;
        }
        let x = RBig::try_from(double).unwrap();
        for (question, result) in [
            (format!("* {q} {double:e}"), &q * &x),
            (format!("/ {q} {double:e}"), &q / &x),
            (format!("/ {double:e} {q}"), &x / &q),
        ] {
            let nearest = result.to_f64().value();
            match RBig::try_from(nearest) {
                Ok(exact) => quiz.ask("rounded", question, exact),
                Err(_) => quiz.ask("rounded", question, format!("{nearest:+}.0")),
            }
        }
    }
    quiz.mark();
}
