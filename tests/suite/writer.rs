use std::error::Error as _;
use std::io;

use pegson::{ErrorKind, NonFinite, Value, Writer, json};
use pretty_assertions::assert_eq;

use crate::common::{JSON5, PYTHON, parse_everywhere};

#[test]
fn options_shape_the_text() {
    let value = json!({"b": ["é🦀\u{7F}", [], {}], "a": {"z": 1e21, "y": 0.1}});
    let indented = "{\n \"b\": [\n  \"é🦀\u{7F}\",\n  [],\n  {}\n ],\n \"a\": {\n  \"z\": 1e+21,\n  \"y\": 0.1\n }\n}";
    for (writer, text) in [
        (Writer::new(), "{\"b\":[\"é🦀\u{7F}\",[],{}],\"a\":{\"z\":1e+21,\"y\":0.1}}"),
        (Writer::new().indent(1), indented),
        (
            Writer::new().sort_keys(true).ascii(true),
            r#"{"a":{"y":0.1,"z":1e+21},"b":["\u00e9\ud83e\udd80\u007f",[],{}]}"#,
        ),
    ] {
        let mut bytes = Vec::new();
        writer.to_writer(&mut bytes, &value).unwrap();
        assert_eq!((writer.to_string(&value).unwrap().as_str(), &bytes[..]), (text, text.as_bytes()));
        assert_eq!(writer.serialize(&value).unwrap(), text);
    }
}

#[test]
fn an_indent_is_at_most_255_spaces() {
    assert_eq!(Writer::new().indent(usize::MAX).to_string(&json!([1])).unwrap(), format!("[\n{:255}1\n]", ""));
}

#[test]
fn strings_are_escaped_as_serde_json_does_at_every_length_and_place() {
    for special in ('\0'..' ').chain(['"', '\\', '/', '\u{7F}', 'é']) {
        for (before, after) in (0..35).flat_map(|before| [0, 1, 4, 9, 16].map(|after| (before, after))) {
            let text = format!("{}{special}{}", "a".repeat(before), "b".repeat(after));
            let written = Value::from(&text).to_string();
            assert_eq!(written, serde_json::to_string(&text).unwrap());
            assert_eq!(crate::agreement::PRESETS[0][1].parse(&written).unwrap(), text);
        }
    }
}

#[test]
fn non_finite_numbers_are_refused_nulled_or_spelled_out() {
    let text = r#"{"loss":[NaN,Infinity,-Infinity],"note":"NaN seen"}"#;
    let value = parse_everywhere(PYTHON, |parser| parser, text).unwrap();
    let write = |how| Writer::new().non_finite(how).to_string(&value);
    assert_eq!((write(NonFinite::Literal).unwrap().as_str(), value.to_string().as_str()), (text, text));
    assert_eq!(write(NonFinite::Null).unwrap(), r#"{"loss":[null,null,null],"note":"NaN seen"}"#);
    let error = Writer::new().to_string(&value).unwrap_err();
    assert_eq!((error.kind(), error.pointer(), error.line()), (ErrorKind::NonFinite, "/loss/0", 0));
}

#[test]
fn a_dialect_is_written_as_standard_json() {
    let value = parse_everywhere(JSON5, |parser| parser, r"{a: ['\v\0\'', +.5, 0xA,], /**/}").unwrap();
    assert_eq!(value.to_string(), r#"{"a":["\u000b\u0000'",0.5,10]}"#);
}

#[test]
fn a_long_value_reaches_the_writer_whole() {
    let (value, mut bytes) = (Value::from_iter(0..30_000), Vec::new());
    Writer::new().to_writer(&mut bytes, &value).unwrap();
    assert_eq!(bytes, serde_json::to_vec(&Vec::from_iter(0..30_000)).unwrap());
}

#[test]
fn a_failed_write_has_its_cause_and_no_place() {
    let error = Writer::new().to_writer(&mut [0u8; 2][..], &json!([1, 2])).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Io, 0, 0));
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::WriteZero);
}
