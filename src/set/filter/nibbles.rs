//! The sieve for a few needles: byte shuffles.
//!
//! The needles are shared among eight buckets. For each probed offset, a table of 16 bytes says which buckets allow
//! each nibble there, and a start passes if one bucket allows them all. The low nibble tells letters apart nearly as
//! well as the whole byte and at half the cost, so high nibbles are probed only if some needle is very short.

use core::array;

use super::members::Members;
use super::sieve::{Sieve, load};
use super::spellings::Spellings;
use crate::kernel::{BLOCK, Isa, Simd, vectorized};
use crate::set::options::Case;

const BUCKETS: usize = 8;
const TABLES: usize = 6;
/// The furthest offset that is probed. Starts this near the end of a chunk cannot be sifted.
const MAX_REACH: usize = 15;
/// With more needles than this, the buckets allow too much.
const MAX_NEEDLES: usize = 32;

/// What a table costs for each block, and a start that passes in vain, in vector operations.
const TABLE_COST: u64 = 6;
const CANDIDATE_COST: u64 = 100;

/// Chances are fractions of this.
const CERTAIN: u64 = 256;

/// A guess at the chance that a byte of the text has a given high nibble.
const HIGH_CHANCE: u64 = CERTAIN / 3;

/// A guess at the chance that a byte of the text has the low nibble of `byte`, if a needle holds `byte`. Text in most
/// scripts has one of a few lead bytes in every letter.
fn chance(byte: u8) -> u64 {
    match byte {
        0xC0..0xE0 => CERTAIN * 3 / 4,
        0xE0.. | b' ' | 0 => CERTAIN / 4,
        _ => CERTAIN / 10,
    }
}

/// The same for any spelling at `offset`, which may be past the needle's end.
#[inline(never)]
fn chance_at(needle: &[u8], offset: usize) -> u64 {
    needle.get(offset).map_or(CERTAIN, |&byte| chance(byte))
}

/// Picks offsets one by one, each time the one that leaves the fewest starts. Neighbouring bytes tend to come together,
/// so a neighbour counts for less. Offsets repeat only if no other would help.
#[inline(never)]
fn choose(needles: &[&[u8]]) -> [usize; TABLES] {
    let mut offsets = [0usize; TABLES];
    for count in 0..TABLES {
        let chosen = &offsets[..count];
        let left = |offset: usize| -> u64 {
            let distance = chosen.iter().map(|other| other.abs_diff(offset)).min().unwrap_or(MAX_REACH);
            let passing = |needle: &&[u8]| {
                let next = match (distance, chance_at(needle, offset)) {
                    (0, _) | (_, CERTAIN) => CERTAIN,
                    (_, chance) => (chance + (chance >> distance.min(5))).min(CERTAIN - 1),
                };
                chosen.iter().fold(next, |product, &other| product * chance_at(needle, other))
            };
            needles.iter().map(passing).sum()
        };
        offsets[count] = (0..=MAX_REACH).min_by_key(|&offset| left(offset)).unwrap_or(0);
    }
    offsets
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Probing {
    /// Both nibbles at three offsets.
    Whole,
    /// The low nibble at four offsets.
    Four,
    /// The low nibble at six offsets.
    Six,
}

#[derive(Clone, Copy)]
pub(super) struct Nibbles {
    pub probing: Probing,
    pub tables: [[u8; 16]; TABLES],
    pub offsets: [u8; TABLES],
    pub reach: u8,
}

/// For each table, the chance of each nibble that a bucket allows, and 0 for the others.
#[derive(Clone, Copy, Default)]
struct Bucket([[u8; 16]; TABLES]);

impl Bucket {
    /// The chance that a start passes, as a fraction of `CERTAIN` to the power of `TABLES`.
    #[inline(never)]
    fn passing(&self) -> u64 {
        self.0.iter().map(|chances| chances.iter().map(|&chance| u64::from(chance)).sum::<u64>().min(CERTAIN)).product()
    }

    #[inline(never)]
    fn with(mut self, other: &Self) -> Self {
        self.0
            .as_flattened_mut()
            .iter_mut()
            .zip(other.0.as_flattened())
            .for_each(|(own, other)| *own = (*own).max(*other));
        self
    }
}

vectorized!(
    pub(super) fn shuffles<S>(_: S) -> bool {
        S::SHUFFLES
    }
);

impl Nibbles {
    /// The best sieve of this kind, and what it should cost for each block, if that is less than `budget`.
    #[inline(never)]
    pub fn new(isa: Isa, members: Members, mut budget: u64) -> Option<(Self, u64)> {
        if members.count > MAX_NEEDLES || budget <= 4 * TABLE_COST || !shuffles(isa) {
            return None;
        }
        let (mut each, case) = (members.iter(), members.case);
        let all: [_; MAX_NEEDLES] = array::from_fn(|_| each.next().unwrap_or_default());
        let needles = &all[..members.count];
        let offsets = choose(needles);
        let mut best = None;
        for probing in [Probing::Four, Probing::Six, Probing::Whole] {
            let (sieve, cost) = Self::fill(needles, case, offsets, probing);
            if cost < budget {
                (best, budget) = (Some((sieve, cost)), cost);
            }
        }
        best
    }

    /// Puts each needle in the bucket where it lets the fewest more starts pass. Returns the cost too.
    #[inline(never)]
    fn fill(needles: &[&[u8]], case: Case, offsets: [usize; TABLES], probing: Probing) -> (Self, u64) {
        let (count, used) = match probing {
            Probing::Whole => (3, 6),
            Probing::Four => (4, 4),
            Probing::Six => (6, 6),
        };
        let mut buckets = [Bucket::default(); BUCKETS];
        for needle in needles.iter().map(|needle| Spellings::of(needle, case)) {
            let alone = Bucket(array::from_fn(|table| {
                let (offset, mut chances) = (offsets[table % count], [0; 16]);
                if table >= used || offset >= needle.len || offsets[..table % count].contains(&offset) {
                    return [u8::MAX; 16];
                }
                for byte in needle.bytes(offset) {
                    let (nibble, chance) =
                        if table < count { (byte % 16, chance(byte)) } else { (byte / 16, HIGH_CHANCE) };
                    chances[usize::from(nibble)] = chance as u8;
                }
                chances
            }));
            if let Some(best) = buckets.iter_mut().min_by_key(|bucket| bucket.with(&alone).passing() - bucket.passing())
            {
                *best = best.with(&alone);
            }
        }

        let allowing = |table: usize, nibble: usize| {
            buckets.iter().fold(0, |bits, bucket| bits << 1 | u8::from(bucket.0[table][nibble] != 0))
        };
        let tables = array::from_fn(|table| array::from_fn(|nibble| allowing(table, nibble)));
        let reach = offsets[..count].iter().fold(0, |reach, &offset| offset.max(reach)) as u8;
        let passing = buckets.iter().map(Bucket::passing).sum::<u64>() * BLOCK as u64 * CANDIDATE_COST;
        let cost = TABLE_COST * used as u64 + passing / CERTAIN.pow(TABLES as u32);
        (Self { probing, tables, offsets: offsets.map(|offset| offset as u8), reach }, cost)
    }

    #[inline(always)]
    pub fn with<const COUNT: usize, const HIGH: bool>(&self) -> Shuffled<'_, COUNT, HIGH> {
        Shuffled(self)
    }
}

/// Probes `COUNT` offsets. With `HIGH`, the tables of their high nibbles follow those of the low ones.
#[derive(Clone, Copy)]
pub(super) struct Shuffled<'n, const COUNT: usize, const HIGH: bool>(&'n Nibbles);

impl<const COUNT: usize, const HIGH: bool> Shuffled<'_, COUNT, HIGH> {
    /// The buckets that allow `bytes`.
    #[inline(always)]
    fn allowing<S: Simd>(&self, simd: S, probe: usize, bytes: S::Vector) -> S::Vector {
        let low = simd.lookup(&self.0.tables[probe], simd.and(bytes, simd.splat(0x0F)));
        if HIGH { simd.and(low, simd.lookup(&self.0.tables[COUNT + probe], simd.high_nibbles(bytes))) } else { low }
    }
}

impl<const COUNT: usize, const HIGH: bool> Sieve for Shuffled<'_, COUNT, HIGH> {
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn reach(&self) -> u8 {
        self.0.reach
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: &[u8]) -> u64 {
        let mut buckets = simd.splat(u8::MAX);
        for probe in 0..COUNT {
            buckets = simd.and(buckets, self.allowing(simd, probe, load(simd, window, self.0.offsets[probe])));
        }
        !simd.mask(simd.eq(buckets, simd.splat(0)))
    }
}
