//! Generated values and texts, the same on every run. `PROPTEST_CASES` sets how many.

use pegson::Value;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

pub fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(8259), failure_persistence: None, ..Config::default() }
}

pub fn string() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..40).prop_map(String::from_iter)
}

pub fn finite() -> impl Strategy<Value = f64> {
    any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |float| float.is_finite())
}

pub fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        any::<Option<bool>>().prop_map(Value::from),
        (any::<i128>(), 0..128).prop_map(|(integer, shift)| Value::from(integer >> shift)),
        finite().prop_map(Value::from),
        string().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::from),
            vec((string(), inner), 0..5).prop_map(Value::from_iter)
        ]
    })
}

/// Strict spellings, and those that only some dialects allow.
type Spellings = [&'static [&'static str]; 2];

const SCALARS: Spellings = [
    &["null", "true", "false", "0", "-0", "12", "-3.50", "1e999", "2E-7", "18446744073709551617", "\"\"", "\"],\""],
    &["NaN", "-Infinity", "+NaN", "+1", ".5", "5.", "0x1F", "-0XaB", "'a\"\\''", "\"\\x41\\\r\n\\v\\0\"", "\"\t\n\""],
];
const KEYS: Spellings = [
    &["\"a\"", "\"\\u0061\"", "\"b/~\"", "\"é🦀\"", "\"\\ud83e\\udd80\\n\"", "\"a key that is over thirty-two bytes\""],
    &["a", "$_é1", "\\u0061b", "\\u0031", "'k'", "null", "\"\\ud83e\""],
];
const GAPS: Spellings = [
    &["", "", "", " ", "\n", "\r\n", "\t", "                   "],
    &["/**/", "/* ,] * */", "// \"\n", "//\u{2028}", "\u{A0}", "\u{B}", "\u{FEFF}"],
];
const LAST_COMMAS: Spellings = [&[""], &[","]];

/// An array or object. Unless `is_strict`, about one spelling in eight is a dialect's.
pub fn container(is_strict: bool) -> BoxedStrategy<String> {
    let pick = move |[strict, other]: Spellings| {
        prop_oneof![7 => select(strict), 1 => select(if is_strict { strict } else { other })].prop_map(str::to_owned)
    };
    let spaced = move |inner: BoxedStrategy<String>| {
        (pick(GAPS), inner, pick(GAPS)).prop_map(|(before, text, after)| before + &text + &after)
    };
    let around = move |inner: BoxedStrategy<String>| {
        let member = (spaced(pick(KEYS).boxed()), spaced(inner.clone())).prop_map(|(key, value)| key + ":" + &value);
        prop_oneof![
            (vec(spaced(inner), 0..4), pick(LAST_COMMAS)).prop_map(|(all, last)| format!("[{}{last}]", all.join(","))),
            (vec(member, 0..4), pick(LAST_COMMAS)).prop_map(|(all, last)| format!("{{{}{last}}}", all.join(","))),
        ]
    };
    around(prop_oneof![3 => pick(SCALARS), 1 => pick(KEYS)].prop_recursive(3, 10, 3, around).boxed()).boxed()
}

/// A container with up to two characters deleted, inserted or replaced.
pub fn damaged() -> impl Strategy<Value = String> {
    let character = proptest::option::of(select(Vec::from_iter("[]{}:,\"'\\/*-+.01exu \n\u{1}é“".chars())));
    (container(false), vec((any::<Index>(), 0..2usize, character), 0..3)).prop_map(|(text, edits)| {
        let mut characters: Vec<char> = text.chars().collect();
        for (at, deleted, inserted) in edits {
            let at = at.index(characters.len());
            characters.splice(at..at + deleted, inserted);
        }
        characters.into_iter().collect()
    })
}
