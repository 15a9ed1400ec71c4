//! Long scans that take many candidates at once.
//!
//! They have no branch on whether a block has candidates, since a misprediction costs as much as many blocks. A *sweep*
//! only notes which of its steps have any, and then those are revisited.

use core::mem::MaybeUninit;

use super::direction::{BLOCK, Block, Direction, Forward};
use super::isa::vectorized;
use super::probes::{FIRST_PROBES, Probes, Spelling};
use super::scan::{STEP, Scan};
use super::simd::Simd;

/// A text, and the probes for it.
pub(crate) struct Probing<'a> {
    pub needle: Spelling<'a>,
    pub probes: &'a Probes,
    pub text: &'a [u8],
}

/// Evaluates `$body` with `$scan` bound to a scan by the probes in use, and perhaps one more. Where speed is worth the
/// size, they are all in registers.
macro_rules! with_scan {
    ($simd:ident, $direction:ty, $probing:ident, |$scan:ident| $body:expr) => {
        match $probing.probes.len() {
            _ if !S::FASTEST => with_scan!(@ with_all 2, $simd, $direction, $probing, $scan, $body),
            ..=2 => with_scan!(@ new 2, $simd, $direction, $probing, $scan, $body),
            3 => with_scan!(@ new 3, $simd, $direction, $probing, $scan, $body),
            4 => with_scan!(@ new 4, $simd, $direction, $probing, $scan, $body),
            5 | 6 => with_scan!(@ new 6, $simd, $direction, $probing, $scan, $body),
            _ => with_scan!(@ new 8, $simd, $direction, $probing, $scan, $body),
        }
    };
    (@ $new:ident $count:literal, $simd:ident, $direction:ty, $probing:ident, $scan:ident, $body:expr) => {{
        let $scan = &Scan::<S, $direction, FOLD, $count>::$new($simd, $probing.needle, $probing.probes, $probing.text).unwrap();
        $body
    }};
}

/// The steps of a sweep that have candidates.
#[derive(Clone, Copy)]
pub(crate) struct Noted {
    /// Bit i is for the step that ends i steps before `end`.
    pub steps: u64,
    /// The position up to which the sweep has looked. It may lie beyond the last alignment.
    pub end: usize,
}

vectorized!(
    /// The first sweep that notes anything, from `start` until about `end`, which are alignments or their number. It
    /// goes on for at most `further` steps after the first that it notes, or as many as a word has bits.
    pub(crate) fn sweep<D: Direction; const FOLD: bool = true>(
        probing: &Probing, start: usize, end: usize, further: usize
    ) -> Noted = sweep_on
);

#[inline(always)]
fn sweep_on<S: Simd, D: Direction, const FOLD: bool>(
    simd: S,
    probing: &Probing,
    start: usize,
    end: usize,
    further: usize,
) -> Noted {
    if probing.text.len() + 1 < probing.needle.bytes.len() + STEP {
        return Noted { steps: 1, end: start + STEP };
    }
    let limit = (1 << further.min(63)) - 1;
    with_scan!(simd, D, probing, |scan| note(scan, start, end, limit))
}

/// Stops once the bits exceed `limit`.
#[inline(always)]
fn note<S: Simd, D: Direction, const FOLD: bool, const N: usize>(
    scan: &Scan<S, D, FOLD, N>,
    mut start: usize,
    end: usize,
    limit: u64,
) -> Noted {
    let last = scan.alignments().checked_sub(STEP).unwrap();
    // All steps but the first are aligned, and the last steps back.
    let (mut steps, mut next) = (0, start.wrapping_sub(scan.misalignment(start)));
    loop {
        // SAFETY: `last` leaves a step.
        steps = 2 * steps + u64::from(scan.any(unsafe { scan.step(start.min(last)) }));
        next = next.wrapping_add(STEP);
        start = next;
        if start >= end || steps > limit {
            return Noted { steps, end: start };
        }
    }
}

/// Blocks with candidates, in order.
pub(crate) struct Batch {
    blocks: [MaybeUninit<Block>; Self::CAPACITY],
}

impl Batch {
    /// It must fit on a small stack.
    const CAPACITY: usize = 32;

    #[inline(always)]
    pub fn new() -> Self {
        Self { blocks: [const { MaybeUninit::uninit() }; Self::CAPACITY] }
    }

    /// Takes the first steps of `noted`, and returns their candidates from `start` on, which is an element boundary.
    #[inline(always)]
    pub fn revisit<S: Simd, D: Direction, const FOLD: bool>(
        &mut self,
        scan: &Scan<S, D, FOLD, FIRST_PROBES>,
        noted: &mut Noted,
        start: usize,
    ) -> &[Block] {
        let mut len = 0;
        while noted.steps != 0 && len < Self::CAPACITY - 1 {
            let back = noted.steps.ilog2() as usize;
            noted.steps ^= 1 << back;
            let end = noted.end - back * STEP;
            for block in scan.blocks(start.max(end.saturating_sub(STEP)), end) {
                self.blocks[len % Self::CAPACITY].write(block);
                len += usize::from(block.mask != 0);
            }
        }
        // SAFETY: that many have been written.
        unsafe { core::slice::from_raw_parts(self.blocks.as_ptr().cast(), len) }
    }
}

vectorized!(
    /// Counts the candidates that are at least `gap` apart, leftmost first, in the whole blocks from `start` until about
    /// `end`. `start` is an alignment and an element boundary. Returns the count, and where the next may be.
    pub(crate) fn tally<; const FOLD: bool = true>(
        probing: &Probing, start: usize, end: usize, gap: usize
    ) -> (usize, usize) = tally_on
);

#[inline(always)]
fn tally_on<S: Simd, const FOLD: bool>(
    simd: S,
    probing: &Probing,
    start: usize,
    end: usize,
    gap: usize,
) -> (usize, usize) {
    if S::COMPACT { (0, start) } else { with_scan!(simd, Forward, probing, |scan| count(scan, start, end, gap)) }
}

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
        count += spaced(unsafe { scan.whole_block(start) } & scan.boundaries, gap, &mut taken).count_ones() as usize;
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
