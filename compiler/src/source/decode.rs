//! Turns the bytes that an editor saved into text whose lines end in `\n`.

use std::borrow::Cow;

/// Why a file is not text, with as much of it as could be decoded.
#[derive(Debug, PartialEq, Eq)]
pub struct Undecodable {
    pub text: String,
    /// Where in `text` the trouble starts.
    pub offset: usize,
    pub message: &'static str,
}

/// Those that source may have.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    MarkedUtf8,
    Utf16LittleEndian,
    Utf16BigEndian,
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xFF, 0xFE, ..] => Encoding::Utf16LittleEndian,
            [0xFE, 0xFF, ..] => Encoding::Utf16BigEndian,
            [0xEF, 0xBB, 0xBF, ..] => Encoding::MarkedUtf8,
            _ => Encoding::Utf8,
        }
    }

    /// The reverse of [`decode_exactly`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = [0xFEFF].into_iter().chain(text.encode_utf16());
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::MarkedUtf8 => format!("\u{FEFF}{text}").into(),
            Encoding::Utf16LittleEndian => units.flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => units.flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Accepts UTF-8 with or without a byte-order mark, and UTF-16 with one.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    decode_exactly(bytes).map(|text| unify_line_ends(&text))
}

/// The same, but the lines end as they do in the file.
pub fn decode_exactly(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
    let refuse = |message| {
        Err(Undecodable {
            text: String::new(),
            offset: 0,
            message,
        })
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => refuse("this file is saved as UTF-32"),
        [1..=127, 0, _, 0, ..] | [0, 1..=127, 0, ..] => {
            refuse("this file looks like UTF-16 without a byte-order mark")
        }
        [0, ..] => refuse("this is a binary file, not Scheme source"),
        _ => match Encoding::of(bytes) {
            Encoding::Utf8 => utf8(bytes).map(Cow::from),
            Encoding::MarkedUtf8 => utf8(&bytes[3..]).map(Cow::from),
            Encoding::Utf16LittleEndian => utf16(&bytes[2..], u16::from_le_bytes).map(Cow::from),
            Encoding::Utf16BigEndian => utf16(&bytes[2..], u16::from_be_bytes).map(Cow::from),
        },
    }
}

fn utf8(bytes: &[u8]) -> Result<&str, Undecodable> {
    std::str::from_utf8(bytes).map_err(|error| {
        let (good, bad) = bytes.split_at(error.valid_up_to());
        let message = if bytes.contains(&0) {
            "this is a binary file, not Scheme source"
        } else {
            "this file is not UTF-8; it may be Latin-1 or another legacy encoding"
        };
        let rest_of_line = bad
            .iter()
            .take(80)
            .take_while(|&&byte| byte >= b' ')
            .count();
        broken(
            &String::from_utf8_lossy(good),
            &String::from_utf8_lossy(&bad[..rest_of_line]),
            message,
        )
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for decoded in char::decode_utf16(units.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => {
                return Err(broken(
                    &text,
                    "\u{FFFD}",
                    "this UTF-16 file has half of a surrogate pair",
                ));
            }
        }
    }
    if !odd_byte.is_empty() {
        return Err(broken(
            &text,
            "\u{FFFD}",
            "this UTF-16 file ends in the middle of a character",
        ));
    }
    Ok(text)
}

fn broken(good: &str, bad: &str, message: &'static str) -> Undecodable {
    let good = unify_line_ends(good);
    Undecodable {
        offset: good.len(),
        text: good + bad,
        message,
    }
}

pub fn unify_line_ends(text: &str) -> String {
    // Old DOS editors end a file with Ctrl-Z.
    let text = text.strip_suffix('\u{1A}').unwrap_or(text);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}
