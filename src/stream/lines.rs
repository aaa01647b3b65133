//! Splits a stream into lines.

use std::io::Read;

use super::buffer::{Buffer, Next};
use crate::error::{Error, ErrorKind};
use crate::input::source::Source;
use crate::pipeline::Pipeline;
use crate::walk::tree::Tree;

#[derive(Default)]
pub(super) struct Lines {
    /// Whether the current line has been reported as bad before its end was read.
    skipping: bool,
}

impl Lines {
    pub fn next<R: Read, T>(
        &mut self,
        buffer: &mut Buffer<R>,
        pipeline: &Pipeline<'_>,
        convert: impl FnOnce(&Tree<'_>) -> Result<T, Error>,
    ) -> Next<T> {
        // How many bytes after the cursor are known to hold no line break.
        let mut searched = 0;
        loop {
            let rest = buffer.rest();
            let found = memchr::memchr2(b'\n', b'\r', &rest.text.as_bytes()[searched..]);
            let length = found.map_or(rest.text.len(), |at| searched + at);
            let (line, end) = (Source { text: &rest.text[..length], ..rest }, rest.origin.offset + length);
            searched = 0;
            if self.skipping {
                self.skipping = found.is_none();
                buffer.advance_to(end);
            } else if length > pipeline.max_bytes {
                self.skipping = true;
                return Ok(Some(Err(Error::record_too_large(pipeline.max_bytes).at(line.origin, 0))));
            } else if length == 0 && found.is_some() {
                buffer.advance_to(end + 1);
            } else if length > 0 && (found.is_some() || buffer.is_last) {
                let record = match pipeline.tree(line) {
                    Err(error) if error.kind() == ErrorKind::UnexpectedEnd && pipeline.is_blank(line) => {
                        buffer.advance_to(end);
                        continue;
                    }
                    Err(error) if error.kind() == ErrorKind::UnexpectedEnd && found.is_some() => Err(error.with_hint(
                        "in JSON Lines a value ends on its own line; read one array of many lines with `Parser::elements`",
                    )),
                    Err(error) if error.hint().is_some_and(|hint| hint.contains("Parser::lines")) => {
                        Err(error.with_hint("in JSON Lines each value has a line of its own"))
                    }
                    tree => tree.and_then(|tree| convert(&tree)),
                };
                buffer.advance_to(end);
                return Ok(Some(record));
            } else {
                searched = length;
            }
            if found.is_none() {
                if buffer.is_last {
                    return Ok(None);
                }
                if let (Err(invalid), false) = (buffer.fill()?, self.skipping) {
                    self.skipping = true;
                    return Ok(Some(Err(invalid)));
                }
            }
        }
    }
}
