//! Character classes as sets of UTF-8 bytes.

use crate::grammar::class::Class;

/// How much of what lies beyond ASCII a class holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wide {
    None,
    Some,
    All,
}

impl Wide {
    pub fn of(class: &Class) -> Self {
        let wide = Class::of('\u{80}', '\u{D7FF}').union(&Class::of('\u{E000}', char::MAX));
        match (class.meets(&wide), wide.minus(class).is_empty()) {
            (false, _) => Self::None,
            (true, false) => Self::Some,
            (true, true) => Self::All,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bytes {
    /// A bit for each byte below 0x80.
    pub ascii: u128,
    /// Whether the bytes of all other characters are in it.
    pub high: bool,
}

impl Bytes {
    /// The bytes that a member of the class may begin with.
    pub fn leading(class: &Class) -> Self {
        let members = (0..0x80u8).filter(|&byte| class.contains(byte.into()));
        Self { ascii: members.fold(0, |bits, byte| bits | 1 << byte), high: Wide::of(class) != Wide::None }
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, high: self.high || other.high }
    }

    pub fn meets(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || self.high && other.high
    }

    pub fn complement(self) -> Self {
        Self { ascii: !self.ascii, high: !self.high }
    }

    /// Inclusive ranges. They never hold 0xFF, which is no UTF-8 and stands for the text's end.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let has = |&byte: &u8| if byte < 0x80 { self.ascii >> byte & 1 == 1 } else { self.high };
        let mut ranges: Vec<(u8, u8)> = (0..0xFF).filter(has).map(|byte| (byte, byte)).collect();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 == kept.1 + 1;
            if touches {
                kept.1 = next.1;
            }
            touches
        });
        ranges
    }
}
