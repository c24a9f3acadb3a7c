//! Ranges of source text.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Padded to whole words.
    pub(crate) fn to_bytes(self) -> [u8; 16] {
        let number =
            u128::from(self.file.0) << 64 | u128::from(self.start) << 32 | u128::from(self.end);
        number.to_le_bytes()
    }

    pub(crate) fn from_bytes(bytes: [u8; 16]) -> Span {
        let number = u128::from_le_bytes(bytes);
        Span {
            file: FileId((number >> 64) as u32),
            start: (number >> 32) as u32,
            end: number as u32,
        }
    }
}
