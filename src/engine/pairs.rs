//! Hands pest's pair tree to a recorder.

use pest::error::{Error, ErrorVariant};
use pest::iterators::Pairs;
use pest::{RuleType, Token};

use super::record::{Failure, Recorder, Run};
use crate::grammar::vocabulary::{Label, Role};

/// Returns the end of the last pair. pest's own error is dropped: the tracer finds a better one.
pub(super) fn record<T: RuleType, R: Recorder>(
    parsed: Result<Pairs<'_, T>, Error<T>>,
    text: &str,
    label_of: impl Fn(T) -> Label,
    run: &mut Run<R>,
) -> Option<usize> {
    let mut tokens = match parsed.map_err(|error| error.variant) {
        Ok(pairs) => pairs.tokens().peekable(),
        Err(ErrorVariant::ParsingError { .. }) => return None,
        Err(ErrorVariant::CustomError { .. }) => {
            run.halt(Failure::Stack);
            return None;
        }
    };
    let mut open: Vec<(usize, Label, usize)> = Vec::new();
    let (mut depth, mut end) = (0, 0);
    while let Some(token) = tokens.next() {
        match token {
            Token::Start { rule, pos } => {
                let (label, start) = (label_of(rule), pos.pos());
                if let Some(Token::End { pos, .. }) = tokens.next_if(|next| matches!(next, Token::End { .. })) {
                    end = pos.pos();
                    let marked =
                        matches!(label.role, Role::String | Role::Identifier) && text[start..end].contains('\\');
                    run.leaf(label, start..end, marked, depth).then_some(())?;
                } else {
                    open.push((run.recorder.open(label, start), label, start));
                    depth = Run::<R>::inside(label, depth);
                }
            }
            Token::End { pos, .. } => {
                let (slot, label, start) = open.pop()?;
                end = pos.pos();
                run.close(slot, label, start..end, depth).then_some(())?;
                depth -= usize::from(label.role.is_container());
            }
        }
    }
    Some(end)
}
