//! Scans bytes: the steps of compiled rules, which the walker and the writer use too.

use wide::u8x16;

use crate::grammar::class;

/// The byte at `at`, or past the end 0xFF, which UTF-8 never holds.
#[inline(always)]
pub(crate) fn peek(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(0xFF)
}

#[inline(always)]
pub(crate) fn literal<const N: usize>(bytes: &[u8], at: usize, literal: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(literal)
}

/// The end of the character at `at`, if it is in one of the ranges.
pub(crate) fn wide(text: &str, at: usize, ranges: &[(u32, u32)]) -> Option<usize> {
    let character = text.get(at..)?.chars().next()?;
    class::in_ranges(ranges, character).then(|| at + character.len_utf8())
}

/// The end of the run of bytes that are `inside` the inclusive ranges, or else outside them all.
#[inline(always)]
pub(crate) fn run<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N], inside: bool) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let (chunk, mut hits) = (u8x16::from_array(*chunk), u8x16::splat(0));
        for (low, high) in ranges {
            hits |= if low == high {
                chunk.simd_eq(u8x16::splat(low))
            } else {
                let above = chunk - u8x16::splat(low);
                above.min(u8x16::splat(high - low)).simd_eq(above)
            };
        }
        let stops = if inside { hits.to_bitmask() ^ 0xFFFF } else { hits.to_bitmask() };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    tail(bytes, at, &ranges, inside)
}

#[inline(never)]
fn tail(bytes: &[u8], at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    let belongs = |byte: &&u8| ranges.iter().any(|(low, high)| (low..=high).contains(byte)) == inside;
    at + bytes.iter().skip(at).take_while(belongs).count()
}
