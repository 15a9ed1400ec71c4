//! The one source of candidates: the alignments at which a text agrees with some bytes of a needle.
//!
//! An *alignment* is a position in the text at which the needle fits, and one vector tests a *block* of 64. Nothing
//! outside the text is read: the last block steps back to overlap the one before, and a text with less than a block of
//! alignments is read as a [`Part`].

use core::marker::PhantomData;

use super::direction::{Block, Direction};
use super::part::{Part, may_leave_page};
use super::probes::{ByteTest, FIRST_PROBES, MAX_PROBES, PREFIX, Probes, Spelling, each_probe};
use super::simd::{BLOCK, Simd, prefetch};

/// A long scan takes two blocks a *step*.
pub(crate) const STEP: usize = 2 * BLOCK;
/// How far ahead a long scan asks for the text. The processor's own prefetching stops at every page.
const PREFETCH: usize = 1024;

/// One byte of the needle, and the text advanced so that an alignment's offset leads to the byte opposite.
#[derive(Clone, Copy)]
struct Probe<S: Simd, const FOLD: bool> {
    text: *const u8,
    test: ByteTest<S, FOLD>,
}

impl<S: Simd, const FOLD: bool> Probe<S, FOLD> {
    /// # Safety
    /// `position` lies inside the needle.
    #[inline(always)]
    unsafe fn new<D: Direction>(simd: S, needle: Spelling, text: &[u8], position: usize) -> Self {
        let offset = D::offset(needle.bytes.len(), position, 1);
        // SAFETY: the caller vouches for it.
        let byte = unsafe { *needle.bytes.get_unchecked(offset) };
        Self { text: text.as_ptr().wrapping_add(offset), test: needle.test(simd, position, byte) }
    }
}

/// A needle over a text, with its first `N` probes ready in registers.
///
/// Invariant: the needle fits in the text at `alignments` places, and every probe lies inside the needle. So a probe's
/// text has a byte for each alignment.
pub(crate) struct Scan<'a, S: Simd, D, const FOLD: bool, const N: usize> {
    simd: S,
    needle: Spelling<'a>,
    text: &'a [u8],
    alignments: usize,
    probes: &'a Probes,
    /// The compiler drops all but the first `N`.
    ready: [Probe<S, FOLD>; MAX_PROBES],
    /// The positions of further probes, which are read from memory for each block. That is slower.
    more: &'a [u16],
    direction: PhantomData<D>,
}

impl<'a, S: Simd, D: Direction, const FOLD: bool, const N: usize> Scan<'a, S, D, FOLD, N> {
    /// A scan by the first `N` of `probes`, in use or not.
    #[inline(always)]
    pub fn new(simd: S, needle: Spelling<'a>, probes: &'a Probes, text: &'a [u8]) -> Self {
        assert!(probes.reach() <= needle.bytes.len());
        let alignments = (text.len() + 1).saturating_sub(needle.bytes.len());
        let position = |index: usize| if index < N { probes.positions()[index].into() } else { 0 };
        // SAFETY: no position is beyond the probes' reach.
        let ready = unsafe { each_probe!(index => Probe::new::<D>(simd, needle, text, position(index))) };
        Self { simd, needle, text, alignments, probes, ready, more: &[], direction: PhantomData }
    }

    /// The same scan by all the probes in use, and at least the [`FIRST_PROBES`].
    #[inline(always)]
    pub(super) fn with_all(self) -> Self {
        Self { more: &self.probes.positions()[N..self.probes.len().clamp(FIRST_PROBES.max(N), MAX_PROBES)], ..self }
    }

    #[inline(always)]
    pub fn alignments(&self) -> usize {
        self.alignments
    }

    /// The positions in the block at `start` that begin an element. Only those can be candidates.
    #[inline(always)]
    pub fn boundaries(&self, start: usize) -> u64 {
        D::boundaries(self.needle.width.boundaries(), start)
    }

    /// Keeps the alignments in `blocks` that pass `probe` too. Each block is a `part`, and begins `gap` after the last.
    ///
    /// # Safety
    /// There are that many alignments from `start` on, and the probe is this scan's.
    #[inline(always)]
    unsafe fn narrow(&self, blocks: &mut [S::Truths], probe: &Probe<S, FOLD>, start: usize, gap: usize, part: Part) {
        for (index, passed) in blocks.iter_mut().enumerate() {
            let address = probe.text.wrapping_add(D::offset(self.alignments, start + index * gap, part.len));
            // SAFETY: the probe's text has a byte for each alignment.
            *passed = self.simd.both(*passed, probe.test.passes(self.simd, unsafe { part.load(self.simd, address) }));
        }
    }

    /// Which alignments in the `K` blocks from `start` on pass the first `COUNT` probes in registers, and any further ones.
    ///
    /// # Safety
    /// There are that many alignments.
    #[inline(always)]
    pub(super) unsafe fn test<const COUNT: usize, const K: usize>(&self, start: usize) -> [S::Truths; K] {
        let mut blocks = [self.simd.all_true(); K];
        // SAFETY: the caller vouches for the alignments, and the invariant for the probes.
        unsafe {
            each_probe!(index => if index < COUNT.min(N) {
                self.narrow(&mut blocks, &self.ready[index], start, BLOCK, Part::WHOLE);
            });
            for &position in self.more {
                let probe = Probe::new::<D>(self.simd, self.needle, self.text, position.into());
                self.narrow(&mut blocks, &probe, start, BLOCK, Part::WHOLE);
            }
        }
        blocks
    }

    /// Where the first probe reads for position `start`.
    #[inline(always)]
    fn address(&self, start: usize) -> *const u8 {
        self.ready[0].text.wrapping_add(D::offset(self.alignments, start, 0))
    }

    /// Asks for the text well ahead of the block at `start`. With more probes it arrives in time unasked.
    #[inline(always)]
    pub(super) fn look_ahead<const COUNT: usize>(&self, start: usize) {
        if N > 0 && COUNT < FIRST_PROBES {
            let here = self.address(start);
            prefetch(if D::BACKWARD { here.wrapping_sub(PREFETCH) } else { here.wrapping_add(PREFETCH) });
        }
    }

    /// [`Self::test`] for the two blocks of a step, and whether any alignment passes.
    ///
    /// # Safety
    /// There is a step of alignments from `start` on.
    #[inline(always)]
    pub(super) unsafe fn step<const COUNT: usize>(&self, start: usize) -> ([S::Truths; 2], bool) {
        self.look_ahead::<COUNT>(start);
        self.look_ahead::<COUNT>(start + BLOCK);
        // SAFETY: the caller vouches for it.
        let [early, late] = unsafe { self.test::<COUNT, 2>(start) };
        ([early, late], self.simd.any(self.simd.either(early, late)))
    }

    /// The candidates in the step at `start`, or in the last step if there is no room. There must be at least one.
    #[inline(always)]
    pub(super) fn blocks(&self, start: usize) -> [Block; 2] {
        let start = start.min(self.alignments.checked_sub(STEP).unwrap());
        // SAFETY: that leaves a step.
        let ([early, late], _) = unsafe { self.step::<N>(start) };
        let (early, late, boundaries) = (self.simd.mask(early), self.simd.mask(late), self.boundaries(start));
        [Block { start, mask: early & boundaries }, Block { start: start + BLOCK, mask: late & boundaries }]
    }

    /// By how many whole elements to lower `start` so that the first probe's loads are aligned. A load that spans two
    /// cache lines costs double.
    #[inline(always)]
    pub(super) fn misalignment(&self, start: usize) -> usize {
        let address = self.address(start).addr();
        self.needle.width.round_down((if D::BACKWARD { address.wrapping_neg() } else { address }) % S::REGISTER)
    }

    /// Whether [`Self::short`] needs just one masked load for each probe, where there are such loads.
    #[inline(always)]
    pub fn fits_one_mask(&self) -> bool {
        self.alignments < BLOCK && !self.is_near_page_end()
    }

    #[inline(always)]
    fn is_near_page_end(&self) -> bool {
        may_leave_page(self.text.as_ptr(), self.needle.bytes.len() + BLOCK)
    }

    /// The candidates among at most a step of alignments, as two blocks that may overlap, or perhaps None if there are
    /// none. No probe may be in registers. It tests the [`FIRST_PROBES`], unless the scan has [all](Self::with_all).
    #[inline(always)]
    pub fn short(&self) -> Option<[Block; 2]> {
        let positions = if self.more.is_empty() { &self.probes.positions()[..FIRST_PROBES] } else { self.more };
        let (simd, len) = (self.simd, self.alignments.min(BLOCK));
        Part::with::<S, _>(
            len,
            self.is_near_page_end(),
            None,
            #[inline(always)]
            |part| {
                let (start, two, mut blocks) = (self.alignments - len, part.may_be_whole(), [simd.all_true(); 2]);
                for &position in positions {
                    let blocks = &mut blocks[..1 + usize::from(two)];
                    // SAFETY: no position is beyond the probes' reach, and both parts lie among the alignments.
                    unsafe {
                        self.narrow(
                            blocks,
                            &Probe::new::<D>(simd, self.needle, self.text, position.into()),
                            0,
                            start,
                            part,
                        )
                    };
                }
                let [early, late] = blocks;
                // Putting pieces in order takes long enough to be worth a branch.
                let used = part.lanes::<S>();
                let any = if two { simd.any(simd.either(early, late)) } else { simd.mask(early) & used != 0 };
                if !S::MASKED_LOADS && !any {
                    return None;
                }
                let early = D::orient(part.mask(simd, early), len.max(1)) & self.boundaries(0);
                let late = D::orient(part.mask(simd, late), len.max(1)) & self.boundaries(start);
                let (start, late) = if two { (start, late) } else { (0, 0) };
                Some([Block { start: 0, mask: early }, Block { start, mask: late }])
            },
        )
    }

    /// The first block with candidates from `start` on, an element boundary among at least a block of alignments. If
    /// there is none until about `end`, an empty block at the position up to which the scan has looked.
    ///
    /// Most steps test only the first `ROUGH` probes. Each step that passes those but has no candidate takes one from
    /// `patience`, and the scan gives up when none is left.
    #[inline(always)]
    pub fn seek<const ROUGH: usize>(&self, mut start: usize, end: usize, patience: &mut usize) -> Block {
        assert!(self.alignments >= BLOCK);
        let (simd, alignments, boundaries) = (self.simd, self.alignments, self.boundaries(0));
        if start < alignments.saturating_sub(BLOCK + STEP - 1) {
            // One block first, since occurrences often come close together.
            // SAFETY: there is room for it.
            let mask = simd.mask(unsafe { self.test::<N, 1>(start)[0] }) & boundaries;
            if mask != 0 {
                return Block { start, mask };
            }
            start += BLOCK;
            start -= self.misalignment(start);
            while start < end.min(alignments + 1 - STEP) {
                // SAFETY: there is room for a step.
                if let (passed, true) = unsafe { self.step::<ROUGH>(start) } {
                    // SAFETY: as above.
                    let [early, late] = if ROUGH >= N { passed } else { unsafe { self.step::<N>(start).0 } };
                    let (early, late) = (simd.mask(early) & boundaries, simd.mask(late) & boundaries);
                    // If nothing more has been tested, there is no need to look again.
                    if ROUGH >= N && boundaries == u64::MAX || early | late != 0 {
                        return Block { start, mask: early }.or(Block { start: start + BLOCK, mask: late });
                    } else if *patience == 0 {
                        return Block { start, mask: 0 };
                    }
                    *patience -= 1;
                }
                start += STEP;
            }
        }
        while start < end.min(alignments) {
            let from = start.min(alignments - BLOCK);
            // SAFETY: that leaves a block.
            let mask = D::earlier(simd.mask(unsafe { self.test::<N, 1>(from)[0] }), start - from) & boundaries;
            if mask != 0 {
                return Block { start, mask };
            }
            start += BLOCK;
        }
        Block { start, mask: 0 }
    }

    /// The *sieve* probes the whole prefix, a few bytes at a time, until at most `few` of the candidates in `block` are
    /// left. Returns those, and whether it got to the prefix's end. There must be at least a block of alignments.
    #[inline(always)]
    pub fn sieve(&self, block: Block, few: usize) -> (u64, bool) {
        /// Between two counts of what is left.
        const BYTES: usize = 8;

        assert!(self.alignments >= BLOCK && block.start < self.alignments);
        let (from, len) = (block.start.min(self.alignments - BLOCK), self.needle.bytes.len().min(PREFIX));
        let (mut passed, mut position) = ([self.simd.all_true()], 0);
        loop {
            let stop = len.min(position + BYTES);
            while position < stop {
                // SAFETY: the position is inside the needle, and `from` leaves a block.
                unsafe {
                    let probe = Probe::new::<D>(self.simd, self.needle, self.text, position);
                    self.narrow(&mut passed, &probe, from, 0, Part::WHOLE);
                }
                position += 1;
            }
            let mask = block.mask & D::earlier(self.simd.mask(passed[0]), block.start - from);
            if position == len || mask.count_ones() as usize <= few {
                return (mask, position == len);
            }
        }
    }
}
