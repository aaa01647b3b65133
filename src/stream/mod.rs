//! Reads records one at a time, with memory bounded by the largest of them.

mod buffer;
mod items;
mod lines;

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;

use crate::error::Error;
use crate::parser::Parser;
use crate::value::Value;
use crate::walk::Values;
use crate::walk::tree::Tree;
use buffer::Buffer;
use items::Items;
use lines::Lines;

impl Parser {
    /// Reads JSON Lines: one value on each line. Blank lines are skipped, and after a bad line
    /// the next one is read.
    ///
    /// ```
    /// let mut lines = pegson::Parser::new().lines("1\n[\n3".as_bytes());
    /// assert_eq!(lines.next().unwrap()?, 1);
    /// assert_eq!(lines.next().unwrap().unwrap_err().line(), 2);
    /// assert_eq!(lines.next().unwrap()?, 3);
    /// # Ok::<(), pegson::Error>(())
    /// ```
    pub fn lines<R: Read>(&self, reader: R) -> Stream<R> {
        self.stream(reader, Framing::Lines(Lines::default()))
    }

    /// Reads values that follow one another, with or without white space between them.
    /// A value that cannot be read to its end, within the limits, ends the stream.
    pub fn values<R: Read>(&self, reader: R) -> Stream<R> {
        self.stream(reader, Framing::Items(Box::new(Items::top_level())))
    }

    /// Reads the elements of one top-level array, which may be larger than memory.
    /// An element that cannot be read to its end, within the limits, ends the stream.
    pub fn elements<R: Read>(&self, reader: R) -> Stream<R> {
        self.stream(reader, Framing::Items(Box::new(Items::in_array())))
    }

    fn stream<R: Read>(&self, reader: R, framing: Framing) -> Stream<R> {
        Stream { parser: self.clone(), buffer: Buffer::new(reader), framing }
    }
}

enum Framing {
    Lines(Lines),
    Items(Box<Items>),
}

/// An iterator over the records of a reader, in UTF-8, UTF-16 or UTF-32.
///
/// A record is yielded as soon as it is complete. The size limit applies to each record, and
/// places count from the start of the stream. The reader needs no buffer of its own.
#[must_use]
pub struct Stream<R> {
    parser: Parser,
    buffer: Buffer<R>,
    framing: Framing,
}

impl<R: Read> Stream<R> {
    /// The offset after the last record.
    pub fn offset(&self) -> usize {
        self.buffer.cursor.offset
    }

    /// The decoded text that is still in memory, and its offset. Right after an error it holds
    /// the error's place, so that it can be shown.
    pub fn buffered(&self) -> (&str, usize) {
        self.buffer.all()
    }

    /// The next record, as `convert` makes it.
    pub(crate) fn next_with<T>(
        &mut self,
        convert: impl FnOnce(&Tree<'_>) -> Result<T, Error>,
    ) -> Option<Result<T, Error>> {
        if self.buffer.is_closed {
            return None;
        }
        let record = self.parser.pipeline().and_then(|pipeline| match &mut self.framing {
            Framing::Lines(lines) => lines.next(&mut self.buffer, &pipeline, convert),
            Framing::Items(items) => items.next(&mut self.buffer, &pipeline, convert),
        });
        self.buffer.is_closed = !matches!(record, Ok(Some(_)));
        record.unwrap_or_else(|fatal| Some(Err(fatal)))
    }
}

impl<R: Read> Iterator for Stream<R> {
    type Item = Result<Value, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|tree| tree.build(0, &mut Values))
    }
}

impl<R: Read> FusedIterator for Stream<R> {}

impl<R> fmt::Debug for Stream<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("offset", &self.buffer.cursor.offset).finish_non_exhaustive()
    }
}
