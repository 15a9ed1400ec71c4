//! The plan for a sieve of [`nibbles`](super::nibbles): which offsets it probes, and how many buckets it has.
//!
//! Needles that share a bucket let every mixture of their bytes pass. More buckets and more probes mean fewer such
//! starts, but take longer. A needle that ends before a probe allows anything there, so it would spoil a bucket of
//! longer ones. A probe *sees* the needles that reach its offset. Those that the same number of probes see form a
//! *class*, and each class has its own buckets.
//!
//! A start passes *in vain* if no needle begins there. The plan weighs the chance of that against the cost of sifting.

use core::array;

use super::cost::{self, CERTAIN};
use super::members::Members;
use super::sieve::each_bit;

/// The buckets of a *bank* have one bit each in a byte.
pub(super) const BANK: usize = 8;
const MAX_BANKS: usize = 8;
/// With more needles than this, the buckets allow too much.
pub(super) const MAX_NEEDLES: usize = 4 * BANK * MAX_BANKS;

pub(super) const MAX_PROBES: usize = 6;
/// The furthest offset that is probed. Starts this near the end of a chunk cannot be sifted.
pub(super) const MAX_REACH: usize = 15;

/// How many offsets are probed, and whether by both nibbles. The low nibble alone tells letters apart nearly as well
/// and at half the cost, but needs longer needles.
pub(super) const SHAPES: [(usize, bool); 5] = [(2, true), (4, false), (3, true), (6, false), (4, true)];

/// The chance at one probe is a fraction of this.
const ALWAYS: u32 = 256;

/// A guess at the chance that a byte of the text has the low nibble of `byte`, if a needle holds `byte`. Text in most
/// scripts has one of a few lead bytes in every letter. Other bytes have a low nibble out of so much `variety`.
fn chance(byte: u8, variety: u32) -> u32 {
    match byte {
        0xC0..0xE0 => ALWAYS / 2,
        0xE0.. | b' ' | 0 => ALWAYS / 4,
        _ => ALWAYS / variety,
    }
}

/// A guess at how many low nibbles are equally likely in the text. Needles of few letters, such as DNA's, are looked for
/// in a text of few letters. So it is one over the chance that two of their bytes have the same.
fn variety(members: Members) -> u32 {
    let mut counts = [0u32; 16];
    for needle in members.iter() {
        needle.iter().take(MAX_REACH + 1).for_each(|&byte| counts[usize::from(byte % 16)] += 1);
    }
    let pairs = |count: u32| count * count.saturating_sub(1);
    (pairs(counts.iter().sum()) / counts.into_iter().map(pairs).sum::<u32>().max(1)).clamp(7, 11)
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// An index into [`SHAPES`].
    pub shape: usize,
    /// The offsets to probe, the best first. Some repeat if the needles are too short to have so many.
    pub offsets: [u8; MAX_PROBES],
    /// A bit for each of those offsets that the shape uses.
    probed: u32,
    /// A copy of [`Profile::rows`].
    pub rows: u16,
    /// Indexed by the number of probes that see a class's needles.
    pub classes: [Class; MAX_PROBES + 1],
    pub cost: u64,
    /// Whether nothing but matches should pass.
    pub is_sharp: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Class {
    pub needles: u32,
    pub buckets: u32,
    /// How many of the needles have all their bytes probed, by both nibbles.
    whole: u32,
}

/// What the needles are like, at each offset that may be probed.
struct Profile {
    /// The high nibbles of the needles of one byte, as bits. Those that share one can share a bucket at no cost, so they
    /// count as one needle.
    rows: u16,
    /// How many needles have each length. The last entry counts the longer ones too.
    ends: [u32; MAX_REACH + 2],
    /// For each offset, the mean [`chance`] of the needles' bytes there.
    chances: [u32; MAX_REACH + 1],
}

impl Profile {
    fn of(members: Members) -> Self {
        let (mut rows, mut ends, mut chances) = (0u16, [0; MAX_REACH + 2], [0; MAX_REACH + 1]);
        let variety = variety(members);
        for needle in members.iter() {
            ends[needle.len().min(MAX_REACH + 1)] += 1;
            rows |= u16::from(needle.len() == 1) << (needle[0] >> 4);
            for (offset, (sum, &byte)) in chances.iter_mut().zip(needle).enumerate() {
                // Within a run, such as the blanks that indent a line, one more of the same byte tells nothing.
                *sum += if needle[..offset].ends_with(&[byte; 2]) { ALWAYS } else { chance(byte, variety) };
            }
        }
        let mut longer = members.count as u32;
        for (sum, ending) in chances.iter_mut().zip(ends) {
            longer -= ending;
            *sum = sum.checked_div(longer).unwrap_or(ALWAYS);
        }
        ends[1] = rows.count_ones();
        Self { rows, ends, chances }
    }

    /// Picks offsets one by one, each time the one that leaves the fewest starts. Neighbouring bytes tend to come
    /// together, so a neighbour counts for less. Offsets repeat only if no other would help.
    fn offsets(&self) -> [u8; MAX_PROBES] {
        // For the needles of each length, the starts that are left.
        let (mut offsets, mut left) = ([0u8; MAX_PROBES], self.ends.map(|count| u64::from(count) << 32));
        for count in 0..MAX_PROBES {
            let (mut best, mut longer) = ((0, 0), 0);
            for offset in (0..=MAX_REACH).rev() {
                longer += left[offset + 1];
                let distance = offsets[..count].iter().fold(5, |least, other| other.abs_diff(offset as u8).min(least));
                let chance = (self.chances[offset] + (self.chances[offset] >> distance)).min(ALWAYS - 1);
                let removed = if distance == 0 { 0 } else { longer * u64::from(ALWAYS - chance) };
                best = if removed >= best.0 { (removed, offset) } else { best };
            }
            let chance = u64::from(self.chances[best.1]);
            left[best.1 + 1..].iter_mut().for_each(|starts| *starts = (*starts * chance).div_ceil(ALWAYS.into()));
            offsets[count] = best.1 as u8;
        }
        offsets
    }
}

impl Class {
    /// The chance that a start passes this class's buckets in vain. `seen` probes see each needle, and `high` says
    /// whether they test the high nibbles too. `alone` is the chance that a start passes a bucket with only one needle.
    fn vain(self, seen: usize, high: bool, alone: u64) -> u64 {
        // Each further needle in a bucket adds half as many starts again, at every probe but the first. The high nibbles
        // soon allow every letter, and so stop halving them. Both factors are in sixteenths.
        let crowd = u64::from(8 * self.needles / self.buckets.max(1)) + 8;
        let nibbles = if high { crowd.min(32) } else { 16 };
        let own = alone * u64::from(self.needles);
        let mixtures = match seen {
            0 => 0,
            1 => (own * nibbles / 16).saturating_sub(own),
            // If the needles are common, their matches cost more than this. If they are rare, so are most mixtures.
            _ => ((1..seen).fold(own, |chance, _| (chance * crowd * nibbles / 256).min(CERTAIN << 12)) - own) / 2,
        };
        mixtures + alone * u64::from(self.needles - self.whole)
    }
}

impl Plan {
    /// The cheapest plan, if that costs less than `budget`.
    #[inline(never)]
    pub fn cheapest(members: Members, mut budget: u64) -> Option<Self> {
        if members.count > MAX_NEEDLES {
            return None;
        }
        let (profile, mut best) = (Profile::of(members), None);
        let offsets = profile.offsets();
        for (shape, (probes, high)) in SHAPES.into_iter().enumerate() {
            let probed = offsets[..probes].iter().fold(0, |probed, offset| probed | 1 << offset);
            let (rows, classes) = (profile.rows, Default::default());
            let mut plan = Self { shape, offsets, probed, rows, classes, cost: 0, is_sharp: false };
            for (len, &count) in profile.ends.iter().enumerate().filter(|&(_, &count)| count > 0) {
                let seen = plan.seeing(len);
                let (class, whole) = (&mut plan.classes[seen], if high && seen == len { count } else { 0 });
                *class = Class { needles: class.needles + count, buckets: 1, whole: class.whole + whole };
            }
            // A high nibble is taken to halve the chance.
            let mut alone = [CERTAIN; MAX_PROBES + 1];
            for (seen, offset) in plan.probes().enumerate() {
                alone[seen + 1] =
                    (alone[seen] * u64::from(profile.chances[offset]) / u64::from(ALWAYS)) >> u8::from(high);
            }
            // A needle that is not probed whole lets some starts pass in vain, however many buckets there are.
            let unseen =
                plan.classes.iter().zip(alone).map(|(class, alone)| alone * u64::from(class.needles - class.whole));
            let (least, tables) = (cost::of_passing(unseen.sum()), (probes << usize::from(high)) as u64);
            for banks in 1..=members.count.div_ceil(BANK).min(MAX_BANKS) {
                let sifting = tables * (cost::NIBBLES + banks as u64 * cost::SHUFFLE);
                if sifting + least >= budget {
                    break;
                }
                let vain = plan.share(banks * BANK, &alone);
                (plan.cost, plan.is_sharp) = (sifting + cost::of_passing(vain), vain == 0);
                if plan.cost < budget {
                    (best, budget) = (Some(plan), plan.cost);
                }
            }
        }
        best
    }

    /// The offsets that are probed, in order.
    pub fn probes(&self) -> impl Iterator<Item = usize> + use<> {
        each_bit(self.probed.into())
    }

    /// How many probes see a needle of `len` bytes.
    pub fn seeing(&self, len: usize) -> usize {
        (self.probed & !(u32::MAX << len.min(MAX_REACH + 1))).count_ones() as usize
    }

    /// Adds buckets, up to `buckets` in all, each time to the class that passes the most starts in vain. Returns the
    /// chance that a start passes any class in vain.
    #[inline(never)]
    fn share(&mut self, buckets: usize, alone: &[u64; MAX_PROBES + 1]) -> u64 {
        let (classes, high) = (&mut self.classes, SHAPES[self.shape].1);
        let mut vain: [_; MAX_PROBES + 1] = array::from_fn(|seen| classes[seen].vain(seen, high, alone[seen]));
        let mut left = buckets as u32 - classes.iter().map(|class| class.buckets).sum::<u32>();
        while left > 0 {
            let crowded = (1..=MAX_PROBES).filter(|&seen| classes[seen].buckets < classes[seen].needles);
            let Some(worst) = crowded.max_by_key(|&seen| vain[seen]) else { break };
            let class = &mut classes[worst];
            let more = left.min(class.needles - class.buckets).min(1 + class.buckets / 3);
            (class.buckets, left) = (class.buckets + more, left - more);
            vain[worst] = class.vain(worst, high, alone[worst]);
        }
        vain.iter().sum()
    }
}
