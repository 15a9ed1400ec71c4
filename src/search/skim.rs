//! The first few candidates in a chunk, taken one by one.
//!
//! Setting up the full search costs half as much as probing a packet, and most packets have no candidate or only a few.
//! So where they have been sparse the quick search's loop goes first, with the probes that the stream has learnt.

use super::prefilter::Prefilter;
use super::verify::{Halt, prefixes, report};
use crate::kernel::{BLOCK, Dispatch, FIRST_PROBES, Forward, PREFIX, STEP, Scan, Simd, Spelling, Width};
use crate::needle::Needle;
use crate::shared::cost::{REVISIT, SETUP};
use crate::shared::hits::Hits;

/// After this many stops, setting up would have cost less.
const PATIENCE: usize = 2 * SETUP / REVISIT;

/// Reports the occurrences from position `from` on, as far as that pays, which may be not at all. Returns the position
/// before which no further one starts.
#[inline(always)]
pub(super) fn skim<S: Simd + Dispatch>(
    simd: S,
    prefilter: &mut Prefilter,
    needle: &Needle,
    chunk: &[u8],
    from: usize,
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let end = chunk.len().saturating_sub(PREFIX).min(from + SETUP);
    if !(from + STEP < end && prefilter.is_calm() && needle.plain && needle.is_short()) {
        return Ok(from);
    }
    let spelling = Spelling { width: Width::One, ..needle.spelling::<Forward>() };
    let (mut start, mut patience) = (from, PATIENCE);
    while start < end && patience > 0 {
        patience -= 1;
        let scan = Scan::<S, Forward, false, FIRST_PROBES>::new(simd, spelling, &prefilter.probes, chunk);
        let mut blocks = [scan.seek::<2>(start, end, &mut patience)];
        if blocks[0].mask == 0 {
            start = blocks[0].start.min(scan.alignments());
            break;
        }
        if needle.bytes.len() > FIRST_PROBES {
            prefixes::<Forward, false>(simd, needle, chunk, &mut blocks, overlap);
        }
        start = report::<Forward>(needle, &blocks, overlap, hits)?.max(scan.alignments().min(blocks[0].start + BLOCK));
    }
    prefilter.record(start - from, 0);
    Ok(start)
}
