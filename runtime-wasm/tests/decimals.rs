//! Conversions between doubles and decimals, against Rust's parser and the `ryu` crate.

use schwa_runtime::number::{Number, Real, cosine_and_sine_by_squaring, parse, shortest_digits};

const SAMPLES: usize = 100_000;

/// The same arbitrary words on every run.
fn words() -> impl Iterator<Item = u64> {
    (1..).map(|count: u64| {
        let word = count.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let word = (word ^ word >> 31).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        word ^ word >> 32
    })
}

/// Both ends of every binade, the smallest doubles, short decimals, and some of any bits.
fn doubles() -> impl Iterator<Item = f64> {
    let ends = (1..2047_u64).flat_map(|field| (field << 52) - 2..=(field << 52) + 2);
    let bits = ends.chain(1..2000).chain(words().take(SAMPLES));
    let short = words().take(SAMPLES).map(|word| {
        let text = format!("{}e{}", word % 10_000, (word >> 32) as i32 % 330);
        text.parse().unwrap()
    });
    let all = bits.map(f64::from_bits).chain(short).chain([f64::MAX]);
    all.map(f64::abs).filter(|x| x.is_finite() && *x != 0.0)
}

fn assert_reads_as_rust_does(text: &str) {
    let expected: f64 = text.parse().unwrap();
    assert_eq!(
        parse(text, 10),
        Ok(Number::Real(Real::Flonum(expected))),
        "{text}"
    );
}

#[test]
fn the_digits_of_a_double_are_the_shortest_and_nearest() {
    for double in doubles() {
        let (digits, exponent) = shortest_digits(double);
        let text = format!("{digits}e{exponent}");
        assert_eq!(text.parse(), Ok(double), "{text}");
        let mut buffer = ryu::Buffer::new();
        let expected = buffer
            .format(double)
            .split('e')
            .next()
            .unwrap()
            .replace('.', "");
        assert_eq!(
            digits.to_string().trim_matches('0'),
            expected.trim_matches('0')
        );
    }
}

#[test]
fn decimals_are_rounded_correctly() {
    for (double, word) in doubles().zip(words()) {
        assert_reads_as_rust_does(&format!("{double:e}"));
        assert_reads_as_rust_does(&format!("{double:.*e}", word as usize % 25));
    }
}

#[test]
fn decimals_at_and_beside_a_midpoint_are_rounded_correctly() {
    for double in doubles().step_by(50).filter(|&x| x < f64::MAX) {
        // The digits of half the sum of two neighbours, which both end within these places.
        let [low, high] =
            [double, double.next_up()].map(|x| format!("{x:01400.1080}").replace('.', ""));
        let mut digits = Vec::new();
        let mut carry = 0;
        for (a, b) in low.bytes().zip(high.bytes()).rev() {
            carry += 5 * (a - b'0' + b - b'0');
            digits.push(char::from(b'0' + carry % 10));
            carry /= 10;
        }
        let midpoint: String = digits.iter().rev().collect();
        assert_reads_as_rust_does(&format!("{midpoint}e-1081"));
        assert_reads_as_rust_does(&format!("{midpoint}.000001e-1081"));
        let significant = midpoint.trim_start_matches('0');
        for kept in [18, 19, 20, 21, 40] {
            let (leading, rest) = significant.split_at(kept);
            assert_reads_as_rust_does(&format!("{leading}e{}", rest.len() as i32 - 1081));
        }
    }
}

#[test]
fn extreme_exponents_and_lengths_are_read() {
    let zeros = "0".repeat(2_000_000);
    for text in [
        "1e400".to_owned(),
        "1e-400".to_owned(),
        "0e999999999999999999999".to_owned(),
        "1e999999999999999999999".to_owned(),
        "1e-999999999999999999999".to_owned(),
        "1.7976931348623158e308".to_owned(),
        "1.7976931348623159e308".to_owned(),
        "2.4703282292062327e-324".to_owned(),
        "2.4703282292062328e-324".to_owned(),
        format!("9007199254740993.{zeros}"),
        format!("9007199254740993.{zeros}1"),
    ] {
        assert_reads_as_rust_does(&text);
    }
    let one = Ok(Number::Real(Real::Flonum(1.0)));
    assert_eq!(parse(&format!("0.{zeros}1e2000001"), 10), one);
    assert_eq!(parse(&format!("1{zeros}e-2000000"), 10), one);
}

#[test]
fn squaring_agrees_with_the_sine_and_cosine_of_programs() {
    let ordinary = words().take(3000).map(|word| word as i32 as f64 / 1e8);
    let near_zeros = [1.0, 2.0, 3.0, 1e6].map(|count| count * std::f64::consts::FRAC_PI_2);
    let extreme = [5e-324, 1e-300, 1e-9, 1e22, 1e150, f64::MAX];
    let mut differences = 0;
    for angle in ordinary.chain(near_zeros).chain(extreme) {
        let (real, imaginary) = cosine_and_sine_by_squaring(angle);
        for (part, expected) in [(real, fpmath::cos(angle)), (imaginary, fpmath::sin(angle))] {
            // Those functions may round the wrong way when it is close.
            assert!(part.to_bits().abs_diff(expected.to_bits()) <= 1, "{angle}");
            differences += usize::from(part != expected);
        }
    }
    assert!(differences < 30, "{differences}");
}
