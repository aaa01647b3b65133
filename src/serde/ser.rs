//! The serializer, for text and `Value`s alike. It maps serde's model as serde_json does.

use serde::ser::{self, Error as _, Serialize};

use super::sinks::{Container, Sink, ValueSink};
use crate::error::Error;
use crate::stack::descend;
use crate::value::{Number, Value};
use crate::walk::{Numbers, number};

/// The name of the newtype in which a number's own digits pass through serde.
pub(super) const EXACT_NUMBER: &str = "$pegson::Number";

pub(super) struct Serializer<'s, S>(pub &'s mut S);

pub(super) fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value, Error> {
    let mut sink = ValueSink::default();
    value.serialize(Serializer(&mut sink))?;
    sink.values.pop().ok_or_else(|| Error::custom("nothing was serialized"))
}

pub(super) fn exact_number(text: &str) -> Option<Number> {
    number::decode(text, Numbers::AsWritten).ok()
}

impl<'s, S: Sink> Serializer<'s, S> {
    /// Opens a container, inside an object with one key if it is a variant's content.
    #[inline]
    fn open(self, container: Container, variant: Option<&'static str>) -> Result<Compound<'s, S>, Error> {
        if variant.is_some() {
            self.0.open(Container::Object);
            self.0.item(0, variant)?;
        }
        self.0.open(container);
        Ok(Compound { sink: self.0, container, variant, count: 0, key: String::new() })
    }
}

macro_rules! numbers {
    ($($method:ident $type:ty)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<(), Error> {
            self.0.number(value.into())
        }
    )*};
}

impl<'s, S: Sink> ser::Serializer for Serializer<'s, S> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'s, S>;
    type SerializeTuple = Compound<'s, S>;
    type SerializeTupleStruct = Compound<'s, S>;
    type SerializeTupleVariant = Compound<'s, S>;
    type SerializeMap = Compound<'s, S>;
    type SerializeStruct = Compound<'s, S>;
    type SerializeStructVariant = Compound<'s, S>;

    numbers! {
        serialize_i8 i8 serialize_i16 i16 serialize_i32 i32 serialize_i64 i64 serialize_i128 i128
        serialize_u8 u8 serialize_u16 u16 serialize_u32 u32 serialize_u64 u64 serialize_u128 u128
        serialize_f32 f32 serialize_f64 f64
    }

    fn serialize_bool(self, value: bool) -> Result<(), Error> {
        self.0.boolean(value);
        Ok(())
    }

    fn serialize_char(self, value: char) -> Result<(), Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Result<(), Error> {
        self.0.string(value);
        Ok(())
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<(), Error> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<(), Error> {
        self.0.null();
        Ok(())
    }

    fn serialize_unit_struct(self, _: &str) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<(), Error> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Result<(), Error> {
        if name == EXACT_NUMBER
            && let Some(number) = to_value(value)?.as_str().and_then(exact_number)
        {
            return self.0.number(number);
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<(), Error> {
        let mut object = self.open(Container::Object, None)?;
        object.item(Some(variant), value)?;
        object.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Array, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Array, None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Array, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Array, Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Object, None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Object, None)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'s, S>, Error> {
        self.open(Container::Object, Some(variant))
    }
}

pub(super) struct Compound<'s, S> {
    sink: &'s mut S,
    container: Container,
    variant: Option<&'static str>,
    count: usize,
    /// The key of a map whose value comes next.
    key: String,
}

impl<S: Sink> Compound<'_, S> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, key: Option<&str>, value: &T) -> Result<(), Error> {
        self.sink.item(self.count, key)?;
        descend(|| value.serialize(Serializer(self.sink))).map_err(|error| {
            let error = match key {
                Some(key) => error.inside(key),
                None => error.inside(self.count),
            };
            self.variant.into_iter().fold(error, Error::inside)
        })?;
        self.count += 1;
        Ok(())
    }

    #[inline]
    fn close(self) -> Result<(), Error> {
        self.sink.close(self.container, self.count)?;
        self.variant.map_or(Ok(()), |_| self.sink.close(Container::Object, 1))
    }
}

macro_rules! compounds {
    ($($trait:ident::$method:ident($($key:ident)?) $item:expr;)*) => {$(
        impl<S: Sink> ser::$trait for Compound<'_, S> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                self.item($item, value)
            }

            fn end(self) -> Result<(), Error> {
                self.close()
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element() None;
    SerializeTuple::serialize_element() None;
    SerializeTupleStruct::serialize_field() None;
    SerializeTupleVariant::serialize_field() None;
    SerializeStruct::serialize_field(key) Some(key);
    SerializeStructVariant::serialize_field(key) Some(key);
}

impl<S: Sink> ser::SerializeMap for Compound<'_, S> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.key = match to_value(key)? {
            Value::String(text) => text,
            Value::Bool(value) => value.to_string(),
            Value::Number(number) if number.is_finite() => number.to_string(),
            _ => return Err(Error::custom("a map's key must be a string, a finite number or a boolean")),
        };
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let key = std::mem::take(&mut self.key);
        self.item(Some(&key), value)
    }

    fn end(self) -> Result<(), Error> {
        self.close()
    }
}
