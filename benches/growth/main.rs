//! Whether cost grows with the input and no faster, on shapes that are hard for parsers.
//! `cargo bench --bench growth -- WORD...` runs the rows that have those words.

#[path = "../common/mod.rs"]
mod common;

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use pegson::{Dialect, Engine, Parser};

const MB: usize = 1_000_000;
const RECORD: &str = r#"{"id":1234567,"name":"amber coast","price":12.5,"tags":["a","b"],"ok":true},"#;

/// A name, whether the text parses, and its head, repeated part and tail. `#` is a counter.
type Shape = (&'static str, bool, [&'static str; 3]);

const SHAPES: [Shape; 17] = [
    ("huge integer", true, ["1", "7", ""]),
    ("huge fraction", true, ["0.", "7", ""]),
    ("huge exponent", true, ["1e", "7", ""]),
    ("huge hex number", false, ["0x", "F", ""]),
    ("escapes", true, ["\"", r"\n\u00e9\ud83e\udd80", "\""]),
    ("distinct keys", true, ["{", "\"#\":0,", "\"\":0}"]),
    ("one key repeated", true, ["{", "\"k\":0,", "\"k\":0}"]),
    ("[1,1,1...]", true, ["[", "1,", "1]"]),
    ("records", true, ["[", RECORD, "1]"]),
    ("unclosed comment", false, ["/*", "x* ", ""]),
    ("long white space", true, ["[", " ", "]"]),
    ("[1,1,1...] then error", false, ["[", "1,", "?]"]),
    ("records then error", false, ["[", RECORD, "?]"]),
    ("one string", true, ["\"", "base64+/", "\""]),
    ("one string then error", false, ["\"", "base64+/", "\n"]),
    ("escapes then error", false, ["\"", r"\n\u00e9\ud83e\udd80", "\n"]),
    ("deep, fails late", false, ["<deep>", "[1],", "?"]),
];

fn main() -> Result<()> {
    if let Some([shape, engine, megabytes]) = common::child_arguments().as_deref() {
        return measure(shape, engine, megabytes.parse()?);
    }
    let run = |shape: &str, engine: &str, megabytes: &str| -> Result<[f64; 2]> {
        common::in_child(&[shape, engine, megabytes])?.try_into().ok().context("expected a time and a peak")
    };
    println!("{:34}{:>10}{:>10}{:>10}{:>18}", "parse", "2 MB, ms", "20 MB, ms", "growth", "peak / input");
    for (shape, engine) in SHAPES.iter().flat_map(|shape| [(shape.0, "compiled"), (shape.0, "pest")]) {
        if common::is_selected(&format!("{shape} {engine}")) {
            let ([small, small_peak], [large, large_peak]) = (run(shape, engine, "2")?, run(shape, engine, "20")?);
            println!(
                "{shape:24}{engine:10}{small:>10.1}{large:>10.1}{:>10.1}{small_peak:>9.1}{large_peak:>9.1}",
                large / small
            );
        }
    }
    if common::is_selected("error at the end") {
        println!("\nan error at the end of 100 MB, as a multiple of a successful parse (compiled)");
        for shape in ["[1,1,1...]", "records", "one string", "escapes"] {
            let (good, bad) = (run(shape, "compiled", "100")?, run(&format!("{shape} then error"), "compiled", "100")?);
            println!("{shape:24}time {:.2}   memory {:.2}", bad[0] / good[0], bad[1] / good[1]);
        }
    }
    Ok(())
}

/// Prints the milliseconds of the first parse of a process, and its peak as a multiple of the text.
fn measure(name: &str, engine: &str, megabytes: usize) -> Result<()> {
    let &(_, is_valid, [head, part, tail]) = SHAPES.iter().find(|shape| shape.0 == name).context("no such shape")?;
    let dialect = if name.contains("hex") || name.contains("comment") { Dialect::json5() } else { Dialect::json() };
    let parser = Parser::new().dialect(dialect).engine(if engine == "pest" { Engine::Pest } else { Engine::Compiled });
    let before = common::peak_memory();
    let mut text = String::with_capacity((megabytes + 1) * MB);
    text += &head.replace("<deep>", &"[".repeat(500));
    while text.len() < megabytes * MB {
        text += &part.replace('#', &text.len().to_string());
    }
    text += tail;

    let start = Instant::now();
    let parsed = black_box(parser.parse(&text)).is_ok();
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    ensure!(parsed == is_valid, "`{name}` was {}", if parsed { "accepted" } else { "rejected" });
    println!("{milliseconds} {}", (common::peak_memory() - before) / text.len() as f64);
    Ok(())
}
