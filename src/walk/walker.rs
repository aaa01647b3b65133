//! Lowers a tree through a builder.

use std::cell::RefCell;

use super::builder::{Builder, Nothing, Place, Walk};
use super::policy::DuplicateKeys;
use super::tree::Tree;
use crate::error::{Error, ErrorKind, HookError, excerpt};
use crate::grammar::vocabulary::Role;
use crate::stack::descend;
use crate::value::{Key, repeats};

impl Tree<'_> {
    pub fn build<B: Builder>(&self, index: usize, builder: &mut B) -> Result<B::Output, Error> {
        Walk { tree: self, trail: RefCell::default() }.value(index, builder)
    }

    /// Fails exactly where `build` would, after which every token decodes.
    pub fn check(&self) -> Result<(), Error> {
        if self.vetted && self.policy.duplicate_keys != DuplicateKeys::Error && self.doubtful_tokens_decode() {
            return Ok(());
        }
        self.build(0, &mut Nothing)
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn value<B: Builder>(&self, index: usize, builder: &mut B) -> Result<B::Output, Error> {
        let (tree, at) = (self.tree, Place { walk: self, index });
        match tree.entries[index].role {
            Role::String | Role::Identifier => builder.string(tree.string(index)?, at),
            Role::Number => builder.number(tree.number(index)?, at),
            Role::Array => return descend(|| self.array(index, builder)),
            Role::Object => return descend(|| self.object(index, builder)),
            Role::True => builder.boolean(true, at),
            Role::False => builder.boolean(false, at),
            // `check_shape` has refused every other role.
            _ => builder.null(at),
        }
        .map_err(|cause| self.hook_failed(index, cause))
    }

    fn array<B: Builder>(&self, index: usize, builder: &mut B) -> Result<B::Output, Error> {
        let children = self.tree.children(index);
        let mut items = Vec::with_capacity(children.clone().count());
        for child in children {
            items.push(self.value(child, builder)?);
        }
        builder.array(items, Place { walk: self, index }).map_err(|cause| self.hook_failed(index, cause))
    }

    fn object<B: Builder>(&self, index: usize, builder: &mut B) -> Result<B::Output, Error> {
        let mut children = self.tree.children(index);
        let mut members = Vec::with_capacity(children.clone().count() / 2);
        while let Some((key, value)) = children.next_member() {
            members.push((Key::from(self.tree.string(key)?), self.value(value, builder)?));
        }
        if self.tree.policy.duplicate_keys == DuplicateKeys::Error
            && let Some((first, second)) = repeats::first_repeat(&members)
        {
            return Err(self.repeated(index, &members[first].0, first, second));
        }
        builder.object(members, Place { walk: self, index }).map_err(|cause| self.hook_failed(index, cause))
    }

    #[cold]
    fn repeated(&self, object: usize, key: &str, first: usize, second: usize) -> Error {
        let tree = self.tree;
        let [first, second] = [first, second].map(|position| tree.children(object).nth(2 * position).unwrap_or(object));
        let span = tree.entries[first].span();
        let message = format!("duplicate key `{}`, first used at {}", excerpt(key), tree.source.locate(span.start));
        tree.error(second, Error::new(ErrorKind::DuplicateKey, message).with_related(tree.source.in_input(span)))
    }

    #[cold]
    fn hook_failed(&self, index: usize, cause: HookError) -> Error {
        self.tree.error(index, Error::new(ErrorKind::Hook, cause.to_string()).with_source(cause))
    }
}
