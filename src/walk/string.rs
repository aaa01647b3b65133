//! Decodes strings and identifiers, in every spelling that an extension allows.

use std::ops::Range;

use pest::unicode;

use super::policy::LoneSurrogates;
use crate::scan;

/// An escape that gives no character, by its span in the text that was decoded.
pub(crate) enum BadEscape {
    LoneSurrogate(Range<usize>),
    Unknown(Range<usize>),
}

/// The text between a string's quotes, if it has a pair of them and none unescaped inside.
pub(crate) fn body(token: &str) -> Option<&str> {
    let quote = token.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let body = token[1..].strip_suffix(quote)?;
    let mut characters = body.chars();
    while let Some(character) = characters.next() {
        if character == quote || (character == '\\' && characters.next().is_none()) {
            return None;
        }
    }
    Some(body)
}

/// Decodes the escapes of RFC 8259, section 7, and of JSON5, section 5.1.
pub(crate) fn unescape(body: &str, lone_surrogates: LoneSurrogates) -> Result<String, BadEscape> {
    let (bytes, mut text, mut at) = (body.as_bytes(), String::with_capacity(body.len()), 0);
    loop {
        if bytes.get(at) != Some(&b'\\') {
            let end = scan::run(bytes, at, [(b'\\', b'\\')], false);
            text.push_str(&body[at..end]);
            if end == bytes.len() {
                return Ok(text);
            }
            at = end;
        }
        let rest = &bytes[at + 1..];
        let unknown = || BadEscape::Unknown(at..body.ceil_char_boundary(at + 2));
        let (character, length) = match *rest {
            [plain @ (b'"' | b'\\' | b'/'), ..] => (Some(plain.into()), 2),
            [b'b', ..] => (Some('\u{8}'), 2),
            [b'f', ..] => (Some('\u{C}'), 2),
            [b'n', ..] => (Some('\n'), 2),
            [b'r', ..] => (Some('\r'), 2),
            [b't', ..] => (Some('\t'), 2),
            [b'u', ..] => match (unicode_escape(rest).ok_or_else(unknown)?, lone_surrogates) {
                ((None, _), LoneSurrogates::Error) => return Err(BadEscape::LoneSurrogate(at..at + 6)),
                ((character, length), _) => (character.or(Some(char::REPLACEMENT_CHARACTER)), length),
            },
            [b'x', ..] => (char::from_u32(hex::<2>(&rest[1..]).ok_or_else(unknown)?), 4),
            [b'v', ..] => (Some('\u{B}'), 2),
            // These could be octal.
            [] | [b'1'..=b'9', ..] | [b'0', b'0'..=b'9', ..] => return Err(unknown()),
            [b'0', ..] => (Some('\0'), 2),
            [b'\r', b'\n', ..] => (None, 3),
            _ => {
                let next = body[at + 1..].chars().next().ok_or_else(unknown)?;
                let continues_line = matches!(next, '\n' | '\r' | '\u{2028}' | '\u{2029}');
                ((!continues_line).then_some(next), 1 + next.len_utf8())
            }
        };
        if let Some(character) = character {
            text.push(character);
        }
        at += length;
    }
}

/// The character of the `\u` escape, or pair of them, whose `u` begins `rest`, and its length.
#[inline]
fn unicode_escape(rest: &[u8]) -> Option<(Option<char>, usize)> {
    let first = hex::<4>(&rest[1..])?;
    if let (0xD800..=0xDBFF, [b'\\', b'u', digits @ ..]) = (first, &rest[5..])
        && let Some(second @ 0xDC00..=0xDFFF) = hex::<4>(digits)
    {
        return Some((char::from_u32(0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00)), 12));
    }
    Some((char::from_u32(first), 6))
}

#[inline]
fn hex<const N: usize>(bytes: &[u8]) -> Option<u32> {
    bytes.first_chunk::<N>()?.iter().try_fold(0, |value, &digit| Some(value << 4 | char::from(digit).to_digit(16)?))
}

/// Whether a string might hold the escape of a surrogate.
pub(crate) fn may_have_surrogates(token: &str) -> bool {
    let bytes = token.as_bytes();
    memchr::memchr_iter(b'\\', bytes).any(|at| matches!(bytes[at..], [_, b'u', b'd' | b'D', ..]))
}

/// The first escape that stands for a character which could not be there unescaped
/// (ECMAScript 5.1, section 7.6). A PEG cannot tell what four hex digits stand for.
pub(crate) fn misfit_in_identifier(token: &str) -> Option<Range<usize>> {
    let starts = [unicode::LETTER, unicode::LETTER_NUMBER, |c| matches!(c, '$' | '_')];
    let parts = [
        unicode::NONSPACING_MARK,
        unicode::SPACING_MARK,
        unicode::DECIMAL_NUMBER,
        unicode::CONNECTOR_PUNCTUATION,
        |c| matches!(c, '\u{200C}' | '\u{200D}'),
    ];
    token.match_indices("\\u").find_map(|(at, _)| {
        let character = char::from_u32(hex::<4>(&token.as_bytes()[at + 2..])?);
        let fits = |c: char| starts.iter().any(|has| has(c)) || (at > 0 && parts.iter().any(|has| has(c)));
        (!character.is_some_and(fits)).then_some(at..at + 6)
    })
}

/// A key as it should appear in the pointer of an error.
pub(crate) fn decode_lossy(token: &str) -> String {
    unescape(body(token).unwrap_or(token), LoneSurrogates::Replace).unwrap_or_else(|_| token.to_owned())
}
