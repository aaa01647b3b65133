//! What the fuzz targets share. `docs/conformance.md` says how to run them.

#[path = "../tests/suite/agreement.rs"]
pub mod agreement;

use pegson::{DuplicateKeys, LoneSurrogates, Numbers, Parser};

/// A preset on each engine, with options that one byte chooses.
pub fn engines(choice: u8) -> [Parser; 3] {
    let (preset, options) = (usize::from(choice % 5), usize::from(choice / 5));
    agreement::PRESETS[preset].clone().map(|parser| {
        parser
            .duplicate_keys([DuplicateKeys::Last, DuplicateKeys::First, DuplicateKeys::Error][options % 3])
            .lone_surrogates([LoneSurrogates::Error, LoneSurrogates::Replace][options / 3 % 2])
            .numbers([Numbers::Native, Numbers::AsWritten][options / 6 % 2])
            .max_depth([512, 3][options / 12 % 2])
    })
}
