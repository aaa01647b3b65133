//! The tracer's instruction loop. It keeps its own stacks, so it can pause anywhere.

use std::ops::Range;
use std::sync::Arc;

use super::scout::Scout;
use super::stall::{Container, Stall, Token};
use crate::engine::Backend;
use crate::grammar::program::{Op, Program, StackOp};
use crate::grammar::vocabulary::{Label, Role, Start};

/// The most rule calls that may be open. Only recursion outside arrays and objects gets there.
pub(super) const MAX_CALLS: usize = 20_000;

/// The part of a text that is at hand. Offsets count from the start of the whole.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// Whether nothing follows.
    pub is_last: bool,
}

/// A value that ended at the depth that the caller watches.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub label: Label,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub(crate) enum Step {
    /// The outcome depends on text after the window.
    Starved,
    Item(Item),
    Matched(usize),
    /// See [`Tracer::stall`].
    Failed,
    /// What begins at this offset is nested too deeply.
    TooDeep(usize),
    /// The grammar cannot be followed from this offset on.
    Stuck(usize, Snag),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Snag {
    /// It used `POP` or `PEEK` with nothing on pest's stack.
    EmptyStack,
    /// More than [`MAX_CALLS`] are open.
    Calls,
    /// It would go back over an item that the caller already has.
    Settled,
}

/// A rule that is being matched. All but `label` and `start` are inherited from outer frames.
#[derive(Clone, Copy)]
struct Frame {
    label: Label,
    start: usize,
    /// How many containers are open, this one included.
    depth: usize,
    token: Option<Token>,
    in_gap: bool,
    /// The start of the innermost value or key, and how many containers lie around it.
    value: Option<(usize, usize)>,
}

/// A point to return to when an alternative fails.
struct WayOut {
    pc: usize,
    at: usize,
    calls: usize,
    frames: usize,
    looks: usize,
    stack: Option<Arc<Vec<String>>>,
}

pub(crate) struct Tracer {
    pc: usize,
    start: usize,
    at: usize,
    calls: Vec<usize>,
    ways_out: Vec<WayOut>,
    frame: Frame,
    outer_frames: Vec<Frame>,
    containers: Vec<Container>,
    /// How many look-aheads are open.
    looks: usize,
    stack: Option<Arc<Vec<String>>>,
    previous: Option<(usize, char)>,
    root: Option<(Role, usize)>,
    stall: Stall,
    /// How many of `containers` the stall already holds unchanged.
    copied: usize,
    max_depth: usize,
    item_depth: Option<usize>,
    /// The end of the last item. The caller has it, so there is no going back before it.
    settled: usize,
    scout: Option<Scout>,
}

impl Tracer {
    /// Begins at offset `at`, and pauses after each value that has `item_depth` containers around it.
    pub fn new(backend: Backend<'_>, start: Start, at: usize, max_depth: usize, item_depth: Option<usize>) -> Self {
        let program = backend.program();
        Self {
            pc: program.starts.iter().find(|entry| entry.0 == start).map_or(0, |entry| entry.1),
            start: at,
            at,
            calls: Vec::new(),
            ways_out: Vec::new(),
            frame: Frame { label: Label::GROUP, start: at, depth: 0, token: None, in_gap: false, value: None },
            outer_frames: Vec::new(),
            containers: Vec::new(),
            looks: 0,
            stack: None,
            previous: None,
            root: None,
            stall: Stall { at, ..Stall::default() },
            copied: 0,
            max_depth,
            item_depth,
            settled: at,
            scout: backend.vetted().map(Scout::new),
        }
    }

    pub fn stall(&self) -> &Stall {
        &self.stall
    }

    pub fn containers(&self) -> &[Container] {
        &self.containers
    }

    /// The role and start of the top-level value, once it has begun.
    pub fn root(&self) -> Option<(Role, usize)> {
        self.root
    }

    /// The start of the item that is being read.
    pub fn item_start(&self) -> Option<usize> {
        let frames = self.outer_frames.iter().chain([&self.frame]);
        frames
            .filter_map(|frame| frame.value)
            .find(|&(_, depth)| Some(depth) == self.item_depth)
            .map(|(start, _)| start)
    }

    pub fn run(&mut self, program: &Program, window: Window<'_>) -> Step {
        loop {
            let (op, rest) = (program.ops[self.pc], &window.text[self.at - window.offset..]);
            // How many bytes the instruction matched, and whether that was all of it.
            let (length, matched) = match op {
                Op::Literal(id) => common_prefix(&program.literals[id], rest),
                Op::Class(id) => match rest.chars().next() {
                    Some(next) if program.classes[id].contains(next) => (next.len_utf8(), true),
                    _ => (0, false),
                },
                Op::Run(id) => (rest.find(|next| !program.classes[id].contains(next)).unwrap_or(rest.len()), true),
                Op::Start => (0, self.at == self.start),
                Op::End => (0, rest.is_empty() && window.is_last),
                Op::Stack(op) => match self.stacked(op) {
                    Some(Some(text)) => common_prefix(&text, rest),
                    Some(None) => (0, false),
                    None => return Step::Stuck(self.at, Snag::EmptyStack),
                },
                Op::Fail => (0, false),
                _ => match self.control(op, window) {
                    Some(step) => return step,
                    None => continue,
                },
            };
            let is_run = matches!(op, Op::Run(_));
            let starved = (is_run || !matched) && length == rest.len() && !window.is_last;
            if !matched {
                if starved {
                    return Step::Starved;
                }
                // Half a keyword has begun, but half a piece of punctuation has not, unless cut short.
                let begun = self.frame.token.is_some() || length == rest.len();
                self.miss(self.at + if begun { length } else { 0 }, op);
                let root = self.root.map_or(usize::MAX, |(_, start)| start);
                if self.ways_out.last().is_some_and(|way_out| root < way_out.at && way_out.at < self.settled) {
                    return Step::Stuck(self.at, Snag::Settled);
                } else if !self.backtrack() {
                    return Step::Failed;
                }
                continue;
            }
            if length > 0 && !self.frame.in_gap && self.looks == 0 {
                if let Some(container) = self.containers.get(self.max_depth) {
                    return Step::TooDeep(container.start);
                }
                self.previous = rest.chars().next().map(|first| (self.at, first));
                let value = || self.frame.value.map(|(start, _)| (self.frame.label.role, start));
                self.root =
                    self.root.or_else(|| self.containers.first().map(|root| (root.role, root.start)).or_else(value));
            }
            self.at += length;
            if starved {
                return Step::Starved;
            }
            match op {
                Op::Run(_) => self.miss(self.at, op),
                Op::Stack(StackOp::Pop | StackOp::Drop) => _ = self.stack_mut().pop(),
                Op::Stack(StackOp::PopAll) => self.stack = None,
                _ => {}
            }
            self.pc += 1;
        }
    }

    /// Runs an instruction that reads no text.
    fn control(&mut self, op: Op, window: Window<'_>) -> Option<Step> {
        self.pc += 1;
        match op {
            Op::Call(_) if self.calls.len() == MAX_CALLS => return Some(Step::Stuck(self.at, Snag::Calls)),
            Op::Call(target) => self.calls.push(std::mem::replace(&mut self.pc, target)),
            Op::Return => match self.calls.pop() {
                Some(pc) => self.pc = pc,
                None => return Some(Step::Matched(self.at)),
            },
            Op::Try(pc) | Op::Look(pc) => {
                let (calls, frames) = (self.calls.len(), self.outer_frames.len());
                self.ways_out.push(WayOut {
                    pc,
                    at: self.at,
                    calls,
                    frames,
                    looks: self.looks,
                    stack: self.stack.clone(),
                });
                self.looks += usize::from(matches!(op, Op::Look(_)));
            }
            Op::Commit(target) => {
                self.ways_out.pop();
                self.pc = target;
            }
            Op::Rewind(target) => {
                self.backtrack();
                self.pc = target;
            }
            Op::Enter(label) => return self.enter(label, window),
            Op::EnterGap => {
                self.push_frame(Label::GROUP);
                self.frame.in_gap = true;
            }
            Op::Push => {
                let text = window.text.get(self.frame.start.saturating_sub(window.offset)..self.at - window.offset);
                self.stack_mut().push(text.unwrap_or_default().to_owned());
                return self.leave();
            }
            _ => return self.leave(),
        }
        None
    }

    fn enter(&mut self, label: Label, window: Window<'_>) -> Option<Step> {
        let depth = self.frame.depth;
        let inside_item = self.item_depth.is_none_or(|item_depth| depth > item_depth);
        if let (Role::ValueSeparator, true, Some(scout), Some(container)) =
            (label.role, inside_item, &self.scout, self.containers.last_mut())
            && let Some(known) = scout.unfinished(container.start).filter(|known| known.last_comma > self.at)
        {
            container.items = known.commas * if container.role == Role::Object { 2 } else { 1 };
            (self.at, self.copied) = (known.last_comma, self.copied.min(depth - 1));
            // The way out of the comma's loop moves along with it.
            self.ways_out.last_mut()?.at = self.at;
        }
        self.push_frame(label);
        // A container that is the start rule has no caller to return to.
        if label.role.is_container()
            && !self.calls.is_empty()
            && self.item_depth.is_none_or(|item_depth| depth >= item_depth)
        {
            let rest = &window.text[self.at - window.offset..];
            let end = self.scout.as_mut()?.skip(label.role, rest, self.at, self.max_depth.saturating_sub(depth))?;
            self.previous = rest[..end - self.at].chars().next_back().map(|closer| (end - 1, closer));
            self.at = end;
            // In a vetted grammar a container is the whole of its rule.
            self.pc = self.calls.pop()?;
            return self.leave();
        }
        None
    }

    fn push_frame(&mut self, label: Label) {
        self.outer_frames.push(self.frame);
        let (frame, role, start) = (&mut self.frame, label.role, self.at);
        (frame.label, frame.start) = (label, start);
        if let Some(token) = &mut frame.token {
            token.escape = token.escape.or((role == Role::Escape).then_some(start));
            return;
        }
        if role.is_data() {
            frame.value = Some((start, frame.depth));
        }
        if role.is_token() {
            frame.token = Some(Token { role, start, escape: None });
        } else if role.is_container() {
            frame.depth += 1;
            self.containers.push(Container { role, start, items: 0, last: start..start });
        }
    }

    fn leave(&mut self) -> Option<Step> {
        let Frame { label, start, .. } = self.frame;
        if label.role == Role::Number {
            // If the parse stalls right here, the number may be to blame.
            self.miss(self.at, Op::Fail);
        }
        self.unwind(self.outer_frames.len() - 1);
        if !label.role.is_data() || self.frame.token.is_some() || self.looks > 0 {
            return None;
        }
        // An item that is matched again after backtracking must not count twice.
        if let Some(container) = self.containers.last_mut().filter(|container| start >= container.last.end) {
            (container.items, container.last) = (container.items + 1, start..self.at);
            self.copied = self.copied.min(self.frame.depth - 1);
        }
        (Some(self.frame.depth) == self.item_depth).then(|| {
            // Only a caller that watches inside a container acts on an item before the match ends.
            if self.frame.depth > 0 {
                self.settled = self.at;
            }
            Step::Item(Item { label, span: start..self.at })
        })
    }

    fn unwind(&mut self, frames: usize) {
        if let Some(&frame) = self.outer_frames.get(frames) {
            self.frame = frame;
            self.outer_frames.truncate(frames);
            self.containers.truncate(frame.depth);
            self.copied = self.copied.min(frame.depth);
        }
    }

    fn backtrack(&mut self) -> bool {
        let Some(way_out) = self.ways_out.pop().filter(|way_out| way_out.at >= self.settled) else { return false };
        (self.pc, self.at, self.looks, self.stack) = (way_out.pc, way_out.at, way_out.looks, way_out.stack);
        self.calls.truncate(way_out.calls);
        self.unwind(way_out.frames);
        true
    }

    /// Notes that `op` could not consume the character at `at`.
    fn miss(&mut self, at: usize, op: Op) {
        let (stall, frame) = (&mut self.stall, &self.frame);
        if at < stall.at || self.looks > 0 {
            return;
        }
        if at > stall.at {
            (stall.at, stall.token, stall.wants_value, stall.wants_key) = (at, None, false, false);
            stall.wants.clear();
            // The last container may be an attempt that has consumed nothing.
            let open = self.containers.partition_point(|container| container.start < at);
            self.copied = self.copied.min(open);
            stall.containers.truncate(self.copied);
            stall.containers.extend_from_slice(&self.containers[self.copied..open]);
            self.copied = open;
        }
        if !stall.is_between_tokens() {
            stall.previous = self.previous;
        }
        match (frame.token.filter(|token| token.start < at), frame.value) {
            (Some(token), _) => {
                let escape = token.escape.filter(|&start| start < at);
                let known = stall.token.get_or_insert(Token { escape, ..token });
                known.escape = known.escape.or(escape);
            }
            _ if frame.in_gap => {}
            (_, Some((start, depth))) if start == at => {
                let is_key = self.containers[..depth].last().is_some_and(Container::awaits_key);
                *if is_key { &mut stall.wants_key } else { &mut stall.wants_value } = true;
            }
            _ if stall.wants.contains(&op) => {}
            _ => stall.wants.push(op),
        }
    }

    fn stack_mut(&mut self) -> &mut Vec<String> {
        Arc::make_mut(self.stack.get_or_insert_default())
    }

    /// The text that a stack operation must match: `Some(None)` if it fails, `None` if pest would panic.
    fn stacked(&self, op: StackOp) -> Option<Option<String>> {
        let stack: &[String] = self.stack.as_deref().map_or(&[], Vec::as_slice);
        let index = |index: i32| match usize::try_from(index) {
            Ok(index) => (index <= stack.len()).then_some(index),
            Err(_) => stack.len().checked_sub(index.unsigned_abs() as usize),
        };
        Some(match op {
            StackOp::Peek | StackOp::Pop => Some(stack.last()?.clone()),
            StackOp::PeekAll | StackOp::PopAll => Some(stack.iter().rev().map(String::as_str).collect()),
            StackOp::Drop => stack.last().map(|_| String::new()),
            StackOp::PeekSlice(from, to) => {
                let range = index(from).zip(to.map_or(Some(stack.len()), index));
                range.map(|(from, to)| stack.get(from..to).unwrap_or_default().concat())
            }
        })
    }
}

/// How many bytes of `wanted` begin `text`, in whole characters, and whether that is all of them.
fn common_prefix(wanted: &str, text: &str) -> (usize, bool) {
    let same = wanted.bytes().zip(text.bytes()).take_while(|(left, right)| left == right).count();
    (text.floor_char_boundary(same), same == wanted.len())
}
