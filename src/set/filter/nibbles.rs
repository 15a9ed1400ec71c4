//! The sieve for up to a few hundred needles: byte shuffles.
//!
//! The needles are shared among [`buckets`](super::buckets), in banks of eight. For each probed offset, a table of 16
//! bytes says which of a bank's buckets allow each nibble there. A start passes if one bucket allows them all.

use super::buckets::{BANK, MAX_NEEDLES, MAX_PROBES, Plan, SHAPES};
use super::members::Members;
use super::sieve::{Sieve, load};
use super::spellings::Spellings;
use crate::kernel::{Simd, arrays};

/// A bank's tables: those of the low nibbles, and then any of the high ones.
const TABLES: usize = 8;
pub(super) const BANK_SIZE: usize = TABLES * 16;

#[derive(Clone, Copy)]
pub(super) struct Nibbles<'a> {
    /// At least one bank.
    pub banks: &'a [u8],
    /// An index into [`SHAPES`].
    pub shape: u8,
    pub offsets: [u8; MAX_PROBES],
    pub reach: u8,
    /// Whether nothing but matches should pass.
    pub is_sharp: bool,
}

impl<'a> Nibbles<'a> {
    /// Takes its tables from the start of `room`, which is all zero.
    #[inline(never)]
    pub fn new(members: Members, plan: &Plan, room: &'a mut [u8]) -> Self {
        // Needles that are alike mix with least harm, so they take the buckets in the order of their probed bytes.
        let key = |needle: &[u8]| {
            let bytes = plan.probes().take(3).fold(0, |key, at| key << 8 | u32::from(*needle.get(at).unwrap_or(&0)));
            if needle.len() == 1 { u32::MAX } else { (plan.seeing(needle.len()) as u32) << 24 | bytes }
        };
        let mut keys = [0; MAX_NEEDLES];
        keys.iter_mut().zip(members.iter()).for_each(|(slot, needle)| *slot = key(needle));

        let (probes, high) = SHAPES[plan.shape];
        for (index, needle) in members.iter().enumerate() {
            let (own, seen) = (keys[index], plan.seeing(needle.len()));
            // How many needles come before this one in that order.
            let before = match *needle {
                // Single bytes come first. Those with the same high nibble count as one.
                [byte] => (plan.rows & ((1 << (byte >> 4)) - 1)).count_ones() as usize,
                _ => {
                    let earlier = keys[..index].iter().filter(|&&key| key <= own).count();
                    let later = keys[index..members.count].iter().filter(|&&key| key < own).count();
                    plan.rows.count_ones() as usize + earlier + later
                }
            };
            // A class spreads its needles evenly over its buckets.
            let (class, earlier) = (plan.classes[seen], &plan.classes[..seen]);
            let place = before as u32 - earlier.iter().map(|class| class.needles).sum::<u32>();
            let bucket = earlier.iter().map(|class| class.buckets).sum::<u32>() + place * class.buckets / class.needles;

            let tables = &mut room[bucket as usize / BANK * BANK_SIZE..][..BANK_SIZE];
            let (spellings, bit) = (Spellings::of(needle, members.case), 1 << (bucket as usize % BANK));
            for table in 0..probes << usize::from(high) {
                let (offset, shift) = (usize::from(plan.offsets[table % probes]), table / probes * 4);
                let entries = &mut tables[16 * table..][..16];
                if offset < needle.len() {
                    spellings.bytes(offset).for_each(|byte| entries[usize::from(byte >> shift & 0x0F)] |= bit);
                } else {
                    entries.iter_mut().for_each(|entry| *entry |= bit);
                }
            }
        }
        let buckets: u32 = plan.classes.iter().map(|class| class.buckets).sum();
        let banks = &room[..(buckets as usize).div_ceil(BANK) * BANK_SIZE];
        Self {
            banks,
            shape: plan.shape as u8,
            offsets: plan.offsets,
            reach: plan.probes().max().unwrap_or(0) as u8,
            is_sharp: plan.is_sharp,
        }
    }

    #[inline(always)]
    pub fn with<const SHAPE: usize, const MANY: bool>(&self) -> Shuffled<'_, SHAPE, MANY> {
        Shuffled(self, self.banks.first_chunk().unwrap())
    }
}

/// The sieve, compiled for one of the [`SHAPES`], and for one bank or `MANY`. A separate reference to the first bank
/// keeps its tables in registers. A loop over further banks would take those, even where it does not run.
#[derive(Clone, Copy)]
pub(super) struct Shuffled<'n, const SHAPE: usize, const MANY: bool>(&'n Nibbles<'n>, &'n [u8; BANK_SIZE]);

impl<const SHAPE: usize, const MANY: bool> Shuffled<'_, SHAPE, MANY> {
    /// The buckets of `bank` that allow each start.
    #[inline(always)]
    fn allowing<S: Simd, const CUT: bool>(&self, simd: S, bank: &[u8; BANK_SIZE], window: &[u8]) -> S::Vector {
        let ((probes, high), tables, mut buckets) = (SHAPES[SHAPE], arrays(bank), simd.splat(u8::MAX));
        for probe in 0..probes {
            let bytes = load::<S, CUT>(simd, window, self.0.offsets[probe]);
            buckets = simd.and(buckets, simd.by_low_nibble(&tables[probe], bytes));
            if high {
                buckets = simd.and(buckets, simd.by_high_nibble(&tables[probes + probe], bytes));
            }
        }
        buckets
    }
}

impl<const SHAPE: usize, const MANY: bool> Sieve for Shuffled<'_, SHAPE, MANY> {
    const SHUFFLES: bool = true;
    const LOADS_VECTORS: bool = true;

    #[inline(always)]
    fn reach(&self) -> u8 {
        self.0.reach
    }

    #[inline(always)]
    fn test<S: Simd, const CUT: bool>(&self, simd: S, window: &[u8]) -> u64 {
        let mut buckets = self.allowing::<S, CUT>(simd, self.1, window);
        for bank in arrays(self.0.banks).get(1..).filter(|_| MANY).unwrap_or_default() {
            buckets = simd.or(buckets, self.allowing::<S, CUT>(simd, bank, window));
        }
        simd.nonzero(buckets)
    }
}
