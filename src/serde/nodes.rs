//! What the deserializer reads from: an entry of a tree, or a `Value`.

use std::borrow::Cow;
use std::fmt::Display;

use serde::Deserialize;

use super::de::{Deserializer, Node, Shape, Text};
use super::fault::{Cause, Fault};
use crate::error::Error;
use crate::grammar::vocabulary::Role;
use crate::stack::with_room_for;
use crate::value::{Key, Number, Value, repeats};
use crate::walk::tree::Tree;
use crate::walk::{DuplicateKeys, Numbers, number};

pub(super) fn from_tree<'de, T: Deserialize<'de>>(tree: &Tree<'de>) -> Result<T, Error> {
    read(tree, |text| text)
}

/// For a tree whose text does not live long enough to be borrowed from.
pub(super) fn from_passing_tree<'de, T: Deserialize<'de>>(tree: &Tree<'_>) -> Result<T, Error> {
    read(tree, |text| Cow::Owned(text.into_owned()))
}

fn read<'t, 'de, T: Deserialize<'de>>(tree: &Tree<'t>, lend: impl Lend<'t, 'de>) -> Result<T, Error> {
    tree.check()?;
    // For `flatten` and most enums serde buffers a value, and recurses through it unguarded.
    with_room_for(tree.depth, || T::deserialize(Deserializer(TreeNode { tree, index: 0, lend }))).map_err(|fault| {
        let Cause { error, node } = *fault.0;
        tree.error(node.unwrap_or(0), error)
    })
}

/// An object's members with each key once, if any is repeated.
#[inline]
fn without_repeats(tree: &Tree<'_>, object: usize) -> Option<Vec<(Key, (usize, usize))>> {
    let members = tree.children(object).members();
    if repeats::are_distinct(members.clone().map(|(key, _)| tree.source.text.as_bytes().get(tree.plain_span(key)?))) {
        return None;
    }
    // The tree has been checked, so every key decodes.
    let members: Vec<_> = members.map(|member| (tree.string(member.0).unwrap_or_default().into(), member)).collect();
    repeats::first_repeat(&members)?;
    Some(repeats::merge(members, tree.policy.duplicate_keys == DuplicateKeys::First))
}

/// Turns a string of the text into one that the caller's type may keep.
trait Lend<'t, 'de>: Fn(Cow<'t, str>) -> Cow<'de, str> + Copy {}

impl<'t, 'de, F: Fn(Cow<'t, str>) -> Cow<'de, str> + Copy> Lend<'t, 'de> for F {}

#[derive(Clone, Copy)]
struct TreeNode<'a, 't, L> {
    tree: &'a Tree<'t>,
    index: usize,
    lend: L,
}

impl<'t, 'de, L: Lend<'t, 'de>> Node<'de> for TreeNode<'_, 't, L> {
    type Key = Self;

    #[inline(always)]
    fn shape(self) -> Result<Shape<'de>, Fault> {
        Ok(match self.tree.entries[self.index].role {
            Role::String | Role::Identifier => Shape::String(self.text()?),
            Role::Number => Shape::Number(self.tree.number(self.index)?),
            Role::Array => Shape::Array,
            Role::Object => Shape::Object,
            Role::True => Shape::Bool(true),
            Role::False => Shape::Bool(false),
            _ => Shape::Null,
        })
    }

    #[inline(always)]
    fn is_null(self) -> bool {
        self.tree.entries[self.index].role == Role::Null
    }

    #[inline(always)]
    fn number(self) -> Option<Number> {
        if self.tree.entries[self.index].role == Role::Number { self.tree.number(self.index).ok() } else { None }
    }

    fn number_as_written(self) -> Option<Number> {
        let entry = Some(&self.tree.entries[self.index]).filter(|entry| entry.role == Role::Number)?;
        number::decode(self.tree.text(entry), Numbers::AsWritten).ok()
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.tree.children(self.index).count()
    }

    #[inline(always)]
    fn elements(self) -> impl Iterator<Item = Self> {
        self.tree.children(self.index).map(move |index| Self { index, ..self })
    }

    #[inline(always)]
    fn members(self) -> impl Iterator<Item = (Self, Self)> {
        let node = move |index: usize| Self { index, ..self };
        let (mut all, mut merged) =
            (self.tree.children(self.index).members(), without_repeats(self.tree, self.index).map(Vec::into_iter));
        std::iter::from_fn(move || merged.as_mut().map_or_else(|| all.next(), |merged| Some(merged.next()?.1)))
            .map(move |(key, value)| (node(key), node(value)))
    }

    #[cold]
    fn blame(self, mut fault: Fault, _: impl Display) -> Fault {
        fault.0.node.get_or_insert(self.index);
        fault
    }
}

impl<'t, 'de, L: Lend<'t, 'de>> Text<'de> for TreeNode<'_, 't, L> {
    #[inline(always)]
    fn text(self) -> Result<Cow<'de, str>, Fault> {
        Ok((self.lend)(self.tree.string(self.index)?))
    }

    fn blame_key(self, fault: Fault) -> Fault {
        self.blame(fault, "")
    }

    fn name(self) -> &'de str {
        ""
    }
}

impl<'de> Node<'de> for &'de Value {
    type Key = &'de str;

    fn shape(self) -> Result<Shape<'de>, Fault> {
        Ok(match self {
            Value::Null => Shape::Null,
            Value::Bool(value) => Shape::Bool(*value),
            Value::Number(number) => Shape::Number(number.clone()),
            Value::String(text) => Shape::String(Cow::Borrowed(text)),
            Value::Array(_) => Shape::Array,
            Value::Object(_) => Shape::Object,
        })
    }

    fn is_null(self) -> bool {
        Value::is_null(self)
    }

    fn number(self) -> Option<Number> {
        self.as_number().cloned()
    }

    fn number_as_written(self) -> Option<Number> {
        self.number()
    }

    fn len(self) -> usize {
        self.as_array().map_or(0, Vec::len)
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        self.as_array().into_iter().flatten()
    }

    fn members(self) -> impl Iterator<Item = (&'de str, Self)> {
        self.as_object().into_iter().flatten()
    }

    fn blame(self, fault: Fault, segment: impl Display) -> Fault {
        fault.into_error().inside(segment).into()
    }
}

impl<'de> Text<'de> for &'de str {
    fn text(self) -> Result<Cow<'de, str>, Fault> {
        Ok(Cow::Borrowed(self))
    }

    fn blame_key(self, fault: Fault) -> Fault {
        fault.into_error().inside(self).into()
    }

    fn name(self) -> &'de str {
        self
    }
}
