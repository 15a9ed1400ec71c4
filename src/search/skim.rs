//! The occurrences of a short needle in a line or a packet, with nothing set up.
//!
//! Setting up the full search costs several times as much as probing a line, and half as much as probing a packet. Most
//! of those have no candidate or only a few. So the quick search's loops go first, with the [`FIRST_PROBES`]. They
//! [`glance`] at a whole line at once, and [`skim`] a longer text from one block of candidates to the next.

use core::ops::Range;

use super::verify::{Halt, prefixes, report};
use crate::kernel::{BLOCK, Block, Dispatch, FIRST_PROBES, Forward, Probes, Probing, Scan, Simd, few_candidates};
use crate::needle::Needle;
use crate::shared::hits::Hits;

/// Reports the occurrences from position `start` on, an element boundary with at most a step of alignments after it.
/// Returns the position before which no further one starts.
#[inline(always)]
pub(super) fn glance<const FOLD: bool>(
    needle: &Needle,
    text: &[u8],
    start: usize,
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let probing =
        Probing { needle: needle.spelling::<Forward>(), probes: needle.probes::<Forward>(), text: &text[start..] };
    let next = match few_candidates::<Forward>(needle.symbols.isa, &probing) {
        [Block { mask: 0, .. }, Block { mask: 0, .. }] => 0,
        blocks => settle_pair::<FOLD>(needle, text, start, blocks, overlap, hits)?,
    };
    Ok(next.max((text.len() + 1).saturating_sub(needle.bytes.len())))
}

/// Reports the occurrences of a plain needle that start in `range`, or gives up after so many `STOPS` at candidates.
/// The text has at least a block of alignments. Returns the position before which no further one starts.
#[inline(always)]
pub(super) fn skim<S: Simd + Dispatch, const STOPS: usize>(
    simd: S,
    needle: &Needle,
    probes: &Probes,
    text: &[u8],
    range: Range<usize>,
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let (Range { mut start, end }, mut patience) = (range, STOPS);
    while start < end && patience > 0 {
        patience -= 1;
        let scan = Scan::<S, Forward, false, FIRST_PROBES>::new(simd, needle.plain_spelling(), probes, text);
        let block = scan.seek::<2>(start, end, &mut patience);
        if block.mask == 0 {
            return Ok(block.start.min(scan.alignments()).max(start));
        }
        let next = settle::<false>(simd, needle, text, &mut [block], overlap, hits)?;
        start = next.max(scan.alignments().min(block.start + BLOCK));
    }
    Ok(start)
}

/// [`settle`] for the two blocks that [`Scan::short`] gives for the text from position `start` on. They may overlap.
#[inline(always)]
pub(super) fn settle_pair<const FOLD: bool>(
    needle: &Needle,
    text: &[u8],
    start: usize,
    [early, late]: [Block; 2],
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let mut blocks = [early, late.from::<Forward>(BLOCK)].map(|block| Block { start: start + block.start, ..block });
    settle::<FOLD>(needle.symbols.isa, needle, text, &mut blocks, overlap, hits)
}

/// [Reports](report) the occurrences among candidates that have passed the [`FIRST_PROBES`].
#[inline(always)]
fn settle<const FOLD: bool>(
    isa: impl Dispatch,
    needle: &Needle,
    text: &[u8],
    blocks: &mut [Block],
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    if needle.bytes.len() > FIRST_PROBES {
        prefixes::<Forward, FOLD>(isa, needle, text, blocks, overlap);
    }
    report::<Forward>(needle, blocks, overlap, hits)
}
