//! The deserializer, for trees and `Value`s alike.

use std::borrow::Cow;
use std::fmt::Display;

use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{self, DeserializeSeed, Error as _, IntoDeserializer, Unexpected, Visitor};

use super::fault::Fault;
use super::key::{KeyDeserializer, visit_text};
use super::ser::EXACT_NUMBER;
use super::value::Widest;
use crate::stack::descend;
use crate::value::number::{Number, Repr};

pub(super) enum Shape<'de> {
    Null,
    Bool(bool),
    Number(Number),
    String(Cow<'de, str>),
    Array,
    Object,
}

/// A value to read.
pub(super) trait Node<'de>: Copy {
    type Key: Text<'de>;

    fn shape(self) -> Result<Shape<'de>, Fault>;
    fn is_null(self) -> bool;
    fn number(self) -> Option<Number>;
    /// With its digits if they are known, so that an `f32` is rounded only once.
    fn number_as_written(self) -> Option<Number>;
    /// An array's length.
    fn len(self) -> usize;
    fn elements(self) -> impl Iterator<Item = Self>;
    fn members(self) -> impl Iterator<Item = (Self::Key, Self)>;
    /// Notes that the fault lies at or in this value, which its parent knows by `segment`.
    fn blame(self, fault: Fault, segment: impl Display) -> Fault;
}

/// A key to read.
pub(super) trait Text<'de>: Copy {
    fn text(self) -> Result<Cow<'de, str>, Fault>;
    fn blame_key(self, fault: Fault) -> Fault;
    /// What [`Node::blame`] needs as the segment.
    fn name(self) -> &'de str;
}

pub(super) struct Deserializer<N>(pub N);

macro_rules! integers {
    ($($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match self.0.number() {
                Some(Number(Repr::Unsigned(value))) => visitor.visit_u64(value),
                Some(Number(Repr::Negative(value))) => visitor.visit_i64(value),
                Some(minus_zero) if minus_zero.as_u64() == Some(0) => visitor.visit_u64(0),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de, N: Node<'de>> de::Deserializer<'de> for Deserializer<N> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0.shape()? {
            Shape::Null => visitor.visit_unit(),
            Shape::Bool(value) => visitor.visit_bool(value),
            Shape::Number(number) => visit_number(&number, visitor),
            Shape::String(text) => visit_text(text, visitor),
            Shape::Array => descend(|| {
                let mut elements = Elements { nodes: self.0.elements(), read: 0, count: self.0.len() };
                let value = visitor.visit_seq(&mut elements)?;
                match elements {
                    Elements { read, count, .. } if read == count => Ok(value),
                    Elements { read, count, .. } => {
                        Err(Fault::custom(format_args!("expected {read} elements, found {count}")))
                    }
                }
            }),
            Shape::Object => descend(|| {
                let mut members = Members { nodes: self.0.members(), current: None };
                let value = visitor.visit_map(&mut members)?;
                members
                    .nodes
                    .next()
                    .map_or(Ok(value), |(key, _)| Err(key.blame_key(Fault::custom("expected no more keys"))))
            }),
        }
    }

    integers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Some(number) = self.0.number() else { return self.deserialize_any(visitor) };
        match number.as_f64() {
            Some(float) => visitor.visit_f64(float),
            None => Err(misfit(&number, &visitor)),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Some(number) = self.0.number_as_written().filter(Number::is_finite) else {
            return self.deserialize_any(visitor);
        };
        match number.as_float() {
            Some(float) => visitor.visit_f32(float),
            None => Err(misfit(&number, &visitor)),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, Fault> {
        if name == EXACT_NUMBER
            && let Some(Number(Repr::Text(text))) = self.0.number()
        {
            let variant = MapDeserializer::new(std::iter::once((EXACT_NUMBER, text.as_str())));
            return visitor.visit_enum(MapAccessDeserializer::new(variant));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        match self.0.shape()? {
            Shape::String(name) => visitor.visit_enum(name.into_deserializer()),
            Shape::Object => match first_two(self.0.members()) {
                (Some((key, value)), None) => descend(|| visitor.visit_enum(Variant { key, value })),
                _ => Err(Fault::invalid_type(Unexpected::Other("an object without exactly one key"), &visitor)),
            },
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

fn first_two<T>(mut items: impl Iterator<Item = T>) -> (Option<T>, Option<T>) {
    (items.next(), items.next())
}

fn visit_number<'de, V: Visitor<'de>>(number: &Number, visitor: V) -> Result<V::Value, Fault> {
    match number.0 {
        Repr::Unsigned(value) => visitor.visit_u64(value),
        Repr::Negative(value) => visitor.visit_i64(value),
        Repr::Float(value) => visitor.visit_f64(value),
        Repr::Text(_) => match number.widest() {
            Some(Widest::Unsigned(value)) => visitor.visit_u128(value),
            Some(Widest::Negative(value)) => visitor.visit_i128(value),
            Some(Widest::Float(value)) => visitor.visit_f64(value),
            None => Err(misfit(number, &visitor)),
        },
    }
}

#[cold]
fn misfit(number: &Number, expected: &dyn de::Expected) -> Fault {
    let text = crate::error::excerpt(&number.to_string());
    Fault::custom(format_args!("expected {expected}, found {text}, which does not fit without loss"))
}

struct Elements<I> {
    nodes: I,
    read: usize,
    count: usize,
}

impl<'de, I: Iterator<Item: Node<'de>>> de::SeqAccess<'de> for Elements<I> {
    type Error = Fault;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        let Some(node) = self.nodes.next() else { return Ok(None) };
        self.read += 1;
        seed.deserialize(Deserializer(node)).map(Some).map_err(|fault| node.blame(fault, self.read - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.count - self.read)
    }
}

struct Members<I: Iterator> {
    nodes: I,
    current: Option<I::Item>,
}

impl<'de, N: Node<'de>, I: Iterator<Item = (N::Key, N)>> de::MapAccess<'de> for Members<I> {
    type Error = Fault;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        self.current = self.nodes.next();
        let Some((key, _)) = self.current else { return Ok(None) };
        seed.deserialize(KeyDeserializer(key.text()?)).map(Some).map_err(|fault| key.blame_key(fault))
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (key, value) = self.current.ok_or_else(|| Fault::custom("a value was asked for before its key"))?;
        seed.deserialize(Deserializer(value)).map_err(|fault| value.blame(fault, key.name()))
    }
}

/// An object with one member, which names a variant and holds its content.
struct Variant<K, N> {
    key: K,
    value: N,
}

impl<'de, N: Node<'de>> Variant<N::Key, N> {
    fn content<T>(self, read: impl FnOnce(Deserializer<N>) -> Result<T, Fault>) -> Result<T, Fault> {
        read(Deserializer(self.value)).map_err(|fault| self.value.blame(fault, self.key.name()))
    }
}

impl<'de, N: Node<'de>> de::EnumAccess<'de> for Variant<N::Key, N> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(KeyDeserializer(self.key.text()?)).map_err(|fault| self.key.blame_key(fault))?, self))
    }
}

impl<'de, N: Node<'de>> de::VariantAccess<'de> for Variant<N::Key, N> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        self.content(de::Deserialize::deserialize)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.content(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        self.content(|content| de::Deserializer::deserialize_any(content, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        self.tuple_variant(0, visitor)
    }
}
