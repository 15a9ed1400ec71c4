//! The search for all the occurrences in a buffer. Its length decides how much is worth setting up.

use super::full::search_buffer;
use super::skim::{glance, settle_pair, skim};
use super::verify::{Halt, gap};
use crate::kernel::{BLOCK, Block, FIRST_PROBES, Forward, Probing, STEP, Scan, Slots, tally, vectorized};
use crate::needle::Needle;
use crate::shared::cost::{MISPREDICTION, SETUP};
use crate::shared::hits::Hits;

/// After this many stops in a skim, setting up would have cost less.
const STOPS: usize = SETUP / MISPREDICTION;

/// Reports the occurrences in `text`, a whole number of elements, from left to right.
pub(crate) fn find_all(needle: &Needle, text: &[u8], overlap: bool, hits: &mut Hits) {
    let (len, isa, mut start) = (needle.bytes.len(), needle.symbols.isa, 0);
    if needle.is_short() && text.len() < len + STEP {
        let glance = if needle.symbols.fold { glance::<true> } else { glance::<false> };
        let _ = glance(needle, text, 0, overlap, hits);
        return;
    }
    // Up to this length, the probe that the full search would spare costs less than setting it up.
    if needle.plain && needle.is_short() && text.len() < needle.horizon.min(SETUP) {
        if len <= FIRST_PROBES && hits.only_counts() {
            let probing = Probing { needle: needle.plain_spelling(), probes: needle.probes::<Forward>(), text };
            return hits.add(tally::<false>(isa, &probing, 0, text.len(), gap(needle, overlap)).0);
        }
        match skim_buffer(isa, needle, text, overlap, hits) {
            Ok(next) if next + len <= text.len() => start = next,
            _ => return,
        }
    }
    match needle.symbols.fold {
        true => search_buffer::<Forward, true, true>(needle, text, start, overlap, None, hits),
        false => search_buffer::<Forward, false, true>(needle, text, start, overlap, None, hits),
    }
}

vectorized!(
    fn skim_buffer<S>(simd: S, needle: &Needle, text: &[u8], overlap: bool, hits: &mut Hits) -> Result<usize, Halt> {
        skim::<S, STOPS>(simd, needle, needle.probes::<Forward>(), text, 0..text.len(), overlap, hits)
    } else {
        Ok(0)
    }
);

/// The number of occurrences. The offsets of the first of them go to `offsets`, as many as fit.
#[inline(always)]
pub(crate) fn count(needle: &Needle, text: &[u8], overlap: bool, offsets: Slots<usize>) -> usize {
    if text.len() < needle.short_texts {
        count_in_line(needle.symbols.isa, needle, text, overlap, offsets)
    } else {
        count_in_any(needle, text, overlap, offsets)
    }
}

vectorized!(
    /// The quick form of [`count`], for exact bytes and at most a step of alignments. Most lines need no [`Hits`].
    fn count_in_line<S>(simd: S, needle: &Needle, text: &[u8], overlap: bool, offsets: Slots<usize>) -> usize {
        let scan = Scan::<S, Forward, false, 0>::new(simd, needle.plain_spelling(), needle.probes::<Forward>(), text);
        let Some([early, late]) = scan.short() else { return 0 };
        if needle.bytes.len() <= FIRST_PROBES && offsets.len() == 0 && gap(needle, overlap) == 1 {
            // Whether a line holds so short a needle cannot be predicted, so this has no branch on it.
            (early.mask.count_ones() + late.from::<Forward>(BLOCK).mask.count_ones()) as usize
        } else if early.mask | late.mask == 0 {
            0
        } else {
            count_among(needle, text, overlap, offsets, [early, late])
        }
    } else {
        count_in_any(needle, text, overlap, offsets)
    }
);

/// The rest of [`count_in_line`], given the candidates.
#[inline(never)]
fn count_among(needle: &Needle, text: &[u8], overlap: bool, offsets: Slots<usize>, blocks: [Block; 2]) -> usize {
    if !needle.is_short() {
        return count_in_any(needle, text, overlap, offsets);
    }
    let mut hits = Hits::all(offsets, needle.bytes.len());
    let _ = settle_pair::<false>(needle, text, 0, blocks, overlap, &mut hits);
    hits.count()
}

#[inline(never)]
fn count_in_any(needle: &Needle, text: &[u8], overlap: bool, offsets: Slots<usize>) -> usize {
    let mut hits = Hits::all(offsets, needle.symbols.width.elements(needle.bytes.len()));
    find_all(needle, text, overlap, &mut hits);
    hits.count()
}
