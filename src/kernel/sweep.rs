//! Long scans that take many candidates at once.
//!
//! They have no branch on whether a block has candidates, since a misprediction costs as much as many blocks. A *sweep*
//! only notes which of its steps have any, and then those are revisited.
//!
//! A loop is quickest if it is compiled for its number of probes, and a probe too many does no harm. Forward searches
//! for exact bytes get the most such loops. Rarer searches share the loop for [`ANY`] number, to save code.

use core::mem::MaybeUninit;

use super::compare::Width;
use super::direction::{Block, Direction, Forward};
use super::isa::{Isa, vectorized};
use super::outline::rarely;
use super::probes::{FIRST_PROBES, Probes, Spelling};
use super::scan::{STEP, Scan};
use super::simd::{BLOCK, Simd};

/// In place of a number of probes: none stays in a register, so one small loop serves any number.
const ANY: usize = 0;

/// A text, and the probes for it.
pub(crate) struct Probing<'a> {
    pub needle: Spelling<'a>,
    pub probes: &'a Probes,
    pub text: &'a [u8],
}

impl Probing<'_> {
    #[inline(always)]
    fn scan<S: Simd, D: Direction, const FOLD: bool, const N: usize>(&self, simd: S) -> Scan<'_, S, D, FOLD, N> {
        let scan = Scan::new(simd, self.needle, self.probes, self.text);
        // A probe that ignores case takes two registers, so there is room for only four.
        if N == ANY || FOLD && N == 4 { scan.with_all() } else { scan }
    }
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

    /// For about `wanted` candidates, at least one. If they are `dense`, most steps are likely to have some, and there
    /// is no gain in first noting which.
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

/// Fills an empty `batch` with the next candidates from `start` until about `end`, which are an alignment and at most
/// their number. Returns the position up to which it has looked, which may lie beyond the last alignment.
///
/// Candidates have passed the probes in use, and as many of the [`FIRST_PROBES`] as the needle has bytes.
#[inline(always)]
pub(crate) fn gather<D: Direction, const FOLD: bool>(
    isa: Isa,
    probing: &Probing,
    start: usize,
    end: usize,
    batch: &mut Batch,
) -> usize {
    let (count, needle_len) = (probing.probes.len(), probing.needle.bytes.len());
    if probing.text.len() + 1 < needle_len + STEP {
        let [early, late] = few_candidates::<D>(isa, probing);
        let len = batch.put(0, early.from::<D>(start));
        batch.len = batch.put(len, late.from::<D>(start.max(BLOCK)));
        batch.visits = batch.len;
        return STEP;
    }
    let (steps, end) = if batch.dense {
        let count = end.saturating_sub(start).div_ceil(STEP).clamp(1, 64);
        (u64::MAX >> (64 - count), start + count * STEP)
    } else {
        // Where they are not dense, each candidate is a few steps further on.
        let limit = u64::MAX >> 1 >> 63u32.saturating_sub(3 * (batch.wanted - 1));
        match count {
            _ if D::BACKWARD && FOLD => sweep::<D, FOLD, ANY>(isa, probing, start, end, limit),
            ..=2 => sweep::<D, FOLD, 2>(isa, probing, start, end, limit),
            3 => sweep::<D, FOLD, 3>(isa, probing, start, end, limit),
            _ if count == 4 || FOLD => sweep::<D, FOLD, 4>(isa, probing, start, end, limit),
            5 | 6 => sweep::<D, FOLD, 6>(isa, probing, start, end, limit),
            _ if !D::BACKWARD => sweep::<D, FOLD, 8>(isa, probing, start, end, limit),
            _ => sweep::<D, FOLD, ANY>(isa, probing, start, end, limit),
        }
    };
    match count.max(needle_len.min(FIRST_PROBES)) {
        _ if steps == 0 => end,
        _ if D::BACKWARD => revisit::<D, FOLD, ANY>(isa, probing, start, steps, end, batch),
        ..=2 if !FOLD => revisit::<D, FOLD, 2>(isa, probing, start, steps, end, batch),
        count if count <= 4 || FOLD => revisit::<D, FOLD, 4>(isa, probing, start, steps, end, batch),
        _ => revisit::<D, FOLD, 8>(isa, probing, start, steps, end, batch),
    }
}

vectorized!(
    /// The candidates in a text with at most a step of alignments, as [`Scan::short`] gives them.
    pub(crate) fn few_candidates<S, D: Direction>(simd: S, probing: &Probing) -> [Block; 2] {
        probing.scan::<S, D, true, ANY>(simd).short().unwrap_or([Block { start: 0, mask: 0 }; 2])
    }
);

vectorized!(
    /// Notes the steps from `start` until about `end` that have candidates, but stops once the bits exceed `limit`.
    /// Returns those, and where the last step ends. Bit i is for the step that ends i steps before that.
    fn sweep<S, D: Direction, const FOLD: bool = true, const N: usize = ANY>(
        simd: S,
        probing: &Probing,
        start: usize,
        end: usize,
        limit: u64,
    ) -> (u64, usize) {
        let (scan, mut start) = (probing.scan::<S, D, FOLD, N>(simd), start);
        let last = scan.alignments().checked_sub(STEP).unwrap();
        // All steps but the first are aligned, and the last steps back.
        let (mut steps, mut next) = (0, start.wrapping_sub(scan.misalignment(start)));
        let whole_end = end.min(last);
        loop {
            start = start.min(last);
            loop {
                // SAFETY: `last` leaves a step.
                steps = 2 * steps + u64::from(unsafe { scan.step::<N>(start) }.1);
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
);

vectorized!(
    /// Fills `batch` from the first of the steps that a [`sweep`] has noted. Returns where those that are left begin.
    fn revisit<S, D: Direction, const FOLD: bool = true, const N: usize = ANY>(
        simd: S,
        probing: &Probing,
        start: usize,
        steps: u64,
        end: usize,
        batch: &mut Batch,
    ) -> usize {
        let scan = probing.scan::<S, D, FOLD, N>(simd);
        let (mut start, mut left, mut len, mut found) = (start, steps, 0, 0);
        while left != 0 && len < Batch::CAPACITY - 1 && found < batch.wanted {
            let back = left.ilog2() as usize;
            left ^= 1 << back;
            let mut blocks = scan.blocks(end.saturating_sub((back + 1) * STEP));
            // The first step may begin too early, and the last may overlap the one before.
            if blocks[0].start < start {
                rarely();
                blocks = [blocks[0].from::<D>(start), blocks[1].from::<D>(start)];
            }
            start = blocks[0].start + STEP;
            for block in blocks {
                (len, found) = (batch.put(len, block), found + block.mask.count_ones());
            }
        }
        (batch.len, batch.visits) = (len, if batch.dense { len } else { (steps ^ left).count_ones() as usize });
        start.max(end - (64 - left.leading_zeros() as usize) * STEP)
    }
);

/// Counts the candidates that are at least `gap` apart, leftmost first, from `start` until about `end`. `start` is an
/// alignment and an element boundary. The probes in use, or the [`FIRST_PROBES`], must cover the needle.
///
/// Returns the count, and where the next may be. It takes only whole blocks, unless `end` is after the last alignment
/// and the text has at least a block of them. Then it takes them all.
#[inline(always)]
pub(crate) fn tally<const FOLD: bool>(
    isa: Isa,
    probing: &Probing,
    start: usize,
    end: usize,
    gap: usize,
) -> (usize, usize) {
    match probing.needle.bytes.len() {
        1 if !FOLD => count::<FOLD, 1>(isa, probing, start, end, gap),
        ..=2 => count::<FOLD, 2>(isa, probing, start, end, gap),
        3 if !FOLD => count::<FOLD, 3>(isa, probing, start, end, gap),
        len if len <= 4 || FOLD => count::<FOLD, 4>(isa, probing, start, end, gap),
        5 | 6 => count::<FOLD, 6>(isa, probing, start, end, gap),
        _ => count::<FOLD, 8>(isa, probing, start, end, gap),
    }
}

vectorized!(
    fn count<S, const FOLD: bool = true, const N: usize = ANY>(
        simd: S,
        probing: &Probing,
        start: usize,
        end: usize,
        gap: usize,
    ) -> (usize, usize) {
        let scan = probing.scan::<S, Forward, FOLD, N>(simd);
        let back = scan.misalignment(start).min(start);
        let (mut start, mut count, mut taken) = (start - back, 0, (1 << back) - 1);
        let Some(last) = scan.alignments().checked_sub(BLOCK) else { return (0, start + back) };
        let end = if end < scan.alignments() { end.min(last + 1) } else { scan.alignments() };
        while start < end {
            let from = start.min(last);
            scan.look_ahead::<N>(from);
            // SAFETY: `last` leaves a block.
            let mask = simd.mask(unsafe { scan.test::<N, 1>(from)[0] }) >> (start - from) & scan.boundaries(0);
            count += spaced(mask, gap, &mut taken).count_ones() as usize;
            start += BLOCK;
            // Beside so few probes, making and spacing masks would be most of the work. So each lane keeps a count.
            let steps = (end.min(last + 1).saturating_sub(start) / STEP).min(usize::from(u8::MAX) / 2);
            if (N == 1 || N == 2) && gap == 1 && steps > 1 {
                let mut counts = simd.splat(0);
                for _ in 0..steps {
                    // SAFETY: there is room for so many steps.
                    let ([early, late], _) = unsafe { scan.step::<N>(start) };
                    (counts, start) = (simd.increment(simd.increment(counts, early), late), start + STEP);
                }
                // The needle is bytes, or one element of two.
                let boundaries = if probing.needle.width == Width::One { u64::MAX } else { 0x00ff_00ff_00ff_00ff };
                count += simd.sum(simd.and(counts, simd.load_words([boundaries; 4])));
            }
        }
        (count, start + taken.trailing_ones() as usize)
    }
);

/// The positions in a forward `mask` that are at least `gap` apart, leftmost first. `gap` is 1 to [`BLOCK`]. `taken`
/// has the first positions of this block, which are ruled out, and becomes those of the next.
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
