//! The one source of candidates: the alignments at which a text agrees with some bytes of a needle.
//!
//! Nothing outside the text is read. The last block of a scan steps back to overlap the one before, and a text with
//! less than a block of alignments is read in narrower pieces, which overlap too.

use core::marker::PhantomData;

use super::direction::{BLOCK, Block, Direction};
use super::probes::{ByteTest, FIRST_PROBES, MAX_PROBES, PREFIX, Probes, Spelling};
use super::simd::{LANES, Simd, prefetch};

/// A long scan takes two blocks a step.
pub(crate) const STEP: usize = 2 * BLOCK;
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

    /// As [`Self::new`], but by the first `count` of `probes` if that is more.
    #[inline(always)]
    pub fn with(simd: S, needle: Spelling<'a>, probes: &'a Probes, count: usize, text: &'a [u8]) -> Option<Self> {
        assert!(probes.reach() <= needle.bytes.len());
        let others = &probes.positions()[N..count.clamp(N, MAX_PROBES)];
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
        for (index, answers) in all.iter_mut().enumerate() {
            // SAFETY: the probe's text has a byte for each alignment.
            let text = simd.load(unsafe { &*probe.text.add(offset + index * LANES).cast() });
            *answers = simd.and(*answers, probe.test.passes(simd, text));
        }
    }

    /// Keeps those of `mask`, for the block at `start`, that pass the probe at `position`. A compact back end
    /// builds its scans from this alone, and so needs little code and stack.
    ///
    /// # Safety
    /// There is a block of alignments from `start` on, and `position` lies inside the needle.
    #[inline(never)]
    unsafe fn narrow_mask(&self, mask: u64, position: usize, start: usize) -> u64 {
        let mut passed = 0;
        for half in (0..2).filter(|half| (mask >> (half * LANES)) as u32 != 0) {
            let mut all = [self.simd.splat(0xff)];
            // SAFETY: the caller vouches for it.
            unsafe { self.narrow(&mut all, &self.probe(position), start + D::offset(BLOCK, half * LANES, LANES)) };
            passed |= u64::from(self.simd.mask(all[0])) << (half * LANES);
        }
        mask & passed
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
        if let (Some(first), ..FIRST_PROBES) = (self.first.first(), N) {
            let here = first.text.wrapping_add(D::offset(self.alignments, start, 0));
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

    /// The candidates in the step at `start`, or in the last if there is no room. There must be at least one.
    #[inline(always)]
    pub(super) fn blocks(&self, start: usize) -> [Block; 2] {
        assert!(N == 0 || !S::COMPACT);
        let start = start.min(self.alignments.checked_sub(STEP).unwrap());
        let boundaries = D::boundaries(self.needle.width.boundaries(), start);
        // SAFETY: that leaves a step, and the probes lie inside the needle.
        let [early, late] = unsafe {
            if S::COMPACT {
                let narrow =
                    |start| self.others.iter().fold(u64::MAX, |mask, &at| self.narrow_mask(mask, at.into(), start));
                [start, start + BLOCK].map(narrow)
            } else {
                let [early, late] = self.step(start);
                [self.simd.mask_block(early), self.simd.mask_block(late)]
            }
        };
        [Block { start, mask: early & boundaries }, Block { start: start + BLOCK, mask: late & boundaries }]
    }

    /// By how many whole elements to lower `start` so that loads there are aligned. Those that are not can cost double.
    #[inline(always)]
    pub(super) fn misalignment(&self, start: usize) -> usize {
        let address =
            self.first.first().map_or(0, |first| first.text.addr()).wrapping_add(D::offset(self.alignments, start, 0));
        self.needle.width.round_down((if D::BACKWARD { address.wrapping_neg() } else { address }) % LANES)
    }

    /// The candidates among at most a step of alignments, by the first `count` of `probes`, as two blocks that may
    /// overlap. None if there are none.
    ///
    /// Lines and words have lengths that cannot be predicted, so there are few branches on it: four pieces of one
    /// size cover any length up to four times that.
    #[inline(always)]
    pub fn short(&self, probes: &Probes, count: usize) -> Option<[Block; 2]> {
        assert!(probes.reach() <= self.needle.bytes.len());
        let positions = &probes.positions()[..count.min(MAX_PROBES)];
        // SAFETY: the positions lie inside the needle, and each size is at most the number of alignments.
        unsafe {
            match self.alignments {
                _ if S::COMPACT => self.singly(positions),
                32.. => self.quarters::<32>(positions),
                8.. => self.quarters::<8>(positions),
                2.. => self.quarters::<2>(positions),
                _ => self.quarters::<1>(positions),
            }
        }
    }

    /// An alignment at a time.
    ///
    /// # Safety
    /// `positions` lie inside the needle.
    #[inline(always)]
    unsafe fn singly(&self, positions: &[u16]) -> Option<[Block; 2]> {
        let mut blocks = [Block { start: 0, mask: 0 }, Block { start: BLOCK, mask: 0 }];
        for start in 0..self.alignments.min(STEP) {
            let passes = positions.iter().all(|&position| {
                // SAFETY: the caller vouches for the position, and the probe's text has a byte for each alignment.
                let probe = unsafe { self.probe(position.into()) };
                // SAFETY: as above.
                let byte = unsafe { *probe.text.add(D::offset(self.alignments, start, 1)) };
                self.simd.any(probe.test.passes(self.simd, self.simd.splat(byte)))
            });
            blocks[start / BLOCK].mask |= D::later(D::orient(passes.into(), 1), start % BLOCK) & self.boundaries;
        }
        Some(blocks)
    }

    /// # Safety
    /// There are at least `SIZE` alignments, which is a vector or at most a word, and `positions` lie inside the needle.
    #[inline(always)]
    unsafe fn quarters<const SIZE: usize>(&self, positions: &[u16]) -> Option<[Block; 2]> {
        let (simd, last) = (self.simd, self.alignments - SIZE);
        let starts = if SIZE == 1 { [0; 4] } else { [0, last.min(SIZE), last.min(2 * SIZE), last] };
        let mut all = [simd.splat(0xff); 4];
        for &position in positions {
            // SAFETY: the caller vouches for the position.
            let probe = unsafe { self.probe(position.into()) };
            // SAFETY: no piece starts after `last`, and the probe's text has a byte for each alignment.
            let piece = |index: usize| unsafe {
                &*probe.text.add(D::offset(self.alignments, starts[index], SIZE)).cast::<[u8; SIZE]>()
            };
            let number = |index| u64::from_le_bytes(core::array::from_fn(|byte| *piece(index).get(byte).unwrap_or(&0)));
            for (index, answers) in all.iter_mut().enumerate().take(if SIZE == LANES { 4 } else { 1 }) {
                let text = match piece(index).first_chunk() {
                    Some(vector) => simd.load(vector),
                    None if SIZE == 8 => simd.load_words([number(0), number(1), number(2), number(3)]),
                    None => simd.load_words([number(0) | number(1) << 16 | number(2) << 32 | number(3) << 48, 0, 0, 0]),
                };
                *answers = simd.and(*answers, probe.test.passes(simd, text));
            }
        }
        let (pitch, used) = (SIZE.clamp(2, 8), u64::MAX >> (BLOCK - SIZE));
        let lanes = u64::from(simd.mask(all[0])) & (0..4).fold(0, |lanes, index| lanes | used << (index * pitch));
        if if SIZE == LANES { !self.any([[all[0], all[1]], [all[2], all[3]]]) } else { lanes == 0 } {
            return None;
        }
        let mut blocks = [Block { start: 0, mask: 0 }, Block { start: starts[2], mask: 0 }];
        for index in 0..4 {
            let bits = if SIZE == LANES { simd.mask(all[index]).into() } else { lanes >> (index * pitch) & used };
            let block = &mut blocks[if SIZE == LANES { index / 2 } else { 0 }];
            block.mask |= D::later(D::orient(bits, SIZE), starts[index] - block.start);
        }
        blocks[0].mask &= self.boundaries;
        blocks[1].mask &= D::boundaries(self.needle.width.boundaries(), blocks[1].start);
        Some(blocks)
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
        if start + BLOCK + STEP <= alignments {
            // One block first, since occurrences often come close together.
            // SAFETY: there is room for it.
            let mask = simd.mask_block(unsafe { self.test(start) }) & boundaries;
            if mask != 0 {
                return Block { start, mask };
            }
            start += BLOCK;
            start -= self.misalignment(start);
            while start < end.min(alignments + 1 - STEP) {
                // SAFETY: there is room for a step, in both scans.
                let answers = unsafe { rough.step(start) };
                if self.any(answers) {
                    // SAFETY: as above.
                    let [early, late] = if ROUGH == N { answers } else { unsafe { self.step(start) } };
                    let (early, late) = (simd.mask_block(early) & boundaries, simd.mask_block(late) & boundaries);
                    // If nothing has been tested since `any`, there is no need to look again.
                    if ROUGH == N && boundaries == u64::MAX || early | late != 0 {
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
        let (mut all, mut passed, mut position) = ([self.simd.splat(0xff); 2], u64::MAX, 0);
        loop {
            let stop = len.min(position + BYTES);
            while position < stop {
                // SAFETY: the position is inside the needle, and `from` leaves a block.
                unsafe {
                    match S::COMPACT {
                        true => passed = self.narrow_mask(passed, position, from),
                        false => self.narrow(&mut all, &self.probe(position), from),
                    }
                }
                position += 1;
            }
            let mask = block.mask
                & D::earlier(if S::COMPACT { passed } else { self.simd.mask_block(all) }, block.start - from);
            if position == len || mask.count_ones() as usize <= few {
                return (mask, position == len);
            }
        }
    }
}
