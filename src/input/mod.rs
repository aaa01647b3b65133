//! From bytes to text.

pub(crate) mod decoder;
mod encoding;
pub(crate) mod source;
