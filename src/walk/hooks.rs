//! An ordinary parse with some steps replaced by closures.

use std::borrow::Cow;
use std::fmt;

use super::builder::{Builder, Place, Values};
use crate::error::HookError;
use crate::value::{Key, Number, Object, Value};

type Built = Result<Value, HookError>;
type Hook<'h, T> = Option<Box<dyn FnMut(T, Place<'_>) -> Built + 'h>>;
type TextHook<'h> = Option<Box<dyn FnMut(&str, Place<'_>) -> Built + 'h>>;

/// A [`Builder`] of [`Value`]s in which any step can be a closure.
///
/// ```
/// use pegson::{Hooks, Parser, json};
///
/// let value = Parser::new().parse_with("[1.10, 2]", &mut Hooks::new().float(|text, _| Ok(text.into())))?;
/// assert_eq!(value, json!(["1.10", 2]));
/// # Ok::<(), pegson::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Hooks<'h> {
    integer: TextHook<'h>,
    float: TextHook<'h>,
    constant: TextHook<'h>,
    string: TextHook<'h>,
    array: Hook<'h, Vec<Value>>,
    pairs: Hook<'h, Vec<(Key, Value)>>,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($input:ty);)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, hook: impl FnMut($input, Place<'_>) -> Result<Value, HookError> + 'h) -> Self {
            self.$name = Some(Box::new(hook));
            self
        }
    )*};
}

impl<'h> Hooks<'h> {
    /// No hooks yet: it builds what [`Parser::parse`](crate::Parser::parse) does.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// Gets each integer's source text, like CPython's `parse_int`.
        integer(&str);
        /// Gets each float's source text, like CPython's `parse_float`.
        float(&str);
        /// Gets the source text of each NaN and infinity, like CPython's `parse_constant`.
        constant(&str);
        /// Gets each string that is no key, decoded.
        string(&str);
        /// Gets each array.
        array(Vec<Value>);
        /// Gets each object's members with order and repeats kept, like CPython's
        /// `object_pairs_hook`. It replaces any [`object`](Self::object) hook.
        pairs(Vec<(Key, Value)>);
    }

    /// Gets each object, like CPython's `object_hook`. It replaces any [`pairs`](Self::pairs) hook.
    pub fn object(self, mut hook: impl FnMut(Object, Place<'_>) -> Result<Value, HookError> + 'h) -> Self {
        self.pairs(move |members, at| hook(at.merge(members), at))
    }
}

impl Builder<'_> for Hooks<'_> {
    type Output = Value;

    fn null(&mut self, at: Place<'_>) -> Built {
        Values.null(at)
    }

    fn boolean(&mut self, value: bool, at: Place<'_>) -> Built {
        Values.boolean(value, at)
    }

    fn number(&mut self, value: Number, at: Place<'_>) -> Built {
        let hook = match (value.is_integer(), value.is_finite()) {
            (true, _) => &mut self.integer,
            (_, true) => &mut self.float,
            _ => &mut self.constant,
        };
        hook.as_mut().map_or_else(|| Values.number(value, at), |hook| hook(at.text(), at))
    }

    fn string(&mut self, value: Cow<'_, str>, at: Place<'_>) -> Built {
        match &mut self.string {
            Some(hook) => hook(&value, at),
            None => Values.string(value, at),
        }
    }

    fn array(&mut self, items: Vec<Value>, at: Place<'_>) -> Built {
        match &mut self.array {
            Some(hook) => hook(items, at),
            None => Values.array(items, at),
        }
    }

    fn object(&mut self, members: Vec<(Key, Value)>, at: Place<'_>) -> Built {
        match &mut self.pairs {
            Some(hook) => hook(members, at),
            None => Values.object(members, at),
        }
    }
}

impl fmt::Debug for Hooks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hooks").finish_non_exhaustive()
    }
}
