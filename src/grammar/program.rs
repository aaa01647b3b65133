//! A grammar as instructions for the tracer.

use super::class::Class;
use super::vocabulary::{Label, Start};

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub ops: Vec<Op>,
    pub literals: Vec<String>,
    pub classes: Vec<Class>,
    /// Rule names, indexed by [`Label::rule`].
    pub names: Vec<String>,
    /// Where in `ops` each kind of parse begins.
    pub starts: Vec<(Start, usize)>,
}

/// A number is an index into `literals`, `classes` or `ops`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Literal(usize),
    /// One character of a class.
    Class(usize),
    /// Any number of characters of a class.
    Run(usize),
    Start,
    End,
    Call(usize),
    Return,
    /// Notes a way out: on failure, come back to this position and go on there.
    Try(usize),
    /// Drops the last way out and jumps.
    Commit(usize),
    /// Opens a look-ahead, with a way out like `Try`.
    Look(usize),
    /// Drops the last way out, goes back to its position and jumps.
    Rewind(usize),
    Fail,
    Enter(Label),
    /// Like `Enter`, for the white space and comments between tokens.
    EnterGap,
    Leave,
    /// Like `Leave`, and pushes the matched text on pest's stack.
    Push,
    Stack(StackOp),
}

/// pest's operations on its stack of matched texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackOp {
    Peek,
    PeekAll,
    PeekSlice(i32, Option<i32>),
    Pop,
    PopAll,
    Drop,
}
