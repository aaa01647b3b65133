//! A file or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pegson::{Engine, ErrorKind, Parser};

use crate::message::Message;
use crate::output::Output;

/// Larger inputs get the compiled engine.
const SMALL_BYTES: usize = 1 << 20;
/// Larger streams get a progress bar.
const LONG_BYTES: u64 = 16 << 20;
/// How many bytes of the previous read are kept, to show what stands before a bad byte.
const CONTEXT_BYTES: usize = 256;

pub struct Input {
    pub name: String,
    reader: Box<dyn Read>,
    length: u64,
    out: Output,
    progress: ProgressBar,
    /// The last bytes that were read, and their offset.
    recent: (Vec<u8>, usize),
}

impl Input {
    pub fn open(path: &Path, out: &Output) -> Result<Self, Message> {
        let (name, reader, length): (String, Box<dyn Read>, u64) = if path == Path::new("-") {
            ("<stdin>".to_owned(), Box::new(io::stdin().lock()), 0)
        } else {
            let name = path.display().to_string();
            let file = File::open(path)
                .map_err(|error| Message::unplaced(&name, ErrorKind::Io, format!("cannot open: {error}")))?;
            let length = file.metadata().map_or(0, |metadata| metadata.len());
            (name, Box::new(file), length)
        };
        Ok(Self { name, reader, length, out: out.clone(), progress: ProgressBar::hidden(), recent: (Vec::new(), 0) })
    }

    /// The bar draws only on a terminal, and not on one that the data goes to.
    pub fn show_progress(&mut self, prints_data: bool) {
        if self.length >= LONG_BYTES && !(prints_data && io::stdout().is_terminal()) {
            let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            self.progress = ProgressBar::new(self.length).with_style(style).with_finish(ProgressFinish::AndClear);
            self.out.set_progress(self.progress.clone());
        }
    }

    /// All of the text, and the parser for it. Unless `engine` says otherwise, a small text
    /// gets the reference engine.
    pub fn read_whole(&mut self, parser: Parser, engine: Option<Engine>) -> Result<(String, Parser), Message> {
        match parser.read_text(&mut *self) {
            Ok(text) if engine.is_none() && text.len() <= SMALL_BYTES => Ok((text, parser.engine(Engine::Pest))),
            Ok(text) => Ok((text, parser)),
            Err(error) if error.message().contains("UTF-8") => {
                // Offsets in the text are offsets in the file, up to the bad byte.
                let (bytes, offset) = &self.recent;
                let partial = bytes.iter().take(3).take_while(|&byte| byte & 0xC0 == 0x80 && *offset > 0).count();
                Err(Message::new(&self.name, &error, (&String::from_utf8_lossy(&bytes[partial..]), offset + partial)))
            }
            Err(error) => Err(Message::new(&self.name, &error, ("", usize::MAX))),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // What is ready must not wait for a slow producer. A failure comes up again at the next write.
        _ = self.out.flush();
        let count = self.reader.read(buffer)?;
        self.progress.inc(count as u64);
        let (bytes, offset) = &mut self.recent;
        *offset += bytes.drain(..bytes.len().saturating_sub(CONTEXT_BYTES)).len();
        bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        self.out.set_progress(ProgressBar::hidden());
    }
}
