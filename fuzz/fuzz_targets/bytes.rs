//! Any bytes, against serde_json.

#![no_main]

use pegson_fuzz::agreement::{PRESETS, serde_json_agrees};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for parser in &PRESETS[0][..2] {
        serde_json_agrees(parser, bytes);
    }
});
