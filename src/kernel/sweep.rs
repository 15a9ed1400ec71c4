//! Long scans that take many candidates at once.
//!
//! They have no branch on whether a block has candidates, since a misprediction costs as much as many blocks. A *sweep*
//! only notes which of its steps have any, and then those are revisited.

use core::mem::MaybeUninit;

use super::direction::{BLOCK, Block, Direction, Forward};
use super::isa::vectorized;
use super::probes::{FIRST_PROBES, MAX_PROBES, Probes, Spelling};
use super::scan::{STEP, Scan};
use super::simd::Simd;
use crate::outline::rarely;

/// A text, and the probes for it.
pub(crate) struct Probing<'a> {
    pub needle: Spelling<'a>,
    pub probes: &'a Probes,
    pub text: &'a [u8],
}

/// Evaluates `$body` with `$scan` bound to a scan by the probes in use, and at least the first `$least`. Each count has a
/// loop of its own, with all its probes in registers, where that is worth the size.
macro_rules! with_scan {
    ($simd:ident, $direction:ty, $probing:ident, $least:expr, [$($count:literal),*], |$scan:ident| $body:expr) => {{
        let &Probing { needle, probes, text } = $probing;
        match probes.len().clamp($least, MAX_PROBES) {
            used if S::COMPACT => {
                let $scan = &Scan::<S, $direction, FOLD, 0>::with($simd, needle, probes, used, text).unwrap();
                $body
            }
            used if !S::FASTEST || FOLD && <$direction>::BACKWARD => {
                let $scan = &Scan::<S, $direction, FOLD, 2>::with($simd, needle, probes, used, text).unwrap();
                $body
            }
            $(used if used <= $count && !(FOLD && $count >= FIRST_PROBES) => {
                let $scan = &Scan::<S, $direction, FOLD, $count>::new($simd, needle, probes, text).unwrap();
                $body
            })*
            used => {
                let $scan = &Scan::<S, $direction, FOLD, FIRST_PROBES>::with($simd, needle, probes, used, text).unwrap();
                $body
            }
        }
    }};
}

/// Blocks of candidates, in order. No position is in two.
pub(crate) struct Batch {
    blocks: [MaybeUninit<Block>; Self::CAPACITY],
    /// Invariant: so many blocks have been written.
    len: usize,
    /// How many steps had candidates by the probes in use, as far as is known.
    pub visits: usize,
    wanted: u32,
    dense: bool,
}

impl Batch {
    /// It must fit on a small stack.
    const CAPACITY: usize = 16;

    /// For about `wanted` candidates, at least one. If they are `dense`, most steps are likely to have some, and there is
    /// no gain in first noting which.
    #[inline(always)]
    pub fn new(wanted: usize, dense: bool) -> Self {
        let wanted = wanted.min(Self::CAPACITY * BLOCK) as u32;
        Self { blocks: [const { MaybeUninit::uninit() }; Self::CAPACITY], len: 0, visits: 0, wanted, dense }
    }

    #[inline(always)]
    pub fn blocks(&mut self) -> &mut [Block] {
        // SAFETY: the invariant.
        unsafe { core::slice::from_raw_parts_mut(self.blocks.as_mut_ptr().cast(), self.len) }
    }

    /// Keeps `block` as the one at `index`, if it has candidates. Returns the next index.
    #[inline(always)]
    fn put(&mut self, index: usize, block: Block) -> usize {
        self.blocks[index].write(block);
        index + usize::from(block.mask != 0)
    }
}

vectorized!(
    /// Fills an empty `batch` with the next candidates from `start` until about `end`, which are an alignment and at most their
    /// number. Returns the position up to which it has looked, which may lie beyond the last alignment.
    ///
    /// Candidates have passed the probes in use, and as many of the [`FIRST_PROBES`] as the needle has bytes.
    pub(crate) fn gather<S, D: Direction, const FOLD: bool>(
        simd: S,
        probing: &Probing,
        start: usize,
        end: usize,
        batch: &mut Batch,
    ) -> usize {
        let Batch { wanted, dense, .. } = *batch;
        if probing.text.len() + 1 < probing.needle.bytes.len() + STEP {
            return gather_few::<D>(simd, probing, start, batch);
        }
        let (steps, end) = if dense || S::COMPACT {
            let count = end.saturating_sub(start).div_ceil(STEP).clamp(1, 64);
            (u64::MAX >> (64 - count), start + count * STEP)
        } else {
            // Where they are not dense, each candidate is a few steps further on.
            let limit = u64::MAX >> 1 >> 63u32.saturating_sub(3 * (wanted - 1));
            with_scan!(simd, D, probing, 0, [2, 3, 4, 6, 8], |scan| sweep(scan, start, end, limit))
        };
        if steps == 0 {
            return end;
        }
        revisit::<D, FOLD>(simd, probing, start, steps, end, batch)
    }
);

/// Notes the steps from `start` until about `end` that have candidates, but stops once the bits exceed `limit`.
/// Returns those, and where the last step ends. Bit i is for the step that ends i steps before that.
#[inline(always)]
fn sweep<S: Simd, D: Direction, const FOLD: bool, const N: usize>(
    scan: &Scan<S, D, FOLD, N>,
    mut start: usize,
    end: usize,
    limit: u64,
) -> (u64, usize) {
    let last = scan.alignments().checked_sub(STEP).unwrap();
    // All steps but the first are aligned, and the last steps back.
    let (mut steps, mut next) = (0, start.wrapping_sub(scan.misalignment(start)));
    let whole_end = end.min(last);
    loop {
        start = start.min(last);
        loop {
            // SAFETY: `last` leaves a step.
            steps = 2 * steps + u64::from(scan.any(unsafe { scan.step(start) }));
            next = next.wrapping_add(STEP);
            start = next;
            if steps > limit || start >= whole_end {
                break;
            }
        }
        if steps > limit || start >= end {
            return (steps, start);
        }
    }
}

vectorized!(
    /// Fills `batch` from the first of the steps that a [`sweep`] has noted. Returns where those that are left begin.
    fn revisit<S, D: Direction, const FOLD: bool = true>(
        simd: S,
        probing: &Probing,
        start: usize,
        steps: u64,
        end: usize,
        batch: &mut Batch,
    ) -> usize {
        let (least, mut start) = (probing.needle.bytes.len().min(FIRST_PROBES), start);
        let left = with_scan!(simd, D, probing, least, [2, 4], |scan| collect(scan, &mut start, steps, end, batch));
        batch.visits = if batch.dense { batch.len } else { (steps ^ left).count_ones() as usize };
        start.max(end - (64 - left.leading_zeros() as usize) * STEP)
    }
);

/// Returns the steps that are left, and moves `start` past the others.
#[inline(always)]
fn collect<S: Simd, D: Direction, const FOLD: bool, const N: usize>(
    scan: &Scan<S, D, FOLD, N>,
    start: &mut usize,
    mut steps: u64,
    end: usize,
    batch: &mut Batch,
) -> u64 {
    let (mut len, mut found) = (0, 0);
    while steps != 0 && len < Batch::CAPACITY - 1 && found < batch.wanted as usize {
        let back = steps.ilog2() as usize;
        steps ^= 1 << back;
        let mut blocks = scan.blocks(end.saturating_sub((back + 1) * STEP));
        // The first step may begin too early, and the last may overlap the one before.
        if blocks[0].start < *start {
            rarely();
            blocks = [blocks[0].from::<D>(*start), blocks[1].from::<D>(*start)];
        }
        *start = blocks[0].start + STEP;
        for block in blocks {
            (len, found) = (batch.put(len, block), found + block.mask.count_ones() as usize);
        }
    }
    batch.len = len;
    steps
}

vectorized!(
    /// [`gather`] in a text with less than a step of alignments.
    fn gather_few<S, D: Direction>(simd: S, probing: &Probing, start: usize, batch: &mut Batch) -> usize {
        let &Probing { needle, probes, text } = probing;
        let Some(scan) = Scan::<S, D, true, 0>::new(simd, needle, probes, text) else { return STEP };
        if let Some([first, second]) = scan.short(probes, probes.len().max(FIRST_PROBES)) {
            let len = batch.put(0, first.from::<D>(start));
            batch.len = batch.put(len, second.from::<D>(start.max(BLOCK)));
            batch.visits = batch.len;
        }
        STEP
    }
);

vectorized!(
    /// Counts the candidates that are at least `gap` apart, leftmost first, in the whole blocks from `start` until about
    /// `end`. `start` is an alignment and an element boundary. Returns the count, and where the next may be.
    pub(crate) fn tally<S, const FOLD: bool = true>(
        simd: S,
        probing: &Probing,
        start: usize,
        end: usize,
        gap: usize,
    ) -> (usize, usize) {
        if S::COMPACT {
            (0, start)
        } else {
            with_scan!(simd, Forward, probing, 0, [2, 3, 4, 6, 8], |scan| count(scan, start, end, gap))
        }
    }
);

#[inline(always)]
fn count<S: Simd, const FOLD: bool, const N: usize>(
    scan: &Scan<S, Forward, FOLD, N>,
    mut start: usize,
    end: usize,
    gap: usize,
) -> (usize, usize) {
    let back = scan.misalignment(start).min(start);
    let (mut count, mut taken) = (0, (1 << back) - 1);
    start -= back;
    while start < end.min((scan.alignments() + 1).saturating_sub(BLOCK)) {
        // SAFETY: there is room for a block.
        let mask = unsafe { scan.whole_block(start) } & scan.boundaries;
        // Beside so few probes, spacing is much of the work.
        let kept = if N == 2 && gap == 1 { mask & !core::mem::take(&mut taken) } else { spaced(mask, gap, &mut taken) };
        count += kept.count_ones() as usize;
        start += BLOCK;
    }
    (count, start + taken.trailing_ones() as usize)
}

/// The positions in a forward `mask` that are at least `gap` apart, leftmost first. `gap` is 1 to [`BLOCK`]. `taken` has
/// the first positions of this block, which are ruled out, and becomes those of the next.
#[inline(always)]
pub(crate) fn spaced(mut mask: u64, gap: usize, taken: &mut u64) -> u64 {
    // Multiplying a mask by this gives the positions that its bits cover, exactly up to the first clash.
    let cover = u128::from(u64::MAX >> (BLOCK - gap) & !1);
    let mut covered = u128::from(mask) * cover;
    if mask & (covered as u64 | *taken) != 0 {
        let (mut rest, beyond) = (mask & !*taken, u64::MAX << (gap - 1) << 1);
        mask = 0;
        while rest != 0 {
            mask |= rest & rest.wrapping_neg();
            rest &= beyond << rest.trailing_zeros();
        }
        covered = u128::from(mask) * cover;
    }
    *taken = (covered >> BLOCK) as u64;
    mask
}
