//! The one source of candidates: the alignments at which a text agrees with some bytes of a needle.
//!
//! Nothing outside the text is read. The last block of a scan steps back to overlap the one before, and a text with
//! less than a block of alignments is read in narrower pieces, which overlap too.

use core::marker::PhantomData;

use super::direction::{BLOCK, Block, Direction};
use super::probes::{ByteTest, FIRST_PROBES, MAX_PROBES, PREFIX, Probes, Spelling};
use super::simd::{LANES, Simd, prefetch};
use crate::outline::outlined_if;

/// A long scan takes two blocks a step.
pub(super) const STEP: usize = 2 * BLOCK;
/// How far ahead a long scan asks for the text. The processor's own prefetching stops at every page.
const PREFETCH: usize = 1024;

/// One byte of the needle, and the text advanced so that an alignment's offset leads to the byte opposite.
#[derive(Clone, Copy)]
struct Probe<S: Simd, const FOLD: bool> {
    text: *const u8,
    test: ByteTest<S, FOLD>,
}

/// A needle's probes over a text. The first `N` stay in registers.
///
/// Invariant: the needle fits in the text at `alignments > 0` places, and every probe lies inside the needle. So a
/// probe's text has a byte for each alignment.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a, S: Simd, D, const FOLD: bool, const N: usize> {
    simd: S,
    needle: Spelling<'a>,
    text: &'a [u8],
    alignments: usize,
    first: [Probe<S, FOLD>; N],
    /// The positions of any further probes.
    others: &'a [u16],
    /// Only an element's first byte can be a candidate.
    pub(super) boundaries: u64,
    direction: PhantomData<D>,
}

impl<'a, S: Simd, D: Direction, const FOLD: bool, const N: usize> Scan<'a, S, D, FOLD, N> {
    /// A scan by the first `N` of `probes`, in use or not. None if the needle does not fit in the text.
    #[inline(always)]
    pub fn new(simd: S, needle: Spelling<'a>, probes: &Probes, text: &'a [u8]) -> Option<Self> {
        let alignments = text.len().checked_sub(needle.bytes.len())? + 1;
        assert!(N == 0 || probes.reach() <= needle.bytes.len());
        let first = [Probe { text: text.as_ptr(), test: ByteTest::new(simd, 0, false) }; N];
        let boundaries = D::boundaries(needle.width.boundaries(), 0);
        let mut scan = Self { simd, needle, text, alignments, first, others: &[], boundaries, direction: PhantomData };
        for index in 0..N {
            // SAFETY: no position is beyond the probes' reach.
            scan.first[index] = unsafe { scan.probe(probes.positions()[index].into()) };
        }
        Some(scan)
    }

    /// As [`Self::new`], with any further probes that are in use too.
    #[inline(always)]
    pub fn with_all(simd: S, needle: Spelling<'a>, probes: &'a Probes, text: &'a [u8]) -> Option<Self> {
        const { assert!(N > 0, "or the probes' reach is not checked") };
        let others = &probes.positions()[N..probes.len().clamp(N, MAX_PROBES)];
        Some(Self { others, ..Self::new(simd, needle, probes, text)? })
    }

    #[inline(always)]
    pub fn alignments(&self) -> usize {
        self.alignments
    }

    /// # Safety
    /// `position` lies inside the needle.
    #[inline(always)]
    unsafe fn probe(&self, position: usize) -> Probe<S, FOLD> {
        let offset = D::offset(self.needle.bytes.len(), position, 1);
        // SAFETY: the offset is inside the needle, which is no longer than the text.
        let (text, byte) = unsafe { (self.text.as_ptr().add(offset), *self.needle.bytes.get_unchecked(offset)) };
        Probe { text, test: self.needle.test(self.simd, position, byte) }
    }

    /// Keeps those of `all`, the answers for the `K` vectors of alignments from `start` on, that pass `probe`.
    ///
    /// # Safety
    /// There are that many alignments, and the probe is this scan's.
    #[inline(always)]
    unsafe fn narrow<const K: usize>(&self, all: &mut [S::Vector; K], probe: &Probe<S, FOLD>, start: usize) {
        let (simd, offset) = (self.simd, D::offset(self.alignments, start, K * LANES));
        outlined_if(
            S::COMPACT,
            #[inline(always)]
            || {
                for (index, answers) in all.iter_mut().enumerate() {
                    // SAFETY: the probe's text has a byte for each alignment.
                    let text = simd.load(unsafe { &*probe.text.add(offset + index * LANES).cast() });
                    *answers = simd.and(*answers, probe.test.passes(simd, text));
                }
            },
        );
    }

    /// Which of the `K` vectors of alignments from `start` on pass the probes, in memory order.
    ///
    /// # Safety
    /// There are that many alignments.
    #[inline(always)]
    unsafe fn test<const K: usize>(&self, start: usize) -> [S::Vector; K] {
        let mut all = [self.simd.splat(0xff); K];
        // SAFETY: the caller vouches for the alignments, and the invariant for the probes.
        unsafe {
            for probe in &self.first {
                self.narrow(&mut all, probe, start);
            }
            for &position in self.others {
                self.narrow(&mut all, &self.probe(position.into()), start);
            }
        }
        all
    }

    /// Asks for the text well ahead of the block at `start`. With more probes it arrives in time unasked.
    #[inline(always)]
    fn look_ahead(&self, start: usize) {
        if N < FIRST_PROBES {
            let here = self.first[0].text.wrapping_add(D::offset(self.alignments, start, 0));
            prefetch(if D::BACKWARD { here.wrapping_sub(PREFETCH) } else { here.wrapping_add(PREFETCH) });
        }
    }

    /// The answers for one step of a long scan, as its two blocks, the earlier first.
    ///
    /// # Safety
    /// There is a step of alignments from `start` on.
    #[inline(always)]
    pub(super) unsafe fn step(&self, start: usize) -> [[S::Vector; 2]; 2] {
        self.look_ahead(start);
        self.look_ahead(start + BLOCK);
        // SAFETY: the caller vouches for it.
        let [a, b, c, d] = unsafe { self.test(start) };
        if D::BACKWARD { [[c, d], [a, b]] } else { [[a, b], [c, d]] }
    }

    #[inline(always)]
    pub(super) fn any(&self, [[a, b], [c, d]]: [[S::Vector; 2]; 2]) -> bool {
        self.simd.any(self.simd.or(self.simd.or(a, b), self.simd.or(c, d)))
    }

    /// The alignments that pass the probes in the block at `start`.
    ///
    /// # Safety
    /// There is a block of alignments from `start` on.
    #[inline(always)]
    pub(super) unsafe fn whole_block(&self, start: usize) -> u64 {
        self.look_ahead(start);
        // SAFETY: the caller vouches for it.
        self.simd.mask_block(unsafe { self.test(start) })
    }

    /// The candidates in the block at `start`, an element boundary, which the end may cut short.
    ///
    /// # Safety
    /// `start` is one of at least a block of alignments.
    #[inline(always)]
    unsafe fn block(&self, start: usize) -> u64 {
        let from = start.min(self.alignments - BLOCK);
        // SAFETY: that leaves a block.
        D::earlier(self.simd.mask_block(unsafe { self.test(from) }), start - from) & self.boundaries
    }

    /// The candidates from `start`, an element boundary, until `end`, which is at most a step further.
    #[inline(always)]
    pub(super) fn blocks(&self, start: usize, end: usize) -> [Block; 2] {
        let mut blocks = [Block { start, mask: 0 }, Block { start: start + BLOCK, mask: 0 }];
        if S::FASTEST && start + STEP == end && end <= self.alignments {
            // SAFETY: that is a step of alignments.
            let [early, late] = unsafe { self.step(start) };
            blocks[0].mask = self.simd.mask_block(early) & self.boundaries;
            blocks[1].mask = self.simd.mask_block(late) & self.boundaries;
            return blocks;
        }
        let (end, mut index) = (end.min(self.alignments), 0);
        while index < 2 && blocks[index].start < end {
            let start = blocks[index].start;
            // SAFETY: `start` is an alignment.
            let mask = if self.has_blocks() { unsafe { self.block(start) } } else { self.short(start).mask };
            blocks[index].mask = mask ^ D::at_or_after(mask, end - start);
            index += 1;
        }
        blocks
    }

    /// By how many whole elements to lower `start` so that loads there are aligned. Those that are not can cost double.
    #[inline(always)]
    pub(super) fn misalignment(&self, start: usize) -> usize {
        let address = self.first[0].text.addr().wrapping_add(D::offset(self.alignments, start, 0));
        self.needle.width.round_down((if D::BACKWARD { address.wrapping_neg() } else { address }) % LANES)
    }

    /// The candidates from `start` on, an alignment and an element boundary, if there is at most a block of alignments.
    /// Only the first `N` probes are tested.
    ///
    /// Lines and words have lengths that cannot be predicted, so there are few branches on it: four pieces of one
    /// size cover any length up to four times that.
    #[inline(always)]
    pub fn short(&self, start: usize) -> Block {
        let bits = outlined_if(
            S::COMPACT,
            #[inline(always)]
            // SAFETY: each size is at most the number of alignments.
            || unsafe {
                match self.alignments {
                    16.. => self.quarters::<16>(),
                    4.. => self.quarters::<4>(),
                    _ => self.quarters::<1>(),
                }
            },
        );
        Block { start, mask: D::earlier(D::orient(bits, self.alignments), start) & self.boundaries }
    }

    /// # Safety
    /// There are at least `SIZE` alignments, which is 1, 4 or 16.
    #[inline(always)]
    unsafe fn quarters<const SIZE: usize>(&self) -> u64 {
        let (simd, last) = (self.simd, self.alignments - SIZE);
        let offsets = [0, last.min(SIZE), last.min(2 * SIZE), last];
        let mut all = [simd.splat(0xff); 2];
        for probe in &self.first {
            // SAFETY: no piece starts after `last`, and the probe's text has a byte for each alignment.
            let piece = |index: usize| unsafe { &*probe.text.add(offsets[index]).cast::<[u8; SIZE]>() };
            if SIZE == 16 {
                for (half, answers) in all.iter_mut().enumerate() {
                    let [low, high] = [2 * half, 2 * half + 1].map(|index| piece(index).first_chunk().unwrap());
                    *answers = simd.and(*answers, probe.test.passes(simd, simd.load_halves(low, high)));
                }
            } else {
                let number =
                    |index| u32::from_le_bytes(core::array::from_fn(|byte| *piece(index).get(byte).unwrap_or(&0)));
                let text = simd.load_quarters([number(0), number(1), number(2), number(3)]);
                all[0] = simd.and(all[0], probe.test.passes(simd, text));
            }
        }
        let (lanes, pitch) = if SIZE == 16 { (simd.mask_block(all), 16) } else { (simd.mask(all[0]).into(), 4) };
        let piece_mask = (1 << SIZE) - 1;
        if lanes & (0..4).fold(0, |used, index| used | piece_mask << (index * pitch)) == 0 {
            return 0;
        }
        (0..4).fold(0, |bits, index| bits | (lanes >> (index * pitch) & piece_mask) << offsets[index])
    }

    /// The first block with candidates from `start` on, an element boundary among at least a block of alignments. If
    /// there is none until about `end`, an empty block at the position up to which the scan has looked.
    ///
    /// Most steps test only the first `ROUGH` probes. Each that passes those in vain takes one from `patience`, and the
    /// scan gives up when none is left.
    #[inline(always)]
    pub fn seek<const ROUGH: usize>(&self, mut start: usize, end: usize, patience: &mut usize) -> Block {
        assert!(self.has_blocks() && start < self.alignments);
        let Self { simd, needle, text, alignments, boundaries, direction, .. } = *self;
        let first: [_; ROUGH] = core::array::from_fn(|index| self.first[index]);
        let rough = Scan { simd, needle, text, alignments, first, others: &[], boundaries, direction };
        // One block first, since occurrences often come close together.
        // SAFETY: `start` is an alignment.
        let mask = unsafe { self.block(start) };
        if mask != 0 {
            return Block { start, mask };
        }
        start += BLOCK;
        if start + STEP <= alignments {
            start -= self.misalignment(start);
            while start < end.min(alignments + 1 - STEP) {
                // SAFETY: there is room for a step, in both scans.
                if self.any(unsafe { rough.step(start) }) {
                    // SAFETY: as above.
                    let [early, late] = unsafe { self.step(start) };
                    let (early, late) = (simd.mask_block(early) & boundaries, simd.mask_block(late) & boundaries);
                    if early | late != 0 {
                        // Which block it is cannot be predicted, so this has no branch.
                        let skip = u64::from(early == 0).wrapping_neg();
                        return Block { start: start + (BLOCK & skip as usize), mask: early | late & skip };
                    } else if *patience == 0 {
                        return Block { start, mask: 0 };
                    }
                    *patience -= 1;
                }
                start += STEP;
            }
        }
        while start < end.min(alignments) {
            // SAFETY: `start` is an alignment.
            let mask = unsafe { self.block(start) };
            if mask != 0 {
                return Block { start, mask };
            }
            start += BLOCK;
        }
        Block { start, mask: 0 }
    }

    /// Whether all the probes are tested, and [`Self::sieve`] works.
    #[inline(always)]
    pub fn has_blocks(&self) -> bool {
        self.alignments >= BLOCK
    }

    /// Probes the whole prefix, a few bytes at a time, until at most `few` of the candidates in `block` are left.
    /// Returns those, and whether it got to the prefix's end.
    #[inline(always)]
    pub fn sieve(&self, block: Block, few: usize) -> (u64, bool) {
        /// Between two counts of what is left.
        const BYTES: usize = 8;

        assert!(self.has_blocks() && block.start < self.alignments);
        let (from, len) = (block.start.min(self.alignments - BLOCK), self.needle.bytes.len().min(PREFIX));
        let (mut all, mut position) = ([self.simd.splat(0xff); 2], 0);
        loop {
            let stop = len.min(position + BYTES);
            while position < stop {
                // SAFETY: the position is inside the needle, and `from` leaves a block.
                unsafe { self.narrow(&mut all, &self.probe(position), from) };
                position += 1;
            }
            let mask = block.mask & D::earlier(self.simd.mask_block(all), block.start - from);
            if position == len || mask.count_ones() as usize <= few {
                return (mask, position == len);
            }
        }
    }
}
