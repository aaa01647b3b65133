//! The part of a stream's text that is still needed.

use std::io::Read;

use crate::error::{Error, ErrorKind, Location};
use crate::input::decoder::{Decoder, Fill};
use crate::input::source::Source;

/// A record or an error in one, or the stream's end, or else an error that ends the stream.
pub(super) type Next<T> = Result<Option<Result<T, Error>>, Error>;

pub(super) struct Buffer<R> {
    decoder: Decoder<R>,
    text: String,
    /// The offset of `text` in the stream.
    base: usize,
    /// The first place that is still needed.
    pub cursor: Location,
    /// Whether the reader has ended.
    pub is_last: bool,
    pub is_closed: bool,
}

impl<R: Read> Buffer<R> {
    pub fn new(reader: R) -> Self {
        Self {
            decoder: Decoder::new(reader),
            text: String::new(),
            base: 0,
            cursor: Location::START,
            is_last: false,
            is_closed: false,
        }
    }

    pub fn all(&self) -> (&str, usize) {
        (&self.text, self.base)
    }

    /// The text from the cursor on.
    pub fn rest(&self) -> Source<'_> {
        Source { text: &self.text[self.cursor.offset - self.base..], origin: self.cursor }
    }

    /// The offset after the text.
    pub fn end(&self) -> usize {
        self.base + self.text.len()
    }

    pub fn advance_to(&mut self, offset: usize) {
        self.cursor = self.rest().locate(offset - self.cursor.offset);
    }

    /// Reads more. Bytes that are no text give `Ok(Err(..))`, and reading can go on after them.
    pub fn fill(&mut self) -> Result<Result<(), Error>, Error> {
        // Dropping only a large half keeps the copying linear.
        let unneeded = self.cursor.offset - self.base;
        if unneeded > self.text.len() / 2 {
            self.text.drain(..unneeded);
            self.base = self.cursor.offset;
        }
        let is_first = self.end() == 0;
        let fill = self.decoder.fill(&mut self.text);
        if is_first {
            self.cursor = Source::new(&self.text).origin;
        }
        let place = |error: Error| error.at(self.cursor.after(self.rest().text), 0);
        match fill {
            Fill::Text => {}
            Fill::End => self.is_last = true,
            Fill::Broken(error) if error.kind() == ErrorKind::Io => return Err(error),
            Fill::Broken(error) => return Err(place(error)),
            Fill::Invalid(error, length) => {
                let error = place(error);
                // Stand-ins keep the later offsets true.
                self.text.extend(std::iter::repeat_n('?', length));
                return Ok(Err(error));
            }
        }
        Ok(Ok(()))
    }
}
