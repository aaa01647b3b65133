//! A byte for the preset and the options, then a text: engine against engine, and every entry point.

#![no_main]

use pegson_fuzz::agreement::{engines_agree, entry_points_agree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, text @ ..] = bytes else { return };
    let (engines, text) = (pegson_fuzz::engines(*choice), String::from_utf8_lossy(text));
    engines_agree(&engines, &text);
    entry_points_agree(&engines[1], &text);
});
