//! Helpers that several modules need.

use std::fs;
use std::path::{Path, PathBuf};

use pegson::{Error, Parser, Value};

use crate::agreement::{self, PRESETS};
use crate::table::{self, Row};

pub const JSON: usize = 0;
pub const PYTHON: usize = 1;
pub const JSONC: usize = 2;
pub const JSON5: usize = 3;

/// Parses through every entry point of every engine, and returns what they all agree on.
pub fn parse_everywhere(preset: usize, options: impl Fn(Parser) -> Parser, text: &str) -> Result<Value, Error> {
    let engines = PRESETS[preset].clone().map(options);
    agreement::engines_agree(&engines, text);
    engines.iter().for_each(|parser| agreement::entry_points_agree(parser, text));
    engines[0].parse(text)
}

pub fn strict(text: &str) -> Result<Value, Error> {
    parse_everywhere(JSON, |parser| parser, text)
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The rows of `conformance/cases`, each with its input.
pub fn own_cases() -> Vec<(Vec<u8>, Row)> {
    let files = fs::read_dir(project_file("conformance/cases")).unwrap();
    let rows = files.flat_map(|file| table::read(&fs::read_to_string(file.unwrap().path()).unwrap()).unwrap());
    rows.map(|row| (table::unescape(&row.left), row)).collect()
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// The exit status, standard output and standard error of the command.
pub fn pegson(arguments: &[&str], stdin: impl Into<Vec<u8>>) -> (i32, String, String) {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pegson"));
    command.current_dir(project_file("")).env_remove("CLICOLOR_FORCE").args(arguments).write_stdin(stdin);
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}
