use std::borrow::Cow;
use std::error::Error as _;
use std::num::ParseIntError;

use pegson::{Builder, DuplicateKeys, ErrorKind, HookError, Hooks, Key, Number, Place, Value, json};
use pretty_assertions::assert_eq;

use crate::agreement::PRESETS;
use crate::common::{JSON, JSON5};

#[test]
fn the_object_hook_runs_from_the_inside_out_and_knows_its_place() {
    let text = r#"{"p":{"x":1.10},"q":[{"y":2}]}"#;
    for parser in &PRESETS[JSON] {
        let mut seen = Vec::new();
        let hooks = Hooks::new().float(|text, _| Ok(text.into())).object(|object, at| {
            seen.push((at.pointer(), at.span()));
            Ok(object.into())
        });
        assert_eq!(parser.parse_with(text, &mut { hooks }).unwrap(), json!({"p": {"x": "1.10"}, "q": [{"y": 2}]}));
        assert_eq!(seen, [("/p".to_owned(), 5..15), ("/q/0".to_owned(), 21..28), (String::new(), 0..30)]);
    }
}

#[test]
fn each_scalar_hook_gets_its_own_kind() {
    let tag = |tag: &'static str| move |text: &str, _: Place<'_>| Ok(Value::from(format!("{tag} {text}")));
    let mut hooks = Hooks::new().integer(tag("i")).float(tag("f")).constant(tag("c")).string(tag("s"));
    let value = PRESETS[JSON5][1].parse_with(r"{k: [0x1F, -0, .50, 1e999, -Infinity, '\x41', null]}", &mut hooks);
    assert_eq!(value.unwrap(), json!({"k": ["i 0x1F", "i -0", "f .50", "f 1e999", "c -Infinity", "s A", null]}));
}

#[test]
fn the_pairs_hook_sees_order_and_repeats() {
    let text = r#"{"b":1,"a":[2,3],"b":4}"#;
    let pairs = Hooks::new().pairs(|pairs, _| Ok(pairs.into_iter().map(|(key, value)| json!([key, value])).collect()));
    let mut hooks = pairs.array(|items, _| Ok(items.len().into()));
    assert_eq!(PRESETS[JSON][0].parse_with(text, &mut hooks).unwrap(), json!([["b", 1], ["a", 2], ["b", 4]]));
    let refusing = PRESETS[JSON][0].clone().duplicate_keys(DuplicateKeys::Error);
    assert_eq!(refusing.parse_with(text, &mut hooks).unwrap_err().kind(), ErrorKind::DuplicateKey);
}

#[test]
fn a_builder_can_borrow_strings_from_the_text() {
    struct Borrowed;
    impl<'t> Builder<'t> for Borrowed {
        type Output = Vec<&'t str>;

        fn null(&mut self, _: Place<'_>) -> Result<Self::Output, HookError> {
            Ok(vec![])
        }
        fn boolean(&mut self, _: bool, at: Place<'_>) -> Result<Self::Output, HookError> {
            self.null(at)
        }
        fn number(&mut self, _: Number, at: Place<'_>) -> Result<Self::Output, HookError> {
            self.null(at)
        }
        fn string(&mut self, text: Cow<'t, str>, at: Place<'_>) -> Result<Self::Output, HookError> {
            if let Cow::Borrowed(text) = text { Ok(vec![text]) } else { self.null(at) }
        }
        fn array(&mut self, items: Vec<Self::Output>, _: Place<'_>) -> Result<Self::Output, HookError> {
            Ok(items.concat())
        }
        fn object(&mut self, members: Vec<(Key, Self::Output)>, _: Place<'_>) -> Result<Self::Output, HookError> {
            Ok(members.into_iter().flat_map(|(_, strings)| strings).collect())
        }
    }
    for parser in &PRESETS[JSON] {
        assert_eq!(parser.parse_with(r#"["a", {"k": "b"}, "\n", 1]"#, &mut Borrowed).unwrap(), ["a", "b"]);
    }
}

#[test]
fn a_hooks_error_comes_back_with_its_place() {
    let mut hooks = Hooks::new().integer(|text, _| Ok(text.parse::<u8>()?.into()));
    let error = PRESETS[JSON][0].parse_with("{\"a/b\": [1,\n 300]}", &mut hooks).unwrap_err();
    assert_eq!((error.kind(), error.pointer(), error.line(), error.column()), (ErrorKind::Hook, "/a~1b/1", 2, 2));
    assert!(error.source().unwrap().is::<ParseIntError>());
}
