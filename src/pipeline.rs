//! The way from text to tree that every entry point takes: engine first, tracer on failure.

use crate::dialect::Dialect;
use crate::engine::Backend;
use crate::engine::record::Failure;
use crate::engine::tape::{Data, Doubtful, Entry, Filter, Tape};
use crate::error::{Error, ErrorKind};
use crate::grammar::vocabulary::Start;
use crate::input::source::Source;
use crate::trace::explain::Explainer;
use crate::trace::{Step, Tracer, Window};
use crate::walk::tree::Tree;
use crate::walk::{DuplicateKeys, Policy};

/// The stacks to try in turn when the thread's own is too small for a valid text.
const LARGER_STACKS: [usize; 2] = [32 << 20, 1 << 30];

/// A parser's settings, with its grammar loaded.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'p> {
    pub backend: Backend<'p>,
    pub dialect: &'p Dialect,
    pub policy: Policy,
    pub max_depth: usize,
    pub max_bytes: usize,
}

impl<'p> Pipeline<'p> {
    /// The pairs of a whole text that pass the filter.
    pub fn entries<F: Filter>(&self, source: Source<'_>) -> Result<Vec<Entry>, Error> {
        Ok(self.whole::<F>(source)?.entries)
    }

    /// The tree of a whole text.
    pub fn tree<'t>(&self, source: Source<'t>) -> Result<Tree<'t>, Error> {
        self.shaped(self.whole::<Data>(source)?)
    }

    /// The tree of what `start` matches at the front of a text, likely in about
    /// `likely_bytes`, and where the match ends.
    pub fn front<'t>(&self, source: Source<'t>, start: Start, likely_bytes: usize) -> Result<(Tree<'t>, usize), Error> {
        let (tree, end) = self.scan::<Data>(source, start, likely_bytes)?;
        Ok((self.shaped(tree)?, end))
    }

    pub fn validate(&self, source: Source<'_>) -> Result<(), Error> {
        if self.backend.vetted().is_some()
            && self.policy.duplicate_keys != DuplicateKeys::Error
            && self.whole::<Doubtful>(source)?.doubtful_tokens_decode()
        {
            return Ok(());
        }
        self.tree(source)?.check()
    }

    #[inline]
    fn shaped<'t>(&self, tree: Tree<'t>) -> Result<Tree<'t>, Error> {
        if !tree.vetted {
            tree.check_shape(self.backend)?;
        }
        Ok(tree)
    }

    #[inline]
    fn whole<'t, F: Filter>(&self, source: Source<'t>) -> Result<Tree<'t>, Error> {
        if source.text.len() > self.max_bytes {
            return Err(Error::too_large(self.max_bytes));
        }
        Ok(self.scan::<F>(source, Start::Text, source.text.len())?.0)
    }

    #[inline]
    fn scan<'t, F: Filter>(
        &self,
        source: Source<'t>,
        start: Start,
        likely_bytes: usize,
    ) -> Result<(Tree<'t>, usize), Error> {
        let run = || {
            let (run, end) = self.backend.run(start, source.text, self.max_depth, Tape::<F>::new(likely_bytes))?;
            let (entries, vetted) = (run.recorder.entries, self.backend.vetted().is_some());
            Ok((Tree { source, entries, depth: run.deepest, policy: self.policy, vetted }, end))
        };
        // pest panics if a grammar pops an empty stack, so there the tracer goes first.
        if self.backend.uses_stack() {
            self.diagnose(source, start)?;
        }
        run().or_else(|mut failure: Failure| {
            self.diagnose(source, start)?;
            for size in LARGER_STACKS {
                if failure == Failure::Stack {
                    match stacker::grow(size, run) {
                        Ok(scanned) => return Ok(scanned),
                        Err(again) => failure = again,
                    }
                }
            }
            Err(Error::new(ErrorKind::Grammar, "the engine could not run this grammar on this text"))
        })
    }

    /// The error in a text, if it has one.
    #[cold]
    fn diagnose(&self, source: Source<'_>, start: Start) -> Result<(), Error> {
        let (tracer, step) = self.trace(source, start);
        self.explainer(source).step(&tracer, &step, self.max_depth).map_or(Ok(()), Err)
    }

    /// Whether a text holds only white space and comments.
    pub fn is_blank(&self, source: Source<'_>) -> bool {
        let (tracer, _) = self.trace(source, Start::Text);
        tracer.stall().is_blank() && tracer.stall().at == source.origin.offset + source.text.len()
    }

    fn trace(&self, source: Source<'_>, start: Start) -> (Tracer, Step) {
        let window = Window { text: source.text, offset: source.origin.offset, is_last: true };
        let mut tracer = Tracer::new(self.backend, start, window.offset, self.max_depth, None);
        let step = tracer.run(self.backend.program(), window);
        (tracer, step)
    }

    pub fn explainer<'a>(&'a self, source: Source<'a>) -> Explainer<'a> {
        Explainer { source, program: self.backend.program(), recipe: self.dialect.recipe(), root: None }
    }
}
