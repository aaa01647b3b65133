//! Runs a grammar over a text and reports its pairs. Nothing here knows about `Value`.

mod pairs;
pub(crate) mod presets;
pub(crate) mod record;
pub(crate) mod tape;
#[cfg(feature = "runtime-grammar")]
pub(crate) mod vm;

use crate::grammar::preset::Preset;
use crate::grammar::program::Program;
use crate::grammar::vocabulary::Start;
use record::{Failure, Recorder, Run};

/// Which generated parser runs a preset. Both give the same values and the same errors.
///
/// A dialect that is no preset runs on `pest_vm`, whichever engine is asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The parser that `pest_derive` generates. It is the reference.
    #[default]
    Pest,
    /// Code that pegson's build generates from the same grammar, for speed and large inputs.
    Compiled,
}

/// A grammar, and the engine that will run it.
#[derive(Clone, Copy)]
pub(crate) enum Backend<'a> {
    Preset(Preset, Engine, &'a presets::Facts),
    #[cfg(feature = "runtime-grammar")]
    Loaded(&'a vm::Loaded),
}

impl<'a> Backend<'a> {
    /// Matches `start` at the front of `text`, and returns the run and the end of the match.
    #[inline]
    pub fn run<R: Recorder>(
        self,
        start: Start,
        text: &str,
        max_depth: usize,
        recorder: R,
    ) -> Result<(Run<R>, usize), Failure> {
        let mut run = Run::new(recorder, max_depth);
        let end = match self {
            Self::Preset(preset, Engine::Pest, _) => presets::derived(preset, start, text, &mut run),
            Self::Preset(preset, Engine::Compiled, _) => presets::compiled(preset, start, text, &mut run),
            #[cfg(feature = "runtime-grammar")]
            Self::Loaded(loaded) => loaded.run(start, text, &mut run),
        };
        let end = run.outcome(end)?;
        Ok((run, end))
    }

    pub fn program(self) -> &'a Program {
        match self {
            Self::Preset(.., facts) => &facts.program,
            #[cfg(feature = "runtime-grammar")]
            Self::Loaded(loaded) => &loaded.program,
        }
    }

    /// The grammar as a pest file.
    pub fn grammar(self) -> &'a str {
        match self {
            Self::Preset(.., facts) => facts.grammar,
            #[cfg(feature = "runtime-grammar")]
            Self::Loaded(loaded) => &loaded.grammar,
        }
    }

    /// The preset, if its grammar is as shipped. `build/vetted.rs` says what that promises.
    pub fn vetted(self) -> Option<Preset> {
        match self {
            Self::Preset(preset, _, facts) => facts.vetted.then_some(preset),
            #[cfg(feature = "runtime-grammar")]
            Self::Loaded(_) => None,
        }
    }

    pub fn uses_stack(self) -> bool {
        match self {
            Self::Preset(.., facts) => facts.uses_stack,
            #[cfg(feature = "runtime-grammar")]
            Self::Loaded(loaded) => loaded.uses_stack,
        }
    }

    pub fn is_compiled(self) -> bool {
        matches!(self, Self::Preset(_, Engine::Compiled, facts) if !facts.uses_stack)
    }
}
