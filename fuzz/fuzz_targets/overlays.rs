//! An overlay, a zero byte, then a text to read with it.

#![no_main]

use pegson::{Dialect, ErrorKind, Parser};
use pegson_fuzz::agreement::{facts, outcome, pieces, records};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = String::from_utf8_lossy(bytes);
    let (overlay, text) = input.split_once('\0').unwrap_or((&input, "[1]"));
    let parser = match Dialect::jsonc().with_overlay(overlay) {
        Ok(dialect) => Parser::new().dialect(dialect),
        Err(error) => return assert_eq!(error.kind(), ErrorKind::Grammar),
    };
    // An overlay may take exponential time in the length of the text.
    let text = &text[..text.floor_char_boundary(24)];
    let parsed = outcome(parser.parse(text));
    assert!(!parsed.as_ref().is_err_and(|error| error.contains("could not run")), "the tracer and pest_vm disagree");
    assert_eq!(outcome(parser.document(text).map(|document| document.root().to_value())), parsed);
    assert_eq!(parser.tokens(text).err().map(facts), parsed.err());
    _ = parser.parse_prefix(text);
    for stream in [Parser::lines, Parser::values, Parser::elements] {
        records(stream(&parser, pieces(text.as_bytes(), &[1])));
    }
});
