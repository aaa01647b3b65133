//! Offsets, lines and columns.

use std::fmt;

/// A place in a text. LF, CRLF and CR end a line, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
    /// Whether a line feed here would be the second half of a line break.
    after_cr: bool,
}

impl Location {
    pub const START: Self = Self { offset: 0, line: 1, column: 1, after_cr: false };
    pub const NOWHERE: Self = Self { line: 0, column: 0, ..Self::START };

    /// The place after `text`, which begins here.
    pub fn after(self, text: &str) -> Self {
        let (bytes, offset) = (text.as_bytes(), self.offset + text.len());
        let Some(last_break) = memchr::memrchr2(b'\n', b'\r', bytes) else {
            let after_cr = self.after_cr && text.is_empty();
            return Self { offset, column: self.column + text.chars().count(), after_cr, ..self };
        };
        let feeds = memchr::memchr_iter(b'\n', bytes).count() - usize::from(self.after_cr && bytes[0] == b'\n');
        let returns = memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n')).count();
        let column = 1 + text[last_break + 1..].chars().count();
        Self { offset, line: self.line + feeds + returns, column, after_cr: text.ends_with('\r') }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
