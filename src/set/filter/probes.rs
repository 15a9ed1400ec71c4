//! The sieve for one needle: a few of its bytes, compared in the bits that all their spellings share.

use super::sieve::{MAX_REACH, Sieve, bits, load};
use super::spellings::Spellings;
use crate::kernel::Simd;
use crate::needle::RANKS;
use crate::set::case::Case;

const COUNT: usize = 4;

/// How many places of [`RANKS`] a byte may lose for each repeat, or for a probe beside it.
const PENALTY: usize = 32;

/// Two bytes that rank below this are seldom found together in a block.
const RARE: usize = 180;

#[derive(Clone, Copy)]
struct Probe {
    offset: u8,
    /// The bits in which the spellings differ.
    loose: u8,
    /// The byte with those bits set.
    value: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Probes {
    probes: [Probe; COUNT],
    reach: u8,
    /// The first two probes are of rare bytes that have one spelling. The others wait until those have passed.
    pub rare: bool,
}

/// How common the byte at `offset` should be in the text. One that the needle repeats is likely to be.
#[inline(never)]
fn rank(prefix: &[u8], offset: usize) -> usize {
    let repeats = prefix.iter().filter(|&&byte| byte == prefix[offset]).count() - 1;
    usize::from(RANKS[usize::from(prefix[offset])]) + PENALTY * repeats
}

/// The offsets of the rarest bytes. A byte tells less if it is beside one that is probed already, or equal to one.
fn choose(prefix: &[u8]) -> [usize; COUNT] {
    let mut offsets = [0usize; COUNT];
    for count in 0..COUNT {
        let penalty = |offset: usize, other: usize| match offset.abs_diff(other) {
            0 => 1 << 16,
            distance => PENALTY / distance + 2 * PENALTY * usize::from(prefix[offset] == prefix[other]),
        };
        let score = |&offset: &usize| {
            let penalties: usize = offsets[..count].iter().map(|&other| penalty(offset, other)).sum();
            rank(prefix, offset) + penalties
        };
        offsets[count] = (0..prefix.len()).min_by_key(score).unwrap_or(0);
    }
    offsets
}

impl Probes {
    #[inline(never)]
    pub fn new(needle: &[u8], case: Case) -> Self {
        let (spellings, prefix) = (Spellings::of(needle, case), &needle[..needle.len().min(MAX_REACH + 1)]);
        let probes = choose(prefix).map(|offset| {
            let bytes = spellings.bytes(offset);
            let loose = bytes.iter().fold(0, |loose, byte| loose | byte ^ bytes[0]);
            Probe { offset: offset as u8, loose, value: bytes[0] | loose }
        });
        let reach = probes.iter().fold(0, |reach, probe| probe.offset.max(reach));
        let rare = probes[..2].iter().all(|probe| probe.loose == 0 && rank(prefix, probe.offset.into()) < RARE);
        Self { probes, reach, rare }
    }

    pub fn reach(&self) -> usize {
        self.reach.into()
    }

    #[inline(always)]
    pub fn with<const RARE_PAIR: bool>(&self) -> Compared<'_, RARE_PAIR> {
        Compared(self)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Compared<'p, const RARE_PAIR: bool>(&'p Probes);

impl<const RARE_PAIR: bool> Sieve for Compared<'_, RARE_PAIR> {
    #[inline(always)]
    fn reach(&self) -> usize {
        self.0.reach()
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: &[u8]) -> u64 {
        let [mut low, mut high] = [simd.splat(u8::MAX); 2];
        for (index, probe) in self.0.probes.iter().enumerate() {
            if RARE_PAIR && index == 2 && !simd.any(simd.or(low, high)) {
                return 0;
            }
            let loose = if RARE_PAIR && index < 2 { 0 } else { probe.loose };
            let (loose, value) = (simd.splat(loose), simd.splat(probe.value));
            let bytes = load(simd, window, probe.offset);
            low = simd.and(low, simd.eq(simd.or(bytes[0], loose), value));
            high = simd.and(high, simd.eq(simd.or(bytes[1], loose), value));
        }
        if simd.any(simd.or(low, high)) { bits(simd, [low, high]) } else { 0 }
    }
}
