//! Reports a rule of your own at the right line of a JSONC file: `cargo run --example check_port`.

use anyhow::{Context, Result};
use pegson::{Dialect, Parser};

fn main() -> Result<()> {
    println!("{}", check("server.jsonc", include_str!("server.jsonc"))?);
    Ok(())
}

fn check(name: &str, text: &str) -> Result<String> {
    let document = Parser::new().dialect(Dialect::jsonc()).document(text)?;
    let port = document.pointer("/port").context("there is no port")?;
    Ok(match port.as_u64() {
        Some(1..) => format!("{name} is fine"),
        _ => format!("{name}:{}:{}: port must be positive, found {}", port.line(), port.column(), port.text()),
    })
}

#[test]
fn names_the_line_of_the_port() {
    let report = check("server.jsonc", include_str!("server.jsonc")).unwrap();
    assert_eq!(report, "server.jsonc:4:11: port must be positive, found -8080");
}
