//! Finds the cases in a folder, and what is expected of each.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::table::{self, Expected, Row};

/// Where the names of the public suites' files do not tell the right result.
const RECORDED: [&str; 4] = [
    include_str!("../expected/implementation-defined.txt"),
    include_str!("../expected/transform.txt"),
    include_str!("../expected/presets.txt"),
    include_str!("../expected/json5-tests.txt"),
];

pub struct Case {
    pub suite: &'static str,
    pub class: String,
    pub name: String,
    pub input: Vec<u8>,
    rows: Vec<Row>,
    /// What is expected of a preset that no row names.
    otherwise: Option<Expected>,
}

impl Case {
    pub fn expected(&self, preset: &str) -> Option<Expected> {
        let row = self.rows.iter().find(|row| row.presets.iter().any(|name| name == preset));
        row.map(|row| row.expected.clone()).or_else(|| self.otherwise.clone())
    }
}

/// Every case in or below a folder.
pub fn load(dir: &Path) -> Result<Vec<Case>> {
    let recorded = table::read(&RECORDED.concat())?;
    let mut cases = Vec::new();
    for path in files(&dir.canonicalize().with_context(|| format!("cannot open {}", dir.display()))?)? {
        let read = || fs::read(&path).with_context(|| format!("cannot read {}", path.display()));
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if let Some(class) = name.strip_suffix(".cases") {
            let rows = table::read(&String::from_utf8(read()?)?).with_context(|| path.display().to_string())?;
            cases.extend(rows.into_iter().map(|row| own_case(class, row)));
        } else if let Some((suite, class, otherwise)) = classify(&path, &name) {
            let mut rows: Vec<Row> = recorded.iter().filter(|row| row.left == name).cloned().collect();
            if class == ".json5" {
                let presets = vec!["json5".to_owned(), "lenient".to_owned()];
                rows.push(Row { line: 0, left: name.clone(), presets, expected: Expected::Accept(None) });
            }
            let class = if class.starts_with(".json") { "valid" } else { class }.to_owned();
            cases.push(Case { suite, class, input: read()?, name, rows, otherwise: Some(otherwise) });
        }
    }
    Ok(cases)
}

/// A text that some presets accept must be rejected by the others.
fn own_case(class: &str, row: Row) -> Case {
    Case {
        suite: "pegson",
        class: class.to_owned(),
        name: format!("{class}.cases:{} {}", row.line, row.left),
        input: table::unescape(&row.left),
        otherwise: matches!(row.expected, Expected::Accept(_)).then_some(Expected::Reject(None)),
        rows: vec![row],
    }
}

/// A public suite's name and class for a file, and what its name says of strict JSON.
fn classify(path: &Path, name: &str) -> Option<(&'static str, &'static str, Expected)> {
    let is_in = |folder: &str| path.iter().any(|part| part.to_string_lossy().starts_with(folder));
    let (accept, reject) = (Expected::Accept(None), Expected::Reject(None));
    Some(match (name.get(..2)?, path.extension()?.to_str()?) {
        ("y_", "json") => ("JSONTestSuite", "y_", accept),
        ("n_", "json") => ("JSONTestSuite", "n_", reject),
        ("i_", "json") => ("JSONTestSuite", "i_", Expected::Unrecorded),
        (_, "json") if is_in("test_transform") => ("JSONTestSuite", "transform", Expected::Unrecorded),
        _ if !is_in("json5-tests") || name == "package.json" => return None,
        (_, "json") => ("json5-tests", ".json", accept),
        (_, "json5") => ("json5-tests", ".json5", reject),
        (_, "js" | "txt") => ("json5-tests", "invalid", reject),
        _ => return None,
    })
}

fn files(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))? {
        let entry = entry?;
        if !entry.file_type()?.is_dir() {
            found.push(entry.path());
        } else if !entry.file_name().to_string_lossy().starts_with('.') {
            found.extend(files(&entry.path())?);
        }
    }
    found.sort();
    Ok(found)
}
