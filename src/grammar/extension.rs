//! The toggles, each of which is one file in `grammar/extensions/`.

use std::fmt;

/// Something beyond RFC 8259 that a dialect can allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Extension {
    /// `NaN`, `Infinity` and `-Infinity`, as CPython has them.
    NonFinite,
    /// Raw U+0000 to U+001F in strings, as CPython's `strict=False` allows.
    ControlCharacters,
    /// `//` and `/* */` comments.
    Comments,
    /// One comma after the last item.
    TrailingCommas,
    /// `'text'`, in values and keys.
    SingleQuotes,
    /// JSON5 identifiers as keys.
    UnquotedKeys,
    /// `+12.0`
    LeadingPlus,
    /// `0x1F`
    HexNumbers,
    /// `.5` and `5.`
    BareDecimalPoint,
    /// JSON5 escapes and line continuations.
    ExtraEscapes,
    /// JSON5 white space.
    ExtraWhitespace,
}

impl Extension {
    /// Every extension.
    pub const ALL: &'static [Self] = &[
        Self::NonFinite,
        Self::ControlCharacters,
        Self::Comments,
        Self::TrailingCommas,
        Self::SingleQuotes,
        Self::UnquotedKeys,
        Self::LeadingPlus,
        Self::HexNumbers,
        Self::BareDecimalPoint,
        Self::ExtraEscapes,
        Self::ExtraWhitespace,
    ];

    /// The name of its overlay file and its `--allow` flag, such as `non-finite`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::NonFinite => "non-finite",
            Self::ControlCharacters => "control-characters",
            Self::Comments => "comments",
            Self::TrailingCommas => "trailing-commas",
            Self::SingleQuotes => "single-quotes",
            Self::UnquotedKeys => "unquoted-keys",
            Self::LeadingPlus => "leading-plus",
            Self::HexNumbers => "hex-numbers",
            Self::BareDecimalPoint => "bare-decimal-point",
            Self::ExtraEscapes => "extra-escapes",
            Self::ExtraWhitespace => "extra-whitespace",
        }
    }

    /// The extension with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|extension| extension.name() == name)
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
