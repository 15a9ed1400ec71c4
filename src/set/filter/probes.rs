//! The sieve for one needle: a few of its bytes, compared in the bits that all their spellings share.

use super::sieve::{Sieve, load};
use super::spellings::{Spellings, WINDOW};
use crate::kernel::Simd;
use crate::set::options::Case;
use crate::shared::ranks::RANKS;

const COUNT: usize = 4;

/// How many places of [`RANKS`] a byte may lose for each repeat.
const PENALTY: usize = 32;
/// The same for a probe beside it. Neighbours come together, like the bytes of a word or an escape sequence.
const BESIDE: usize = 96;

/// Two bytes whose ranks add up to less than this are seldom found together in a block.
const RARE: u16 = 410;

#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub offset: u8,
    /// The bits in which the spellings differ.
    pub loose: u8,
    /// The byte with those bits set.
    pub value: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Probes {
    pub probes: [Probe; COUNT],
    pub reach: u8,
    /// The first two probes are of rare bytes. The others wait until those have passed.
    pub rare: bool,
}

/// How common each byte of `prefix` should be in the text. One that the needle repeats is likely to be.
#[inline(never)]
fn ranks(prefix: &[u8]) -> [u16; WINDOW] {
    let (mut counts, mut ranks) = ([0u8; 256], [u16::MAX; WINDOW]);
    prefix.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    for (rank, &byte) in ranks.iter_mut().zip(prefix) {
        *rank = u16::from(RANKS[usize::from(byte)]) + PENALTY as u16 * u16::from(counts[usize::from(byte)] - 1);
    }
    ranks
}

/// The offsets of the rarest bytes. A byte tells less if it is beside one that is probed already, or equal to one,
/// and then least where both may lie in one run. Near offsets are better: they leave less of a chunk unsifted.
#[inline(never)]
fn choose(prefix: &[u8], ranks: &[u16; WINDOW]) -> [usize; COUNT] {
    let mut offsets = [0usize; COUNT];
    for count in 0..COUNT {
        let penalty = |offset: usize, other: usize| match offset.abs_diff(other) {
            0 => 1 << 16,
            distance if prefix[offset] == prefix[other] => BESIDE / distance + 3 * PENALTY - distance / 2,
            distance => BESIDE / distance,
        };
        let score = |&offset: &usize| {
            let penalties: usize = offsets[..count].iter().map(|&other| penalty(offset, other)).sum();
            usize::from(ranks[offset]) + offset / 4 + penalties
        };
        offsets[count] = (0..prefix.len()).min_by_key(score).unwrap_or(0);
    }
    offsets
}

impl Probes {
    #[inline(never)]
    pub fn new(needle: &[u8], case: Case) -> Self {
        let (spellings, prefix) = (Spellings::of(needle, case), &needle[..needle.len().min(WINDOW)]);
        let ranks = ranks(prefix);
        let probes = choose(prefix, &ranks).map(|offset| {
            let loose = spellings.loose(offset) as u8;
            Probe { offset: offset as u8, loose, value: prefix[offset] | loose }
        });
        let reach = probes.iter().fold(0, |reach, probe| probe.offset.max(reach));
        let rare = ranks[usize::from(probes[0].offset)] + ranks[usize::from(probes[1].offset)] < RARE;
        Self { probes, reach, rare }
    }

    #[inline(always)]
    pub fn with<const RARE_PAIR: bool>(&self) -> Compared<'_, RARE_PAIR> {
        Compared(self)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Compared<'p, const RARE_PAIR: bool>(&'p Probes);

impl<const RARE_PAIR: bool> Sieve for Compared<'_, RARE_PAIR> {
    const IS_SHORT: bool = true;
    const LOADS_VECTORS: bool = true;

    #[inline(always)]
    fn reach(&self) -> u8 {
        self.0.reach
    }

    #[inline(always)]
    fn test<S: Simd, const CUT: bool>(&self, simd: S, window: &[u8]) -> u64 {
        let mut passed = simd.all_true();
        for (index, probe) in self.0.probes.iter().enumerate() {
            if RARE_PAIR && index == 2 && !simd.any(passed) {
                return 0;
            }
            let (loose, value) = (simd.splat(probe.loose), simd.splat(probe.value));
            passed = simd.both(passed, simd.eq(simd.or(load::<S, CUT>(simd, window, probe.offset), loose), value));
        }
        simd.mask(passed)
    }
}
