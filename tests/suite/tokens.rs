use pegson::{ErrorKind, TokenKind::*, json};
use pretty_assertions::assert_eq;

use crate::agreement::PRESETS;
use crate::common::{JSON, JSON5};

#[test]
fn tokens_have_a_kind_a_text_and_a_span() {
    let text = "\u{FEFF}{é: ['\\n', -1,true,false,null] /* c */} // d";
    let kinds = [
        BeginObject,
        Identifier,
        Colon,
        BeginArray,
        String,
        Comma,
        Number,
        Comma,
        True,
        Comma,
        False,
        Comma,
        Null,
        EndArray,
        Comment,
        EndObject,
        Comment,
    ];
    for parser in &PRESETS[JSON5] {
        let tokens = parser.tokens(text).unwrap();
        assert_eq!(Vec::from_iter(tokens.iter().map(|token| token.kind)), kinds);
        let texts = Vec::from_iter(tokens.iter().map(|token| token.text));
        assert_eq!(texts.join("|"), "{|é|:|[|'\\n'|,|-1|,|true|,|false|,|null|]|/* c */|}|// d");
        assert!(tokens.iter().all(|token| text[token.span.clone()] == *token.text));
    }
}

#[test]
fn a_prefix_ends_right_after_its_value() {
    for parser in &PRESETS[JSON5] {
        for (text, value, end) in [
            (" \n[1] ?", json!([1]), 5),
            ("/**/ 0x2F", json!(47), 9),
            ("\u{FEFF}\"é\"\"b\"", json!("é"), 7),
            ("truefalse", json!(true), 4),
        ] {
            assert_eq!(parser.parse_prefix(text).unwrap(), (value, end), "{text}");
        }
    }
    assert_eq!(PRESETS[JSON][0].parse_prefix(" [1,").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}
