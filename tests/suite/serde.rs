use std::collections::BTreeMap;

use ::serde::de::DeserializeOwned;
use ::serde::{Deserialize, Serialize};
use pegson::{DuplicateKeys, ErrorKind, NonFinite, Numbers, Value, Writer, json};
use pretty_assertions::assert_eq;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use crate::agreement::PRESETS;
use crate::common::{JSON, PYTHON, utf16};
use crate::generate::{config, finite, string};

macro_rules! derived {
    ($($item:item)*) => {$(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $item)*};
}

derived! {
    enum External { Unit, Newtype(i64), Tuple(char, bool), Struct { inner: Option<Box<External>> } }
    #[serde(tag = "shape", rename_all = "lowercase")]
    enum Internal { Disc { radius: f64 }, Dot }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Bytes(Vec<u8>), Nothing }
    #[serde(untagged)]
    enum Untagged { Integer(u64), Float(f64), Text(String) }
    struct Flat { id: u16, #[serde(flatten)] rest: BTreeMap<String, Untagged> }
    struct Wide(u128, i128, f32, ());
    struct Everything {
        external: External,
        internal: Internal,
        adjacent: Adjacent,
        flat: Flat,
        wide: Wide,
        by_number: BTreeMap<i32, Option<String>>,
        by_flag: BTreeMap<bool, [u8; 2]>,
    }
    struct Job { tries: u8 }
    struct Jobs { jobs: Vec<Job> }
}

prop_compose! {
    fn everything()(
        external in prop_oneof![
            Just(External::Unit),
            any::<i64>().prop_map(External::Newtype),
            any::<(char, bool)>().prop_map(|(letter, flag)| External::Tuple(letter, flag)),
            proptest::option::of(Just(Box::new(External::Unit))).prop_map(|inner| External::Struct { inner }),
        ],
        internal in prop_oneof![Just(Internal::Dot), finite().prop_map(|radius| Internal::Disc { radius })],
        adjacent in prop_oneof![Just(Adjacent::Nothing), vec(any::<u8>(), 0..4).prop_map(Adjacent::Bytes)],
        rest in btree_map("[a-h\"é]{0,3}", prop_oneof![
            any::<u64>().prop_map(Untagged::Integer), finite().prop_map(Untagged::Float), string().prop_map(Untagged::Text),
        ], 0..3),
        (id, unsigned, signed, single) in any::<(u16, u128, i128, f32)>(),
        by_number in btree_map(any::<i32>(), any::<Option<String>>(), 0..3),
        by_flag in any::<BTreeMap<bool, [u8; 2]>>(),
    ) -> Everything {
        let (flat, wide) = (Flat { id, rest }, Wide(unsigned, signed, single, ()));
        Everything { external, internal, adjacent, flat, wide, by_number, by_flag }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn derived_types_agree_with_serde_json(data in everything()) {
        let text = serde_json::to_string(&data).unwrap();
        assert_eq!(pegson::to_string(&data).unwrap(), text);
        assert_eq!(pegson::to_string_pretty(&data).unwrap(), serde_json::to_string_pretty(&data).unwrap());
        assert_eq!(pegson::from_str::<Everything>(&text).unwrap(), serde_json::from_str(&text).unwrap());
        assert_eq!(PRESETS[JSON][1].clone().numbers(Numbers::AsWritten).deserialize::<Everything>(&text).unwrap(), data);
        let value = pegson::to_value(&data).unwrap();
        assert_eq!(value.to_string(), text);
        assert_eq!(pegson::from_value::<Everything>(value).unwrap(), data);
    }
}

fn failure<T: DeserializeOwned + std::fmt::Debug>(text: &str) -> String {
    let [pest, compiled, vm] = PRESETS[JSON].each_ref().map(|parser| parser.deserialize::<T>(text).unwrap_err());
    assert_eq!([compiled.to_string(), vm.to_string()], [pest.to_string(), pest.to_string()]);
    assert_eq!(pegson::from_value::<T>(pegson::parse(text).unwrap()).unwrap_err().pointer(), pest.pointer());
    pest.to_string()
}

#[test]
fn a_type_error_has_its_pointer_line_and_column() {
    assert_eq!(
        [
            failure::<Jobs>("{\"jobs\":[{\"tries\":1},\n{\"tries\":\"two\"}]}"),
            failure::<Job>(r#"{"tries":300}"#),
            failure::<Jobs>(r#"{"jobs":[{}]}"#),
            failure::<(u8, u8)>("[1,2,3]"),
            failure::<External>(r#"{"Tuple":["a",1]}"#),
        ],
        [
            "expected u8, found the string \"two\" (line 2, column 10, at /jobs/1/tries)",
            "expected u8, found 300 (line 1, column 10, at /tries)",
            "missing field `tries` (line 1, column 10, at /jobs/0)",
            "expected 2 elements, found 3 (line 1, column 1)",
            "expected a boolean, found 1 (line 1, column 15, at /Tuple/1)",
        ]
    );
}

#[test]
fn nothing_is_silently_rounded_or_overwritten() {
    assert!(failure::<f64>("9007199254740993").contains("without loss"));
    assert!(failure::<f64>("1e999").contains("without loss"));
    assert!(failure::<f32>("1e39").contains("without loss"));
    assert!(failure::<u64>("7.0").contains("the float 7.0"));
    assert!(failure::<u64>("18446744073709551616").contains("18446744073709551616"));
    assert!(failure::<BTreeMap<u32, u8>>(r#"{"7":1,"07":2}"#).contains("`07` would be read as `7`"));
    let twice = Flat { id: 1, rest: [("id".to_owned(), Untagged::Integer(2))].into() };
    assert_eq!(pegson::to_value(&twice).unwrap_err().kind(), ErrorKind::DuplicateKey);
}

#[test]
fn strings_are_borrowed_where_they_can_be() {
    assert_eq!(pegson::from_str::<BTreeMap<&str, &str>>(r#"{"a":"é"}"#).unwrap(), [("a", "é")].into());
    assert_eq!(pegson::from_slice::<&str>(b"\"a\"").unwrap(), "a");
    assert_eq!(pegson::from_str::<&str>(r#""\n""#).unwrap_err().kind(), ErrorKind::Data);
    assert_eq!(pegson::from_slice::<String>(&utf16("\"é\"")).unwrap(), "é");
    assert_eq!(pegson::from_reader::<Job>(&br#"{"tries":3}"#[..]).unwrap(), Job { tries: 3 });
}

#[test]
fn structs_follow_the_policy_for_repeated_keys() {
    let read = |policy| PRESETS[JSON][0].clone().duplicate_keys(policy).deserialize::<Job>(r#"{"tries":1,"tries":2}"#);
    assert_eq!((read(DuplicateKeys::First).unwrap().tries, read(DuplicateKeys::Last).unwrap().tries), (1, 2));
    assert_eq!(read(DuplicateKeys::Error).unwrap_err().kind(), ErrorKind::DuplicateKey);
}

#[test]
fn a_type_that_swallows_errors_sees_no_repeated_key() {
    derived! { struct Optional { #[serde(flatten)] job: Option<Job> } }
    for filler in [0, 70].map(|count| String::from_iter((0..count).map(|key| format!("\"{key}\":0,")))) {
        for (parser, key) in PRESETS[JSON].iter().flat_map(|parser| [(parser, "tries"), (parser, r"\u0074ries")]) {
            let read: Optional = parser.deserialize(&format!(r#"{{"tries":1,{filler}"{key}":2}}"#)).unwrap();
            assert_eq!(read.job, Some(Job { tries: 2 }));
        }
    }
}

#[test]
fn nan_fields_work_where_they_are_allowed() {
    let text = r#"{"shape":"disc","radius":NaN}"#;
    let disc: Internal = PRESETS[PYTHON][1].deserialize(text).unwrap();
    assert_eq!(Writer::new().non_finite(NonFinite::Literal).serialize(&disc).unwrap(), text);
    let error = pegson::to_string(&[disc]).unwrap_err();
    assert_eq!((error.kind(), error.pointer()), (ErrorKind::NonFinite, "/0/radius"));
}

#[test]
fn a_value_keeps_its_digits_through_serde_and_suits_other_formats() {
    let text = format!("[4.250,1e999,-0,{}]", "9".repeat(50));
    let value: Vec<Value> = PRESETS[JSON][0].clone().numbers(Numbers::AsWritten).deserialize(&text).unwrap();
    let mut bytes = Vec::new();
    pegson::to_writer(&mut bytes, &value).unwrap();
    assert_eq!(bytes, text.as_bytes());
    assert_eq!(serde_json::to_string(&value[0]).unwrap(), "4.25");
    assert!(serde_json::to_string(&value[1]).is_err());
    assert_eq!(serde_json::from_str::<Value>(r#"{"b":[1,2.5],"a":null}"#).unwrap(), json!({"b": [1, 2.5], "a": null}));
}

#[test]
fn a_typed_stream_goes_on_after_a_record_that_does_not_fit() {
    let stream = PRESETS[JSON][1].elements(&b"[{\"tries\":1},\n{\"tries\":-1},{\"tries\":3}]"[..]).deserialize::<Job>();
    let records =
        stream.map(|job| job.map(|job| job.tries).map_err(|error| (error.line(), error.pointer().to_owned())));
    assert_eq!(Vec::from_iter(records), [Ok(1), Err((2, "/1/tries".to_owned())), Ok(3)]);
}
