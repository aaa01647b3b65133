//! Where the serializer's output goes: into text, or into a `Value`.

use crate::error::{Error, ErrorKind, excerpt};
use crate::value::{Key, Number, Object, Value, repeats};
use crate::write::printer::Printer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    Array,
    Object,
}

pub(super) trait Sink {
    fn null(&mut self);
    fn boolean(&mut self, value: bool);
    fn number(&mut self, number: Number) -> Result<(), Error>;
    fn string(&mut self, text: &str);
    fn open(&mut self, container: Container);
    /// Comes before each element, and with its key before each member.
    fn item(&mut self, position: usize, key: Option<&str>) -> Result<(), Error>;
    fn close(&mut self, container: Container, count: usize) -> Result<(), Error>;
}

impl Sink for Printer<'_> {
    fn null(&mut self) {
        self.literal("null");
    }

    fn boolean(&mut self, value: bool) {
        Printer::boolean(self, value);
    }

    #[inline]
    fn number(&mut self, number: Number) -> Result<(), Error> {
        Printer::number(self, &number)
    }

    #[inline]
    fn string(&mut self, text: &str) {
        Printer::string(self, text);
    }

    #[inline]
    fn open(&mut self, container: Container) {
        Printer::open(self, if container == Container::Array { '[' } else { '{' });
    }

    #[inline]
    fn item(&mut self, position: usize, key: Option<&str>) -> Result<(), Error> {
        Printer::item(self, position)?;
        if let Some(key) = key {
            self.key(key);
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, container: Container, count: usize) -> Result<(), Error> {
        Printer::close(self, if container == Container::Array { ']' } else { '}' }, count);
        Ok(())
    }
}

/// The values and keys that are finished and whose container is not.
#[derive(Default)]
pub(super) struct ValueSink {
    pub values: Vec<Value>,
    keys: Vec<Key>,
}

impl Sink for ValueSink {
    fn null(&mut self) {
        self.values.push(Value::Null);
    }

    fn boolean(&mut self, value: bool) {
        self.values.push(value.into());
    }

    fn number(&mut self, number: Number) -> Result<(), Error> {
        self.values.push(number.into());
        Ok(())
    }

    fn string(&mut self, text: &str) {
        self.values.push(text.into());
    }

    fn open(&mut self, _: Container) {}

    fn item(&mut self, _: usize, key: Option<&str>) -> Result<(), Error> {
        self.keys.extend(key.map(Key::from));
        Ok(())
    }

    fn close(&mut self, container: Container, count: usize) -> Result<(), Error> {
        let values = self.values.drain(self.values.len().saturating_sub(count)..);
        let value = if container == Container::Array {
            Value::Array(values.collect())
        } else {
            let members: Vec<_> = self.keys.drain(self.keys.len().saturating_sub(count)..).zip(values).collect();
            if let Some((first, _)) = repeats::first_repeat(&members) {
                return Err(Error::new(
                    ErrorKind::DuplicateKey,
                    format!("duplicate key `{}`", excerpt(&members[first].0)),
                ));
            }
            Value::Object(Object::from_members(members, false))
        };
        self.values.push(value);
        Ok(())
    }
}
