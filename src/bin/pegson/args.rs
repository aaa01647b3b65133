//! The command line.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser, ValueParser};
use clap::{Args, Subcommand, ValueEnum, value_parser};
use pegson::{Dialect, DuplicateKeys, Engine, Extension, LoneSurrogates, NonFinite, Numbers, Parser};

use crate::message::Message;

const MAX_OVERLAY_BYTES: usize = 1 << 20;

const EXAMPLES: &str = "\
Examples:
  pegson parse data.json                      print it, indented
  pegson parse --pointer /a/0 --compact -     print one value from standard input
  pegson check *.json settings.jsonc          report every file's first error
  pegson parse --elements huge.json           stream an array, one element on each line
  pegson parse --allow non-finite loss.json   accept NaN and Infinity
  pegson grammar diff --grammar mine.pest     see what an overlay changes

Exit status: 0 valid, 1 invalid input or a limit passed, 2 wrong usage, an unusable grammar or an I/O failure.";

/// Parses, checks and formats JSON and its dialects, all defined by one editable PEG.
#[derive(clap::Parser)]
#[command(name = "pegson", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a file's value as JSON, with numbers as written
    Parse(ParseArgs),
    /// Validate files; print nothing if all are valid
    Check(CheckArgs),
    /// List a file's tokens
    Tokens(InspectArgs),
    /// Print a file's pair tree
    Tree(InspectArgs),
    /// Run a dialect on a folder of test cases, and list those that differ from strict JSON
    Conformance {
        /// A folder with JSONTestSuite, json5-tests or `.cases` files in it
        dir: PathBuf,
        #[command(flatten)]
        dialect: DialectArgs,
    },
    /// Look at a dialect's grammar
    #[command(subcommand)]
    Grammar(GrammarCommand),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub enum GrammarCommand {
    /// Print the composed grammar, as a pest file
    Show(DialectArgs),
    /// Search for short texts that tell the dialect from strict JSON
    Diff(DialectArgs),
    /// Draw railroad diagrams as SVG
    Diagram(DialectArgs),
}

#[derive(Args)]
pub struct ParseArgs {
    /// The input; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Print on one line [default for streams]
    #[arg(long, conflicts_with = "indent")]
    pub compact: bool,
    /// Indent by N spaces [default: 2]
    #[arg(long, value_name = "N")]
    pub indent: Option<u8>,
    /// Sort each object's keys
    #[arg(long)]
    pub sort_keys: bool,
    /// Escape everything outside printable ASCII
    #[arg(long)]
    pub ascii: bool,
    /// Print only the value at this JSON pointer, such as /a/0
    #[arg(long, value_parser = pointer)]
    pub pointer: Option<String>,
    /// What to print for NaN and the infinities
    #[arg(long, value_name = "HOW", default_value = "literal",
        value_parser = one_of([("literal", NonFinite::Literal), ("null", NonFinite::Null), ("error", NonFinite::Error)]))]
    pub non_finite: NonFinite,
    #[command(flatten)]
    pub framing: FramingArgs,
    #[command(flatten)]
    pub parser: ParserArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The inputs; `-` is standard input
    #[arg(default_value = "-", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How to report errors
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    pub framing: FramingArgs,
    #[command(flatten)]
    pub parser: ParserArgs,
}

#[derive(Args)]
pub struct InspectArgs {
    /// The input; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    #[command(flatten)]
    pub parser: ParserArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Messages on standard error
    Text,
    /// One JSON object for each error on standard output
    Json,
}

#[derive(Args)]
#[command(next_help_heading = "Streams")]
pub struct FramingArgs {
    /// Read one value from each line [default for .jsonl and .ndjson]
    #[arg(long, conflicts_with = "elements")]
    lines: bool,
    /// Read the elements of one top-level array, one at a time
    #[arg(long)]
    elements: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    Whole,
    Lines,
    Elements,
}

impl FramingArgs {
    pub fn resolve(&self, file: &Path) -> Framing {
        if self.elements {
            Framing::Elements
        } else if self.lines || matches!(ending(file).as_str(), "jsonl" | "ndjson") {
            Framing::Lines
        } else {
            Framing::Whole
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Dialect")]
pub struct DialectArgs {
    /// The preset to start from [default: json, or by the endings .jsonc and .json5]
    #[arg(long, value_name = "NAME", value_parser = one_of(Dialect::presets().filter_map(|preset| Some((preset.name()?, preset)))))]
    dialect: Option<Dialect>,
    /// Extensions to add
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = one_of(Extension::ALL.iter().map(|&it| (it.name(), it))))]
    allow: Vec<Extension>,
    /// An overlay to add: a pest file whose rules replace those of the same name
    #[arg(long, value_name = "FILE")]
    grammar: Vec<PathBuf>,
}

impl DialectArgs {
    pub fn resolve(&self, file: Option<&Path>) -> Result<Dialect> {
        let preset = self.dialect.clone().unwrap_or_else(|| match file.map(ending).as_deref() {
            Some("jsonc") => Dialect::jsonc(),
            Some("json5") => Dialect::json5(),
            _ => Dialect::json(),
        });
        let mut dialect = self.allow.iter().fold(preset, |dialect, &extension| dialect.with(extension));
        for path in &self.grammar {
            let name = path.display().to_string();
            let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
            let overlay = Parser::new().max_bytes(MAX_OVERLAY_BYTES).read_text(file).with_context(|| name.clone())?;
            dialect = dialect.with_overlay(&overlay).map_err(|error| Message::new(&name, &error, (&overlay, 0)))?;
        }
        Ok(dialect)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Parsing")]
pub struct ParserArgs {
    /// [default: compiled for streams and inputs over 1 MiB, else pest]
    #[arg(long, value_parser = one_of([("pest", Engine::Pest), ("compiled", Engine::Compiled)]))]
    pub engine: Option<Engine>,
    /// What a repeated key means
    #[arg(long, value_name = "HOW", default_value = "last",
        value_parser = one_of([("last", DuplicateKeys::Last), ("first", DuplicateKeys::First), ("error", DuplicateKeys::Error)]))]
    duplicate_keys: DuplicateKeys,
    /// What half of a surrogate pair means
    #[arg(long, value_name = "HOW", default_value = "error",
        value_parser = one_of([("error", LoneSurrogates::Error), ("replace", LoneSurrogates::Replace)]))]
    lone_surrogates: LoneSurrogates,
    /// How deeply arrays and objects may nest [default: 512]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(..=Parser::DEPTH_CEILING as i64))]
    max_depth: Option<u16>,
    /// The most bytes in a document or record [default: 2 GiB compiled, else 256 MiB]
    #[arg(long, value_name = "N")]
    max_bytes: Option<u32>,
    #[command(flatten)]
    dialect: DialectArgs,
}

impl ParserArgs {
    /// A parser for large inputs.
    pub fn resolve(&self, file: &Path) -> Result<Parser> {
        let parser = Parser::new()
            .dialect(self.dialect.resolve(Some(file))?)
            .engine(self.engine.unwrap_or(Engine::Compiled))
            .duplicate_keys(self.duplicate_keys)
            .lone_surrogates(self.lone_surrogates)
            .numbers(Numbers::AsWritten);
        let parser = self.max_depth.map(usize::from).into_iter().fold(parser, Parser::max_depth);
        Ok(self.max_bytes.map(|bytes| bytes as usize).into_iter().fold(parser, Parser::max_bytes))
    }
}

fn ending(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Like `ValueEnum`, for the library's types.
fn one_of<T: Clone + Send + Sync + 'static>(choices: impl IntoIterator<Item = (&'static str, T)>) -> ValueParser {
    let choices: Vec<(&str, T)> = choices.into_iter().collect();
    let names = PossibleValuesParser::new(choices.iter().map(|choice| choice.0));
    let pick = move |name: String| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1.clone()).ok_or("unknown")
    };
    names.try_map(pick).into()
}

fn pointer(text: &str) -> Result<String, &'static str> {
    if !text.is_empty() && !text.starts_with('/') {
        Err("a JSON pointer begins with `/`, as in /a/0")
    } else if !text.split('~').skip(1).all(|after| after.starts_with(['0', '1'])) {
        Err("in a JSON pointer, write `~0` for `~` and `~1` for `/`")
    } else {
        Ok(text.to_owned())
    }
}
