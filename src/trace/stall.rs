//! What the tracer knows about the farthest point that a parse reached.

use std::ops::Range;

use crate::grammar::program::Op;
use crate::grammar::vocabulary::Role;

/// An array or object that is open.
#[derive(Clone, Debug)]
pub(crate) struct Container {
    pub role: Role,
    pub start: usize,
    /// How many values, and keys, have ended directly inside it.
    pub items: usize,
    /// The last of those.
    pub last: Range<usize>,
}

impl Container {
    pub fn awaits_key(&self) -> bool {
        self.role == Role::Object && self.items.is_multiple_of(2)
    }
}

/// A token that had begun.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub role: Role,
    pub start: usize,
    /// The start of the escape that had begun inside it.
    pub escape: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stall {
    /// The first character that no alternative could consume.
    pub at: usize,
    /// From the outermost inwards.
    pub containers: Vec<Container>,
    pub token: Option<Token>,
    pub wants_value: bool,
    pub wants_key: bool,
    /// The punctuation that would have fitted.
    pub wants: Vec<Op>,
    /// The start of the last thing that matched, apart from white space and comments, and its
    /// first character, which a stream may have dropped.
    pub previous: Option<(usize, char)>,
}

impl Stall {
    /// Whether the text up to here ends between two tokens.
    pub fn is_between_tokens(&self) -> bool {
        self.wants_value || self.wants_key || !self.wants.is_empty()
    }

    /// The start of the unfinished value that has `depth` containers around it.
    pub fn item_start(&self, depth: usize) -> Option<usize> {
        let token = self.token.filter(|token| token.role.is_data() && self.containers.len() == depth);
        self.containers.get(depth).map(|container| container.start).or(token.map(|token| token.start))
    }

    /// Whether there was nothing but white space and comments up to here.
    pub fn is_blank(&self) -> bool {
        self.previous.is_none() && self.is_between_tokens()
    }
}
