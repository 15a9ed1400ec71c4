//! The search of a string that ends with a terminator, as a series of buffers.

/// The address of the first occurrence, or null, in a string whose length is found out only a little ahead of the search.
/// `prefix` gives its first so many bytes, or all if there are fewer, and is asked for ever more. `find` searches a buffer.
#[inline(always)]
pub(crate) fn find_in_steps<'a>(
    needle: &[u8],
    mut prefix: impl FnMut(usize) -> &'a [u8],
    find: impl Fn(&[u8], &[u8]) -> *const u8,
) -> *const u8 {
    /// Enough for most lines and names in one step.
    const FIRST_STEP: usize = 256;
    /// A step is read twice, so it should stay in the cache.
    const MAX_STEP: usize = 128 << 10;
    /// Each step may prepare the needle again, so it must be a multiple of its length to keep the time linear.
    const NEEDLES: usize = 16;

    let (mut start, mut known, mut step) = (0, 0, FIRST_STEP);
    loop {
        let limit = step.max(needle.len().saturating_mul(NEEDLES)).saturating_add(known);
        let text = prefix(limit);
        let address = find(&text[start..], needle);
        if !address.is_null() || text.len() < limit {
            return address;
        }
        (start, known, step) = (limit - needle.len() + 1, limit, MAX_STEP.min(2 * step));
    }
}
