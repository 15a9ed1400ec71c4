//! A copy that needs no call if it is short.

/// Whether the processor moves 16 bytes at once, at any alignment.
const HAS_VECTORS: bool = cfg!(any(has_sse2, has_neon, has_simd128));

/// As `memcpy`. Up to 64 bytes are moved as pieces of one size that may overlap. Words and lines have lengths that
/// cannot be predicted, so there are only three sizes, where `memcpy` has a branch for each power of two.
///
/// # Safety
/// `len` bytes are readable at `from` and writable at `to`, and do not overlap.
#[inline(always)]
pub(super) unsafe fn copy(from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: the caller vouches for `len` bytes, and each piece lies among those.
    unsafe {
        let piece = |start: usize, size: usize| to.add(start).copy_from_nonoverlapping(from.add(start), size);
        let four = |size: usize| {
            let inner = if len >= 2 * size { size } else { 0 };
            [0, inner, len - size - inner, len - size].into_iter().for_each(|start| piece(start, size));
        };
        if !HAS_VECTORS || len > 64 {
            piece(0, len);
        } else if len > 16 {
            four(16);
        } else if len >= 4 {
            four(4);
        } else if len > 0 {
            [0, len / 2, len - 1].into_iter().for_each(|start| piece(start, 1));
        }
    }
}
