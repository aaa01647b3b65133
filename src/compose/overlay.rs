//! Merges layers rule by rule, and remembers which file each piece of text came from.

use std::ops::Range;

use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest_meta::parser::{self, Rule};

use super::layers::{Fault, Layer};
use super::traps;
use crate::grammar::vocabulary::PREFIX_RULE;

/// The most bytes that a composed rule may have. Each `BASE` is a copy, so rules can double.
const MAX_RULE_BYTES: usize = 1 << 16;

/// A run of text, and the place to blame for it.
#[derive(Clone)]
struct Piece<'a> {
    text: &'a str,
    layer: usize,
    offset: usize,
}

struct Definition<'a> {
    name: &'a str,
    /// From the name to the opening brace.
    head: Piece<'a>,
    body: Vec<Piece<'a>>,
}

impl<'a> Definition<'a> {
    fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        let glue = |text: &'a str| Piece { text, ..self.head };
        [self.head.clone(), glue(" ")].into_iter().chain(self.body.clone()).chain([glue(" }\n")])
    }

    fn body_text(&self) -> String {
        self.body.iter().map(|piece| piece.text).collect()
    }
}

pub(super) struct Merged<'a> {
    rules: Vec<Definition<'a>>,
}

impl<'a> Merged<'a> {
    pub fn new(layers: &[Layer<'a>]) -> Result<Self, Fault> {
        let mut merged = Self { rules: Vec::new() };
        for (layer, Layer { text, .. }) in layers.iter().enumerate() {
            let pairs = parser::parse(Rule::grammar_rules, text).map_err(|error| Fault {
                layer,
                offset: offset_of(&error),
                message: syntax_message(&error),
            })?;
            if let Some((offset, message)) = traps::find(pairs.clone()) {
                return Err(Fault { layer, offset, message: message.to_owned() });
            }
            for rule in pairs.filter(|pair| pair.as_rule() == Rule::grammar_rule) {
                merged.add(layer, text, rule)?;
            }
        }
        if merged.find("json").is_none() {
            return Err(Fault { layer: 0, offset: 0, message: "the start rule `json` is missing".into() });
        }
        Ok(merged)
    }

    fn find(&self, name: &str) -> Option<&Definition<'a>> {
        self.rules.iter().find(|rule| rule.name == name)
    }

    fn add(&mut self, layer: usize, text: &'a str, rule: Pair<'a, Rule>) -> Result<(), Fault> {
        let part = |wanted: Rule| rule.clone().into_inner().find(|part| part.as_rule() == wanted);
        let (Some(name), Some(brace), Some(expression)) =
            (part(Rule::identifier), part(Rule::opening_brace), part(Rule::expression))
        else {
            return Ok(()); // A doc comment.
        };
        let (name, start) = (name.as_str(), name.as_span().start());
        let piece = |range: Range<usize>| Piece { offset: range.start, text: &text[range], layer };
        let fault = |offset: usize, message: String| Err(Fault { layer, offset, message });
        let old = self.find(name);
        if name == "BASE" || name == PREFIX_RULE {
            return fault(start, format!("the name `{name}` is reserved"));
        }
        if old.is_some_and(|old| old.head.layer == layer) {
            return fault(start, format!("rule `{name}` is defined twice"));
        }

        let Range { start: mut done, end } = extent(&expression);
        let mut body = Vec::new();
        for pair in expression.into_inner().flatten() {
            let span = pair.as_span();
            if pair.as_rule() != Rule::identifier || pair.as_str() != "BASE" {
                continue;
            }
            let glue = |text: &'a str| Piece { text, layer, offset: span.start() };
            body.extend([piece(done..span.start()), glue("(")]);
            match old {
                Some(old) => body.extend(old.body.iter().cloned()),
                // JSON has no comments, yet an overlay should be able to add a kind to any dialect.
                None if name == "COMMENT" => body.push(glue("!ANY ~ ANY")),
                None => {
                    return fault(
                        span.start(),
                        format!("`BASE` has no meaning here: no earlier rule is named `{name}`"),
                    );
                }
            }
            body.push(glue(")"));
            done = span.end();
            if body.iter().map(|piece| piece.text.len()).sum::<usize>() > MAX_RULE_BYTES {
                return fault(start, format!("rule `{name}` is too large"));
            }
        }
        body.push(piece(done..end));

        let new = Definition { name, head: piece(start..brace.as_span().end()), body };
        match self.rules.iter_mut().find(|rule| rule.name == name) {
            Some(old) => *old = new,
            None => self.rules.push(new),
        }
        Ok(())
    }

    fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        self.rules.iter().flat_map(Definition::pieces)
    }

    pub fn text(&self) -> String {
        self.pieces().map(|piece| piece.text).collect()
    }

    /// The rule `json` without its `EOI`, so that an edit of `json` reaches prefixes and streams.
    pub fn prefix_rule(&self) -> String {
        let mut body = self.find("json").map(Definition::body_text).unwrap_or_default();
        let pairs = parser::parse(Rule::expression, &body).into_iter().flat_map(|pairs| pairs.flatten());
        let (mut cuts, mut previous) = (Vec::new(), None);
        for pair in pairs.filter(|pair| pair.as_rule() != Rule::term) {
            if pair.as_rule() == Rule::identifier && pair.as_str() == "EOI" {
                // The `~` goes too, or it would skip white space after the value.
                if let Some((Rule::sequence_operator, start)) = previous {
                    cuts.push(start..pair.as_span().end());
                }
            }
            previous = Some((pair.as_rule(), pair.as_span().start()));
        }
        for cut in cuts.into_iter().rev() {
            body.replace_range(cut, "");
        }
        let atomic = self.find("json").is_some_and(|json| json.head.text.contains('$'));
        format!("{PREFIX_RULE} = {}{{ {body} }}\n", if atomic { "$" } else { "" })
    }

    /// Places one of pest's errors in the latest layer that any of them touches.
    pub fn blame(&self, errors: Vec<Error<Rule>>) -> Fault {
        let place = |error: &Error<Rule>| {
            let (mut rest, message) = (offset_of(error), syntax_message(error));
            for piece in self.pieces() {
                if rest < piece.text.len() {
                    return Fault { layer: piece.layer, offset: piece.offset + rest, message };
                }
                rest -= piece.text.len();
            }
            self.blame_rule("json", message)
        };
        let latest = errors.iter().rev().map(place).max_by_key(|fault| fault.layer);
        latest.unwrap_or_else(|| self.blame_rule("json", "pest cannot use this grammar".into()))
    }

    pub fn blame_rule(&self, name: &str, message: String) -> Fault {
        let head = self.find(name).or(self.find("json")).map(|rule| &rule.head);
        let (layer, offset) = head.map_or((0, 0), |head| (head.layer, head.offset));
        Fault { layer, offset, message }
    }
}

/// An expression's text without a leading `|` or a trailing comment, so that it can be nested.
fn extent(expression: &Pair<'_, Rule>) -> Range<usize> {
    let parts = expression.clone().into_inner();
    let first = parts.clone().find(|part| part.as_rule() == Rule::term);
    let solid = parts.flatten().filter(|part| !matches!(part.as_rule(), Rule::term | Rule::expression));
    let start = first.map_or(0, |term| term.as_span().start());
    start..solid.map(|part| part.as_span().end()).max().unwrap_or(start)
}

fn offset_of(error: &Error<Rule>) -> usize {
    match error.location {
        InputLocation::Pos(offset) | InputLocation::Span((offset, _)) => offset,
    }
}

fn syntax_message(error: &Error<Rule>) -> String {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return error.variant.message().into_owned();
    };
    let wants = |rule: Rule| positives.contains(&rule);
    let expected = if wants(Rule::closing_paren) {
        "`~`, `|` or `)`"
    } else if wants(Rule::closing_brace) && wants(Rule::sequence_operator) {
        "`~`, `|` or `}`"
    } else if wants(Rule::term) || wants(Rule::expression) {
        "a string, a range, a rule name or `(`"
    } else if wants(Rule::grammar_rule) || wants(Rule::EOI) {
        "a rule, such as `name = { ... }`"
    } else if wants(Rule::quote) {
        "a closing `\"` or a valid escape"
    } else {
        let renamed = error.clone().renamed_rules(parser::rename_meta_rule);
        return renamed.variant.message().into_owned();
    };
    format!("expected {expected}")
}
