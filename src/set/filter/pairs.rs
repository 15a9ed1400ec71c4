//! The sieve for many short needles: a table of byte pairs, as in the shift-or algorithm of Baeza-Yates and Gonnet.
//!
//! The needles are shared among eight buckets, by their length and then by their first byte. For each pair of bytes, and
//! each of a needle's first four offsets, the table says which buckets have no needle with that pair there. A start
//! passes if some bucket is left. A bucket of one-byte needles allows anything after that byte, at no cost to the others.

use super::cost;
use super::members::Members;
use super::sieve::{Sieve, load};
use super::spellings::Spellings;
use crate::kernel::{BLOCK, Simd, arrays};

const BUCKETS: usize = 8;
/// An entry has a byte for each offset, the last first.
const OFFSETS: usize = 4;
/// So many bytes of a needle lie in those pairs.
const SEEN: usize = OFFSETS + 1;
pub(super) const REACH: usize = OFFSETS + 1;

/// More would not stay in the nearest cache. These take the first byte, and the low five bits of the second.
const MAX_ENTRIES: usize = 1 << 13;

#[derive(Clone, Copy)]
pub(super) struct Pairs<'a> {
    pub table: &'a [u8],
    /// The bits of a pair that choose its entry.
    pub mask: u16,
}

impl<'a> Pairs<'a> {
    /// A guess at what a block costs. Longer needles are better served by their grams.
    pub fn cost(members: Members) -> u64 {
        if members.shortest >= OFFSETS {
            return u64::MAX;
        }
        // The more needles share a bucket, the more mixtures of their pairs pass. Longer needles are not seen whole.
        let vain = |(len, count): (usize, usize)| {
            let each = if len <= 2 { 0 } else { members.count / 128 + usize::from(len > SEEN) };
            (count.saturating_mul(each), len.min(SEEN))
        };
        cost::PAIR * BLOCK as u64 + cost::of_words(members.lengths().map(vain))
    }

    #[inline(never)]
    pub fn new(members: Members, table: &'a mut [u8]) -> Self {
        let entries = MAX_ENTRIES.min(table.len() / OFFSETS);
        let (table, shares) = (&mut table[..entries * OFFSETS], shares(members));
        table.fill(u8::MAX);
        let mut allow = |pair: usize, offset: usize, bucket: usize| {
            table[pair % entries * OFFSETS + OFFSETS - 1 - offset] &= !(1 << bucket);
        };
        for needle in members.iter() {
            let (spellings, len) = (Spellings::of(needle, members.case), needle.len().min(SEEN));
            // An entry lacks the top bits of a pair's second byte. For a needle of two bytes, the bucket stands in.
            let key =
                if len == 2 { [0, 2, 1, 3, 4, 6, 5, 7][usize::from(needle[1] >> 5)] } else { usize::from(needle[0]) };
            let bucket = shares[..len].iter().sum::<usize>() + key % shares[len];
            for offset in 0..len.min(OFFSETS) {
                for first in spellings.bytes(offset).map(usize::from) {
                    if offset + 1 < len {
                        let seconds = spellings.bytes(offset + 1).map(usize::from);
                        seconds.for_each(|second| allow(first | second << 8, offset, bucket));
                    } else {
                        (0..entries.div_ceil(256)).for_each(|second| allow(first | second << 8, offset, bucket));
                    }
                }
            }
        }
        // Anything may follow a needle.
        let mut ended = [0; OFFSETS];
        for offset in 0..OFFSETS {
            ended[OFFSETS - 1 - offset] = ((1 << shares[..=offset].iter().sum::<usize>()) - 1) as u8;
        }
        for entry in table.chunks_exact_mut(OFFSETS) {
            entry.iter_mut().zip(ended).for_each(|(buckets, ended)| *buckets &= !ended);
        }
        Self { table, mask: (entries - 1) as u16 }
    }
}

/// How many buckets the needles of each length get: one if there are any, and the rest where they are most crowded.
/// Short needles suffer more from that.
fn shares(members: Members) -> [usize; SEEN + 1] {
    let mut counts = [0usize; SEEN + 1];
    members.lengths().for_each(|(len, count)| counts[len.min(SEEN)] += count);
    // Needles of one byte never mix.
    counts[1] = counts[1].min(1);
    let mut shares = counts.map(|count| count.min(1));
    for _ in shares.iter().sum()..BUCKETS {
        let crowded =
            (1..=SEEN).max_by_key(|&len| BUCKETS * counts[len] * (SEEN + 1 - len) / shares[len].max(1)).unwrap_or(1);
        shares[crowded] += 1;
    }
    shares
}

impl Sieve for Pairs<'_> {
    #[inline(always)]
    fn reach(&self) -> u8 {
        REACH as u8
    }

    #[inline(always)]
    fn test<S: Simd, const CUT: bool>(&self, simd: S, window: &[u8]) -> u64 {
        let window = &window[..BLOCK + REACH];
        let entries = &arrays::<OFFSETS>(self.table)[..usize::from(self.mask) + 1];
        // The buckets that are ruled out at each start, beginning three before the block. Each entry is for the four
        // starts up to its own.
        let (mut ruled_out, mut carry) = ([0; BLOCK + OFFSETS], 0);
        for (index, four) in ruled_out.chunks_exact_mut(OFFSETS).enumerate() {
            let mut all = carry;
            for lane in 0..OFFSETS {
                let at = index * OFFSETS + lane;
                let pair = u16::from_le_bytes([window[at], window[at + 1]]);
                all |= u64::from(u32::from_le_bytes(entries[usize::from(pair & self.mask)])) << (8 * lane);
            }
            four.copy_from_slice(&(all as u32).to_le_bytes());
            carry = all >> 32;
        }
        !simd.mask(simd.eq(load::<S, false>(simd, &ruled_out, OFFSETS as u8 - 1), simd.splat(u8::MAX)))
    }
}
