//! Reads an object's key as a string, a number, a boolean or a unit variant.

use std::borrow::Cow;

use serde::de::{self, Error as _, IntoDeserializer, Unexpected, Visitor};

use super::fault::Fault;
use crate::error::excerpt;

pub(super) struct KeyDeserializer<'de>(pub Cow<'de, str>);

#[inline]
pub(super) fn visit_text<'de, V: Visitor<'de>>(text: Cow<'de, str>, visitor: V) -> Result<V::Value, Fault> {
    match text {
        Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
        Cow::Owned(text) => visitor.visit_string(text),
    }
}

macro_rules! parsed {
    ($($($method:ident $visit:ident)*: |$text:ident, $value:ident: $type:ty| $is_valid:expr;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let $text: &str = &self.0;
            match $text.parse::<$type>() {
                Ok($value) if $is_valid => visitor.$visit($value),
                Ok($value) => Err(Fault::custom(format_args!("the key `{}` would be read as `{}`", excerpt($text), $value))),
                Err(_) => Err(Fault::invalid_type(Unexpected::Str($text), &visitor)),
            }
        }
    )*)*};
}

/// `07`, `+7` and `-0` are refused, since they would silently overwrite the keys `7` and `0`.
fn is_canonical(text: &str) -> bool {
    text == "0" || text.trim_start_matches('-').starts_with(|first| matches!(first, '1'..='9'))
}

impl<'de> de::Deserializer<'de> for KeyDeserializer<'de> {
    type Error = Fault;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visit_text(self.0, visitor)
    }

    parsed! {
        deserialize_i8 visit_i64 deserialize_i16 visit_i64 deserialize_i32 visit_i64 deserialize_i64 visit_i64:
            |text, value: i64| is_canonical(text);
        deserialize_u8 visit_u64 deserialize_u16 visit_u64 deserialize_u32 visit_u64 deserialize_u64 visit_u64:
            |text, value: u64| is_canonical(text);
        deserialize_i128 visit_i128: |text, value: i128| is_canonical(text);
        deserialize_u128 visit_u128: |text, value: u128| is_canonical(text);
        deserialize_f32 visit_f32: |text, value: f32| value.is_finite();
        deserialize_f64 visit_f64: |text, value: f64| value.is_finite();
        deserialize_bool visit_bool: |text, value: bool| true;
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.0.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
