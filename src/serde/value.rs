//! `Serialize` and `Deserialize` for `Value`, `Object` and `Number`.
//!
//! serde's model has no number with its own digits. Between pegson's own serializer and
//! deserializer such a number passes as text; any other format gets a native number or an error.

use std::any::type_name;
use std::fmt;

use serde::de::{
    self, Deserialize, Deserializer, EnumAccess, MapAccess, SeqAccess, Unexpected, VariantAccess, Visitor,
};
use serde::ser::{self, Serialize, Serializer};

use super::ser::{EXACT_NUMBER, exact_number};
use super::sinks::ValueSink;
use crate::error::excerpt;
use crate::stack::descend;
use crate::value::number::Repr;
use crate::value::{Number, Object, Value};

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(number) => number.serialize(serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => descend(|| serializer.collect_seq(items)),
            Self::Object(object) => descend(|| object.serialize(serializer)),
        }
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Repr::Unsigned(value) => serializer.serialize_u64(value),
            Repr::Negative(value) => serializer.serialize_i64(value),
            Repr::Float(value) => serializer.serialize_f64(value),
            Repr::Text(_) => serializer.serialize_newtype_struct(EXACT_NUMBER, &Exact(self)),
        }
    }
}

struct Exact<'a>(&'a Number);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = self.0;
        if type_name::<S>() == type_name::<super::ser::Serializer<'_, ValueSink>>() {
            return serializer.collect_str(number);
        }
        match number.widest() {
            Some(Widest::Unsigned(value)) => serializer.serialize_u128(value),
            Some(Widest::Negative(value)) => serializer.serialize_i128(value),
            Some(Widest::Float(value)) => serializer.serialize_f64(value),
            None => {
                Err(ser::Error::custom(format_args!("{} is too large for this format", excerpt(&number.to_string()))))
            }
        }
    }
}

/// The largest numbers of serde's model.
pub(super) enum Widest {
    Unsigned(u128),
    Negative(i128),
    Float(f64),
}

impl Number {
    /// For a number that is kept as text.
    pub(super) fn widest(&self) -> Option<Widest> {
        match self.as_u128() {
            Some(0) => Some(Widest::Float(-0.0)),
            Some(value) => Some(Widest::Unsigned(value)),
            None if self.is_integer() => self.as_i128().map(Widest::Negative),
            None => self.as_f64().map(Widest::Float),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(EXACT_NUMBER, AnyValue)
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::Object(object) => Ok(object),
            other => Err(de::Error::invalid_type(unexpected(&other), &"an object")),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::Number(number) => Ok(number),
            other => Err(de::Error::invalid_type(unexpected(&other), &"a number")),
        }
    }
}

fn unexpected(value: &Value) -> Unexpected<'_> {
    match value {
        Value::Null => Unexpected::Unit,
        Value::Bool(value) => Unexpected::Bool(*value),
        Value::Number(_) => Unexpected::Other("a number"),
        Value::String(text) => Unexpected::Str(text),
        Value::Array(_) => Unexpected::Seq,
        Value::Object(_) => Unexpected::Map,
    }
}

struct AnyValue;

macro_rules! scalars {
    ($($method:ident $type:ty)*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    scalars! {
        visit_bool bool visit_i64 i64 visit_i128 i128 visit_u64 u64 visit_u128 u128
        visit_f32 f32 visit_f64 f64 visit_str &str visit_string String
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        Value::deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        descend(|| deserializer.deserialize_any(self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| elements.next_element::<Value>().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| members.next_entry::<String, Value>().transpose()).collect()
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<Value, A::Error> {
        let (name, content) = variant.variant::<String>()?;
        let text = if name == EXACT_NUMBER { Some(content.newtype_variant::<String>()?) } else { None };
        let number = text.as_deref().and_then(exact_number);
        number.map(Value::Number).ok_or_else(|| de::Error::invalid_type(Unexpected::Enum, &self))
    }
}
