//! Finds what pest's syntax allows, but its tools would panic on or misread.

use pest::iterators::{Pair, Pairs};
use pest_meta::parser::Rule;

/// The most pairs in one file. pest's tools recurse once for each operator.
const MAX_PAIRS: usize = 20_000;

/// The offset of the first such place, and what is wrong there.
pub(super) fn find(file: Pairs<'_, Rule>) -> Option<(usize, &'static str)> {
    file.flatten().enumerate().find_map(|(count, pair)| {
        let message = if count == MAX_PAIRS { "the grammar is too large" } else { trap(&pair)? };
        Some((pair.as_span().start(), message))
    })
}

fn trap(pair: &Pair<'_, Rule>) -> Option<&'static str> {
    let (text, inner) = (pair.as_str(), || pair.clone().into_inner());
    let (is_trap, message) = match pair.as_rule() {
        Rule::string | Rule::character => (!escapes_are_characters(text), "a `\\u{...}` escape here is no character"),
        Rule::insensitive_string => (!text.starts_with("^\""), "write the string right after the `^`"),
        Rule::integer => (text.parse::<i32>().is_err(), "this number is too large"),
        Rule::tag_id => (true, "tags are not supported"),
        Rule::repeat_min_max => {
            let counts = inner().filter_map(|part| part.as_str().parse::<u32>().ok());
            (!counts.is_sorted(), "the least count is above the greatest")
        }
        Rule::term | Rule::_push => (
            inner().any(|part| part.as_rule() == Rule::expression && part.as_str().starts_with('|')),
            "inside parentheses, no `|` may come first",
        ),
        _ => return None,
    };
    is_trap.then_some(message)
}

fn escapes_are_characters(literal: &str) -> bool {
    literal.replace("\\\\", " ").split("\\u{").skip(1).all(|rest| {
        let code = rest.split('}').next().and_then(|digits| u32::from_str_radix(digits, 16).ok());
        code.and_then(char::from_u32).is_some()
    })
}
