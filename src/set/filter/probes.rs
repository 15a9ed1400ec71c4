//! The sieve for one needle: a few of its bytes, compared in the bits that all their spellings share.

use super::offsets::choose;
use super::sieve::{Sieve, bits, load};
use super::spellings::Spellings;
use crate::kernel::Simd;
use crate::set::case::Case;

const COUNT: usize = 4;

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
}

impl Probes {
    pub fn new(needle: &[u8], case: Case) -> Self {
        let spellings = Spellings::of(needle, case);
        let probes = choose::<COUNT>(&[needle]).map(|offset| {
            let bytes = spellings.bytes(offset);
            let loose = bytes.iter().fold(0, |loose, byte| loose | byte ^ bytes[0]);
            Probe { offset: offset as u8, loose, value: bytes[0] | loose }
        });
        Self { probes, reach: probes.iter().fold(0, |reach, probe| probe.offset.max(reach)) }
    }
}

impl Probe {
    #[inline(always)]
    fn test<S: Simd>(self, simd: S, window: &[u8]) -> [S::Vector; 2] {
        let [low, high] = load(simd, window, self.offset);
        let (loose, value) = (simd.splat(self.loose), simd.splat(self.value));
        [simd.eq(simd.or(low, loose), value), simd.eq(simd.or(high, loose), value)]
    }
}

impl Sieve for &Probes {
    #[inline(always)]
    fn reach(&self) -> usize {
        self.reach.into()
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: &[u8]) -> u64 {
        let mut all = self.probes[0].test(simd, window);
        for probe in &self.probes[1..] {
            let [low, high] = probe.test(simd, window);
            all = [simd.and(all[0], low), simd.and(all[1], high)];
        }
        if simd.any(simd.or(all[0], all[1])) { bits(simd, all) } else { 0 }
    }
}
