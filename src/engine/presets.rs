//! The parsers that the build generates, one module for each preset.

use std::sync::LazyLock;

use super::record::{Recorder, Run};
use crate::grammar::preset::Preset;
use crate::grammar::program::Program;
use crate::grammar::vocabulary::Start;

/// What the build found out about a preset's grammar.
pub(crate) struct Facts {
    pub grammar: &'static str,
    pub vetted: bool,
    pub uses_stack: bool,
    pub program: LazyLock<Program>,
}

#[allow(unused, unreachable_patterns, clippy::all, reason = "generated from whatever the grammar says")]
mod generated {
    use super::*;
    use crate::engine::pairs;
    use crate::grammar::class::Class;
    use crate::grammar::program::{Op, StackOp};
    use crate::grammar::vocabulary::{Label, Role};
    use crate::scan;

    include!(concat!(env!("OUT_DIR"), "/presets.rs"));
}

macro_rules! for_preset {
    ($preset:expr, $module:ident => $body:expr) => {
        match $preset {
            Preset::Json => {
                use generated::json as $module;
                $body
            }
            Preset::Python => {
                use generated::python as $module;
                $body
            }
            Preset::Jsonc => {
                use generated::jsonc as $module;
                $body
            }
            Preset::Json5 => {
                use generated::json5 as $module;
                $body
            }
            Preset::Lenient => {
                use generated::lenient as $module;
                $body
            }
        }
    };
}

pub(crate) fn facts(preset: Preset) -> &'static Facts {
    for_preset!(preset, module => &module::FACTS)
}

pub(super) fn derived<R: Recorder>(preset: Preset, start: Start, text: &str, run: &mut Run<R>) -> Option<usize> {
    for_preset!(preset, module => module::derived(start, text, run))
}

pub(crate) fn compiled<R: Recorder>(preset: Preset, start: Start, text: &str, run: &mut Run<R>) -> Option<usize> {
    for_preset!(preset, module => module::compiled(start, text, run))
}
