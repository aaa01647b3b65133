//! Lets the tracer skip the valid parts of a large text at the compiled engine's speed.

use std::ops::Range;

use crate::engine::presets;
use crate::engine::record::{Recorder, Run};
use crate::grammar::preset::Preset;
use crate::grammar::vocabulary::{Label, Role, Start};

/// A container that the compiled engine entered and could not finish.
#[derive(Clone, Copy)]
pub(super) struct Unfinished {
    start: usize,
    pub commas: usize,
    /// Everything before this offset is valid.
    pub last_comma: usize,
}

/// Only for vetted grammars: `build/vetted.rs` lists what it relies on.
pub(super) struct Scout {
    preset: Preset,
    /// From the outermost inwards.
    unfinished: Vec<Unfinished>,
    spare: Vec<Unfinished>,
}

impl Scout {
    pub fn new(preset: Preset) -> Self {
        Self { preset, unfinished: Vec::new(), spare: Vec::new() }
    }

    /// The end of the container that begins `text`, which is at `offset`, if it is valid.
    /// A container is tried once, and so are those that a failure leaves open inside it.
    pub fn skip(&mut self, role: Role, text: &str, offset: usize, max_depth: usize) -> Option<usize> {
        if self.unfinished(offset).is_some() {
            return None;
        }
        let mut run = Run::new(Path { offset, open: std::mem::take(&mut self.spare) }, max_depth);
        let end = presets::compiled(self.preset, Start::Item(role), text, &mut run);
        let end = run.outcome(end).ok();
        self.spare = run.recorder.open;
        if !self.spare.is_empty() {
            std::mem::swap(&mut self.spare, &mut self.unfinished);
            self.spare.clear();
        }
        end.map(|end| offset + end)
    }

    pub fn unfinished(&self, start: usize) -> Option<Unfinished> {
        let index = self.unfinished.binary_search_by_key(&start, |container| container.start).ok()?;
        Some(self.unfinished[index])
    }
}

/// Records the open containers. It never rewinds, so a failure leaves them in place.
struct Path {
    offset: usize,
    open: Vec<Unfinished>,
}

impl Recorder for Path {
    #[inline(always)]
    fn leaf(&mut self, label: Label, span: Range<usize>, _: bool) {
        // A comma that is matched again after backtracking must not count twice.
        if label.role == Role::ValueSeparator
            && let Some(container) = self.open.last_mut()
            && self.offset + span.start > container.last_comma
        {
            container.commas += 1;
            container.last_comma = self.offset + span.start;
        }
    }

    #[inline(always)]
    fn open(&mut self, label: Label, start: usize) -> usize {
        if label.role.is_container() {
            let start = self.offset + start;
            self.open.push(Unfinished { start, commas: 0, last_comma: start });
        }
        0
    }

    #[inline(always)]
    fn close(&mut self, _: usize, label: Label, _: Range<usize>) {
        if label.role.is_container() {
            self.open.pop();
        }
    }

    fn mark(&self) -> usize {
        0
    }

    fn rewind(&mut self, _: usize) {}
}
