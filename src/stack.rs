//! Keeps recursion safe whatever the thread's stack.

pub(crate) const DEFAULT_DEPTH: usize = 512;

/// The highest depth limit. Dropping nested `Vec`s is recursion that no library can guard,
/// and at this depth it still fits a 256 KiB stack in a debug build.
pub(crate) const DEPTH_CEILING: usize = 1024;

/// Runs one level of a recursion, on a new stack segment if the current one is nearly full.
#[inline(always)]
pub(crate) fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, level)
}

/// Drops something with room for arrays nested up to the ceiling inside it.
#[cfg(debug_assertions)]
pub(crate) fn drop_with_room<T>(nested: T) {
    stacker::maybe_grow(200 * DEPTH_CEILING, 2 << 20, || drop(nested));
}

/// Runs a recursion of this many levels that cannot be guarded level by level.
#[cfg(feature = "serde")]
#[inline]
pub(crate) fn with_room_for<T>(levels: usize, recursion: impl FnOnce() -> T) -> T {
    let room = levels * (16 << 10);
    stacker::maybe_grow(room, room + (1 << 20), recursion)
}
