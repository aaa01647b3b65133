//! The dialects whose parsers the build generates.

use super::extension::Extension;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preset {
    Json,
    Python,
    Jsonc,
    Json5,
    Lenient,
}

impl Preset {
    /// From the narrowest to the widest.
    pub const ALL: [Self; 5] = [Self::Json, Self::Python, Self::Jsonc, Self::Json5, Self::Lenient];

    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Python => "python",
            Self::Jsonc => "jsonc",
            Self::Json5 => "json5",
            Self::Lenient => "lenient",
        }
    }

    pub fn recipe(self) -> Recipe {
        let has = |extension: &Extension| match self {
            Self::Json => false,
            Self::Python => *extension == Extension::NonFinite,
            Self::Jsonc => matches!(extension, Extension::Comments | Extension::TrailingCommas),
            Self::Json5 => *extension != Extension::ControlCharacters,
            Self::Lenient => true,
        };
        let start = Recipe { extensions: 0, json5: matches!(self, Self::Json5 | Self::Lenient) };
        Extension::ALL.iter().copied().filter(has).fold(start, Recipe::with)
    }
}

/// Which of the shipped overlays lie on `json.pest`. A set, so order cannot matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    extensions: u16,
    /// Whether `json5.pest` lies on top.
    pub json5: bool,
}

impl Recipe {
    pub fn with(self, extension: Extension) -> Self {
        Self { extensions: self.extensions | 1 << extension as u16, ..self }
    }

    pub fn has(self, extension: Extension) -> bool {
        self.with(extension) == self
    }
}
