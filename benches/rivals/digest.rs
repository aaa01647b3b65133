//! Reads every value of each library's result into one number, to check that they agree.

use std::ops::Add;

use pegson::{Node, NodeKind};
use sonic_rs::{JsonContainerTrait, JsonValueTrait, ValueRef};

/// A sum, so that the order of an object's members does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest(u64);

impl Add for Digest {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

const NULL: Digest = Digest(1);

fn flag(value: bool) -> Digest {
    Digest(2 + u64::from(value))
}

fn number(value: f64) -> Digest {
    Digest(value.to_bits())
}

fn text(value: &str) -> Digest {
    Digest((value.len() as u64) << 8 | u64::from(value.bytes().last().unwrap_or(0)))
}

fn sum(parts: impl Iterator<Item = Digest>) -> Digest {
    Digest(parts.fold(Digest(5), Add::add).0.wrapping_mul(31))
}

pub fn node(value: Node<'_, '_>) -> Digest {
    let string = |node: Node<'_, '_>| text(&node.as_str().unwrap_or_default());
    match value.kind() {
        NodeKind::Bool => flag(value.as_bool() == Some(true)),
        NodeKind::Number => number(value.as_number().map_or(0.0, |number| number.to_f64_lossy())),
        NodeKind::String => string(value),
        NodeKind::Array => sum(value.elements().map(node)),
        NodeKind::Object => sum(value.members().map(|(key, value)| string(key) + node(value))),
        _ => NULL,
    }
}

pub fn sonic(value: &sonic_rs::Value) -> Digest {
    match value.as_ref() {
        ValueRef::Null => NULL,
        ValueRef::Bool(value) => flag(value),
        ValueRef::Number(_) => number(value.as_f64().unwrap_or_default()),
        ValueRef::String(value) => text(value),
        ValueRef::Array(items) => sum(items.iter().map(sonic)),
        ValueRef::Object(_) => {
            sum(value.as_object().into_iter().flat_map(|it| it.iter()).map(|(key, value)| text(key) + sonic(value)))
        }
    }
}

pub fn jiter(value: &jiter::JsonValue<'_>) -> Digest {
    use jiter::JsonValue::*;
    match value {
        Null => NULL,
        Bool(value) => flag(*value),
        Int(value) => number(*value as f64),
        BigInt(value) => number(value.to_string().parse().unwrap_or_default()),
        Float(value) => number(*value),
        Str(value) => text(value),
        Array(items) => sum(items.iter().map(jiter)),
        Object(members) => sum(members.iter().map(|(key, value)| text(key) + jiter(value))),
    }
}

pub fn jsonc(value: jsonc_parser::JsonValue<'_>) -> Digest {
    use jsonc_parser::JsonValue::*;
    match value {
        Null => NULL,
        Boolean(value) => flag(value),
        Number(value) => number(value.parse().unwrap_or_default()),
        String(value) => text(&value),
        Array(items) => sum(items.into_iter().map(jsonc)),
        Object(members) => sum(members.into_iter().map(|(key, value)| text(&key) + jsonc(value))),
    }
}
