//! Finds the values of a stream, or the elements of its array, by tracing the dialect's grammar.

use std::io::Read;

use super::buffer::{Buffer, Next};
use crate::engine::tape::MAX_TEXT_BYTES;
use crate::error::{Error, ErrorKind, Location};
use crate::grammar::vocabulary::{Role, Start};
use crate::input::source::Source;
use crate::pipeline::Pipeline;
use crate::trace::explain::{Explainer, LOOK_AHEAD, is_word_part};
use crate::trace::{Item, Step, Tracer, Window};
use crate::walk::tree::Tree;

/// What stands between two records may be this long even if the size limit is lower.
const MIN_GAP_LIMIT: usize = 64 << 10;

pub(super) struct Items {
    /// How many containers lie around a record: 1 for elements.
    depth: usize,
    tracer: Option<Tracer>,
    /// Where the array began.
    root: Option<Location>,
    /// A step that was read ahead.
    pending: Option<Step>,
    count: usize,
}

impl Items {
    pub fn top_level() -> Self {
        Self { depth: 0, tracer: None, root: None, pending: None, count: 0 }
    }

    pub fn in_array() -> Self {
        Self { depth: 1, ..Self::top_level() }
    }

    pub fn next<R: Read, T>(
        &mut self,
        buffer: &mut Buffer<R>,
        pipeline: &Pipeline<'_>,
        convert: impl FnOnce(&Tree<'_>) -> Result<T, Error>,
    ) -> Next<T> {
        if buffer.end() == 0 {
            buffer.fill()??;
        }
        let start = if self.depth == 0 { Start::Prefix } else { Start::Text };
        let fresh = || Tracer::new(pipeline.backend, start, buffer.cursor.offset, pipeline.max_depth, Some(self.depth));
        let tracer = self.tracer.take().unwrap_or_else(fresh);
        let mut search = Search { tracer, buffer, pipeline, depth: self.depth, root: &mut self.root };
        let found = if self.depth == 0 { search.value()? } else { search.element(&mut self.pending)? };
        self.tracer = (self.depth > 0).then_some(search.tracer);
        let Some((Item { label, span }, end)) = found else { return Ok(None) };

        buffer.advance_to(span.start);
        let rest = buffer.rest();
        let record = if label.role == Role::Unknown {
            Err(rest
                .place(Error::unknown_rule(&pipeline.backend.program().names[usize::from(label.rule)]), 0..span.len()))
        } else {
            let source = Source { text: &rest.text[..rest.text.floor_char_boundary(MAX_TEXT_BYTES)], ..rest };
            pipeline.front(source, Start::Item(label.role), span.len()).and_then(|(tree, _)| convert(&tree))
        };
        buffer.advance_to(end);
        self.count += 1;
        Ok(Some(record.map_err(|error| if self.depth > 0 { error.inside(self.count - 1) } else { error })))
    }
}

/// An item, and the offset from which the search for the next one goes on.
type Found = Result<Option<(Item, usize)>, Error>;

struct Search<'a, R> {
    tracer: Tracer,
    buffer: &'a mut Buffer<R>,
    pipeline: &'a Pipeline<'a>,
    depth: usize,
    root: &'a mut Option<Location>,
}

impl<R: Read> Search<'_, R> {
    fn value(&mut self) -> Found {
        let mut last = None;
        loop {
            match (self.step()?, &last) {
                (Step::Item(item), _) => last = Some(item),
                (Step::Matched(_), Some(item)) if self.is_cut_off(item)? => return Err(self.explain(&Step::Failed)),
                // An overlay may let a value match no text, and the stream would never move on.
                (Step::Matched(end), _) if end == self.buffer.cursor.offset => {
                    let error =
                        Error::new(ErrorKind::Grammar, "the grammar matches a value here without reading any text");
                    let is_over = self.buffer.is_last && end == self.buffer.end();
                    return if is_over { Ok(None) } else { Err(error.at(self.buffer.cursor, 0)) };
                }
                (Step::Matched(end), _) => return Ok(last.map(|item| (item, end))),
                (Step::Failed, _) if self.tracer.stall().is_blank() && self.tracer.stall().at == self.buffer.end() => {
                    return Ok(None);
                }
                (step, _) => return Err(self.explain(&step)),
            }
        }
    }

    fn element(&mut self, pending: &mut Option<Step>) -> Found {
        let item = match pending.take().map_or_else(|| self.step(), Ok)? {
            Step::Item(item) => item,
            Step::Matched(_) => return Ok(None),
            step => return Err(self.explain(&step)),
        };
        // The 34 of `[34`, which may be half of 345, counts only if the grammar gets past it.
        if self.is_cut_off(&item)? || (item.label.role == Role::Number && item.span.end == self.buffer.end()) {
            match self.step()? {
                step @ (Step::Item(_) | Step::Matched(_)) => *pending = Some(step),
                step => return Err(self.explain(&step)),
            }
        }
        let end = item.span.end;
        Ok(Some((item, end)))
    }

    /// Whether an item is only the valid front of a number, as `0` is of `0042` and `1` of `1.`.
    fn is_cut_off(&mut self, item: &Item) -> Result<bool, Error> {
        if item.label.role != Role::Number {
            return Ok(false);
        }
        while self.buffer.end() == item.span.end && !self.buffer.is_last {
            self.buffer.fill()??;
        }
        Ok(self.buffer.rest().text[item.span.end - self.buffer.cursor.offset..].starts_with(is_word_part))
    }

    /// The tracer's next step other than `Starved`, reading as much as that takes.
    fn step(&mut self) -> Result<Step, Error> {
        loop {
            let rest = self.buffer.rest();
            let window = Window { text: rest.text, offset: rest.origin.offset, is_last: self.buffer.is_last };
            let step = self.tracer.run(self.pipeline.backend.program(), window);
            if let (1, None, Some((role, start))) = (self.depth, &self.root, self.tracer.root()) {
                let root = *self.root.insert(rest.locate(start - window.offset));
                if role != Role::Array {
                    let error = Error::new(ErrorKind::ExpectedArray, "expected an array, to read its elements");
                    return Err(error.at(root, 0).with_hint("if there is one value on each line, use `Parser::lines`"));
                }
            }
            let stall = self.tracer.stall();
            match &step {
                Step::Starved => self.check_size(self.tracer.item_start(), self.buffer.end())?,
                // What a longer match read counts too, as it would have in smaller reads.
                Step::Item(item) => self.check_size(Some(item.span.start), item.span.end.max(stall.at))?,
                Step::Matched(end) if self.depth > 0 => self.check_size(None, *end)?,
                Step::Matched(_) => {}
                Step::Failed => self.check_size(stall.item_start(self.depth), stall.at)?,
                Step::TooDeep(at) | Step::Stuck(at, _) => self.check_size(self.tracer.item_start(), *at)?,
            }
            if !matches!(step, Step::Starved) {
                return Ok(step);
            }
            self.buffer.fill()??;
        }
    }

    /// Limits the item that has been read from `start` to `end`, and what stands before it.
    fn check_size(&self, start: Option<usize>, end: usize) -> Result<(), Error> {
        let (rest, limit) = (self.buffer.rest(), self.pipeline.max_bytes);
        let (start, gap_limit) = (start.unwrap_or(end), limit.max(MIN_GAP_LIMIT));
        let gap = start.saturating_sub(rest.origin.offset);
        if gap > gap_limit {
            Err(Error::record_too_large(gap_limit).at(rest.origin, 0))
        } else if end - start > limit {
            Err(rest.place(Error::record_too_large(limit), gap..gap))
        } else {
            Ok(())
        }
    }

    /// First reads what the message may quote, so that it does not depend on how reads were split.
    fn explain(&mut self, step: &Step) -> Error {
        let at = self.tracer.stall().at.max(self.buffer.cursor.offset);
        while !self.buffer.is_last {
            let after = &self.buffer.rest().text[at - self.buffer.cursor.offset..];
            if after.len() >= LOOK_AHEAD || after.contains(['\n', '\r']) || !matches!(self.buffer.fill(), Ok(Ok(()))) {
                break;
            }
        }
        let explainer = Explainer { root: *self.root, ..self.pipeline.explainer(self.buffer.rest()) };
        explainer
            .step(&self.tracer, step, self.pipeline.max_depth)
            .unwrap_or_else(|| explainer.stall(self.tracer.stall()))
    }
}
