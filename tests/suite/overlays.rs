use std::fs;

use pegson::{Dialect, ErrorKind, Extension, Parser};
use pretty_assertions::assert_eq;

use crate::agreement::{self, outcome};
use crate::common::project_file;

fn parser(overlay: &str) -> Parser {
    Parser::new().dialect(Dialect::json().with_overlay(overlay).unwrap())
}

fn read(path: &str) -> String {
    fs::read_to_string(project_file(path)).unwrap()
}

#[test]
fn the_worked_overlays_do_what_the_guide_says() {
    for (name, text, value, rejected) in [
        ("hash-comments", "# a\n[1, \"#\" # b\r]#", r##"[1,"#"]"##, &["[1 # ]", "1 // a"][..]),
        (
            "optional-commas",
            r#"{"a":[1 -2,3] "b":0}"#,
            r#"{"a":[1,-2,3],"b":0}"#,
            &["[012]", "[1-2]", "[1,,2]", "[1,]"],
        ),
        ("python-keywords", "[True,False,None,true]", "[true,false,null,true]", &["TRUE", "none"]),
        ("integers-only", "[0,-12]", "[0,-12]", &["1.0", "[1e3]"]),
    ] {
        let overlay = read(&format!("examples/overlays/{name}.pest"));
        assert!(read("docs/dialects.md").contains(overlay.split_once("\n\n").unwrap().1), "the guide shows {name}");
        let parser = parser(&overlay);
        assert_eq!(outcome(parser.parse(text)), Ok(value.to_owned()));
        agreement::entry_points_agree(&parser, text);
        for text in rejected {
            assert!(parser.parse(text).is_err(), "{name} accepts {text}");
            agreement::entry_points_agree(&parser, text);
        }
    }
}

#[test]
fn the_edit_that_json_pest_suggests_gives_a_nan() {
    let grammar = read("grammar/json.pest");
    let edited = grammar.replace("\nnumber = ", "\n// was: ").replace("// number = ", "number = ");
    assert_eq!(parser(&edited).parse("[NaN,-Infinity]").unwrap().to_string(), "[NaN,-Infinity]");
}

#[test]
fn overlays_stack_on_one_another_and_on_extensions() {
    let hash = read("examples/overlays/hash-comments.pest");
    let dialect = Dialect::json().with_overlay(&hash).unwrap().with(Extension::Comments);
    let dialect = dialect.with_overlay(r#"null = { "nil" | BASE }"#).unwrap();
    let dialect = dialect.with_overlay("\u{FEFF}null = {\r\n | \"~\" | BASE // why not\r\n}").unwrap();
    assert_eq!(Parser::new().dialect(dialect).parse("[nil, /**/ ~, null] #").unwrap().to_string(), "[null,null,null]");
}

/// Overlays that users have stored rely on these, so none may go or change its mark.
#[test]
fn the_documented_rules_stay() {
    let rules = [
        ("", "json begin_array end_array begin_object end_object name_separator value_separator"),
        ("", "true false null object array COMMENT"),
        ("@", "number string identifier"),
        ("_", "WHITESPACE value members member key elements sign int frac exp char unescaped escape"),
        ("_", "line_break identifier_start identifier_part"),
    ];
    let (mut overlay, guide) = (String::new(), read("docs/dialects.md"));
    for (mark, name) in rules.iter().flat_map(|(mark, names)| names.split(' ').map(move |name| (mark, name))) {
        assert!(guide.contains(&format!("`{name}`")), "the guide names {name}");
        overlay += &format!("{name} = {mark}{{ BASE }}\n");
    }
    let same = Dialect::lenient().with_overlay(&overlay).unwrap();
    let engines = [Dialect::lenient(), same].map(|dialect| Parser::new().dialect(dialect));
    agreement::engines_agree(&engines, "{a: [true, false, null, -1.5e3, 'b\\n'], // c\n}");
}

#[test]
fn a_broken_overlay_is_reported_at_its_own_line_and_column() {
    for (overlay, line, column, words) in [
        ("\nnumber = @{ \"a\" \"b\" }", 2, 17, "expected `~`, `|` or `}`"),
        ("number = @{\n  BASE | digits }", 2, 10, "digits is undefined"),
        ("// é\nvalue = _{ value ~ \"!\" | BASE }", 2, 12, "left-recursive"),
        ("value = _{ \"!\"? ~ value | BASE }", 1, 19, "left-recursive"),
        ("\n\nnew = { BASE }", 3, 9, "no earlier rule is named `new`"),
        ("null = { \"a\" }\nnull = { \"b\" }", 2, 1, "defined twice"),
        ("int = _{ (\"0\"?)* }", 1, 10, "repeat infinitely"),
        ("value = _{ BASE | \"undefined\" }", 1, 1, "`undefined` in rule `value` has no meaning"),
        ("int = _{ \"1\"{9999}{9999} }", 1, 1, "terms"),
        ("null = { \"\\u{D800}\" }", 1, 10, "escape"),
        ("null = { PEEK[99999999999..] }", 1, 15, "number"),
        ("\nASCII_DIGIT = _{ \"1\" }", 2, 1, "built into pest"),
        ("array = @{ \"()\" | BASE }", 1, 1, "`array` cannot be marked `@`"),
        ("object = @{ BASE }", 1, 1, "`object` cannot be marked `@`"),
        ("elements = @{ BASE ~ value_separator? }", 1, 1, "`elements` cannot be marked `@`"),
        ("members = @{ BASE }", 1, 1, "`members` cannot be marked `@`"),
        ("elements = _{ BASE | \"undefined\" }", 1, 1, "would be lost"),
        ("null = { (| \"a\" | \"b\") }", 1, 10, "no `|` may come first"),
        ("null = { ^ \"a\" }", 1, 10, "right after the `^`"),
        ("null = { \"a\"{3,2} }", 1, 13, "least count"),
        (&format!("null = {{ \"a\"{} }}", "?".repeat(1_000_000)), 1, 20_003, "too large"),
    ] {
        let error = Dialect::json().with_overlay(overlay).unwrap_err();
        assert!(error.message().contains(words), "{error}");
        assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Grammar, line, column), "{error}");
    }
}

#[test]
fn what_the_walker_cannot_decode_is_an_error_that_names_it() {
    for (overlay, text, named) in [
        (r#"value = _{ BASE | date }  date = { "today" }"#, "[today]", "`date`"),
        (r#"number = @{ "0b" ~ ASCII_BIN_DIGIT+ | BASE }"#, "[0b11]", "`0b11`"),
        ("int = _{ ASCII_DIGIT+ }", "[010]", "`010`"),
        (r#"int = _{ BASE ~ ("_" ~ ASCII_DIGIT+)* }"#, "[1_000]", "`1_000`"),
        (r#"string = @{ BASE | "<" ~ ASCII_ALPHA* ~ ">" }"#, "[<a>]", "`<a>`"),
        (r#"escape = _{ BASE | "\\1" }"#, r#"["\1"]"#, r"`\1`"),
        ("key = _{ BASE | array }", "{[]:1}", "`array`"),
    ] {
        let parser = parser(overlay);
        let error = parser.parse(text).unwrap_err();
        assert!(error.kind() == ErrorKind::NoMeaning && error.message().contains(named), "{overlay}: {error:?}");
        agreement::entry_points_agree(&parser, text);
    }
}

#[test]
fn a_stream_says_so_if_the_grammar_goes_back_over_an_element() {
    let parser = parser("elements = _{ value ~ value_separator ~ elements | value }");
    assert_eq!(parser.parse("[[],[]]").unwrap().to_string(), "[[],[]]");
    assert_eq!(parser.elements(&b"[[],[]]"[..]).find_map(Result::err).unwrap().kind(), ErrorKind::Grammar);
}

#[test]
fn a_value_that_matches_no_text_does_not_make_a_stream_endless() {
    let parser = parser(r#"null = { BASE | &"," }"#);
    assert_eq!(parser.parse("[1,,2]").unwrap().to_string(), "[1,null,2]");
    let records = parser.values(&b"[],"[..]).take(9).map(|record| record.map(drop).map_err(|error| error.kind()));
    assert_eq!(Vec::from_iter(records), [Ok(()), Err(ErrorKind::Grammar)]);
}

#[test]
fn pests_stack_works_and_an_empty_one_is_an_error() {
    let quoted = parser(r#"string = @{ PUSH("\"" | "'") ~ (!PEEK ~ ANY)* ~ POP }"#);
    assert_eq!(quoted.parse(r#"['a"', "b'"]"#).unwrap().to_string(), r#"["a\"","b'"]"#);
    assert_eq!(parser(r#"null = { "n" ~ POP }"#).parse("[n]").unwrap_err().kind(), ErrorKind::Grammar);
}
