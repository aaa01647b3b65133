//! Recognises the grammars that the test suite and the fuzzers have been run on.
//!
//! The library takes short cuts on these that it cannot take on an edited grammar. Results are
//! the same either way. Before adding a fingerprint, make sure that in that grammar:
//!
//! - the walker can decode every token, apart from `\u` escapes and very long hex numbers;
//! - objects hold a key and a value in turn, and no pair is outside the vocabulary;
//! - an array or object is known by its first character, matches whatever follows it, and
//!   goes on in the same way after each of its commas.

const VETTED: [u64; 5] =
    [0x48a3_44f2_e094_bd4e, 0xf72c_284e_66c1_a29a, 0x3df4_2cdd_f003_271b, 0x62a0_c6ab_5239_c139, 0xc770_8eb8_9917_016b];

pub fn is_vetted(grammar: &str) -> bool {
    VETTED.contains(&fingerprint(grammar))
}

/// FNV-1a, since the standard library's hash may change between Rust releases.
pub fn fingerprint(grammar: &str) -> u64 {
    grammar.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}
