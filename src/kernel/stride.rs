//! A walk over a text in steps that leave most of it unread.

use super::direction::Direction;
use super::simd::prefetch;

/// Tries the `SIZE` bytes at position `start`, and then at positions at most `stride` apart. Returns the first that
/// `passes` refuses, or at which the text has too few.
#[inline(always)]
pub(crate) fn stride_while<D: Direction, const SIZE: usize>(
    text: &[u8],
    start: usize,
    stride: usize,
    passes: impl Fn(&[u8; SIZE]) -> bool,
) -> usize {
    /// How many strides ahead to ask for the text. The processor does not foresee steps this long.
    const PREFETCH: usize = 16;

    let Some(mut room) = text.len().checked_sub(SIZE).and_then(|last| last.checked_sub(start)) else { return start };
    let mut at = text.as_ptr().wrapping_add(D::offset(text.len(), start, SIZE));
    // A long stride can afford to be a little shorter, so that no window lies in two cache lines.
    let spare = if stride >= 8 * SIZE { SIZE.next_power_of_two() - 1 } else { 0 };
    let stride = stride & !spare;
    // Windows that lie a multiple of many lines apart would share a few sets of the cache.
    let stride = if stride % 512 == 0 { stride - 64 } else { stride };
    let mut step = stride - (if D::BACKWARD { at.addr().wrapping_neg() } else { at.addr() } & spare);
    let later = |at: *const u8, bytes: usize| if D::BACKWARD { at.wrapping_sub(bytes) } else { at.wrapping_add(bytes) };
    // SAFETY: `at` leads to `SIZE` bytes of the text, which has `room` more after them.
    while passes(unsafe { &*at.cast() }) {
        if step > room {
            return text.len() - SIZE - room + step;
        }
        (at, room, step) = (later(at, step), room - step, stride);
        prefetch(later(at, PREFETCH * stride));
    }
    text.len() - SIZE - room
}
