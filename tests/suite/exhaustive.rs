//! Compares pegson with serde_json on every short text. `docs/conformance.md` gives the method.

use std::{env, thread};

use pegson::Parser;

use crate::agreement::{PRESETS, serde_json_agrees};
use crate::common::JSON;

/// One character of each class that `json.pest` tells apart, and `é` for those beyond ASCII.
const ALPHABET: &str = "[]{}:,\"\\/ \n\u{1}-+.01eEabdflnrstuxé";

/// Places that short texts do not reach.
const STEMS: [&str; 6] = ["[0,", "{\"\":", "{\"\":0,", "[[{\"\":[0", "\"\\u00", "\"\\ud8dd\\udd"];

/// Checks `text`, and every way to add up to `more` characters while it can still become valid.
fn explore(parser: &Parser, text: &mut String, more: usize) -> u64 {
    let mut count = 1;
    if serde_json_agrees(parser, text.as_bytes()) && more > 0 {
        for character in ALPHABET.chars() {
            text.push(character);
            count += explore(parser, text, more - 1);
            text.pop();
        }
    }
    count
}

#[test]
fn every_short_text_agrees_with_serde_json() {
    let length: usize = env::var("PEGSON_LENGTH").map_or(4, |length| length.parse().unwrap());
    let run = |parser| {
        let after_stems = STEMS.map(|stem| explore(parser, &mut stem.to_owned(), length - 1));
        (explore(parser, &mut String::new(), length), after_stems.iter().sum::<u64>())
    };
    let [pest, compiled, _] = &PRESETS[JSON];
    let counts = thread::scope(|scope| [pest, compiled].map(|it| scope.spawn(move || run(it))).map(|it| it.join()));
    let [pest, compiled] = counts.map(Result::unwrap);
    assert_eq!(pest, compiled);
    println!("{} texts of up to {length} characters, and {} after the stems", pest.0, pest.1);
}
