//! Some of the needles, with their sieve and their second test.

use super::grams::{self, Grams};
use super::members::Members;
use super::nibbles::{Nibbles, Probing};
use super::pairs::{self, Pairs};
use super::prefixes::Prefixes;
use super::probes::Probes;
use super::sieve::{each_bit, sift};
use super::spellings::WINDOW;
use super::stencil::Stencil;
use super::word_starts::drop_starts_inside_words;
use crate::kernel::{BLOCK, Isa, vectorized};

/// Fewer starts than this are quicker to hash one by one than to give to the sieve.
const FEWEST_SIFTED: usize = 12;

/// Where the sieve for short needles passes more starts of a block than this, most are matches or lie inside one. A
/// second test would cost more than it saves.
const DENSE: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Probes(Probes, Stencil),
    Nibbles(Nibbles),
    Pairs(Pairs<'a>),
    Grams(Grams<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub sieve: Kind<'a>,
    /// How many bytes beyond a block the sieve reads.
    pub reach: usize,
    pub shortest: usize,
    /// Whether the sieve sees nearly all of the needles that occur most, which are the shortest.
    pub sees_most: bool,
    pub words: bool,
    pub prefixes: Prefixes<'a>,
}

impl<'a> Group<'a> {
    /// `table` is all zero.
    pub fn new(sieve: Kind<'a>, members: Members, words: bool, table: &'a mut [u8]) -> Self {
        let reach = match &sieve {
            Kind::Probes(probes, _) => probes.reach.into(),
            Kind::Nibbles(nibbles) => nibbles.reach.into(),
            Kind::Pairs(_) => pairs::REACH,
            Kind::Grams(_) => grams::REACH,
        };
        let sees_most = matches!(sieve, Kind::Pairs(_)) || members.longest <= 4;
        Self { sieve, reach, shortest: members.shortest, sees_most, words, prefixes: Prefixes::new(members, table) }
    }

    /// As [`Filter::judge`](super::Filter::judge), for these needles.
    #[inline(never)]
    pub fn judge(&self, isa: Isa, text: &[u8], last: bool, verdicts: &mut [u64]) -> u64 {
        let whole = verdicts.len().min(text.len().saturating_sub(self.reach) / BLOCK);
        let (sifted, edge) = verdicts.split_at_mut(whole);
        let mut passed = if whole == 0 { 0 } else { self.sift(isa, text, sifted) };
        if self.words && passed != 0 {
            passed = drop_starts_inside_words(isa, text, passed, sifted);
        }
        // The search itself has a better test for one needle.
        let is_final = passed == 0 || matches!(self.sieve, Kind::Probes(..));
        let mut occupied = if is_final { passed } else { second_test(isa, self, text, passed, sifted) };
        for (block, starts) in (whole..).zip(edge) {
            *starts = self.judge_at_edge(isa, text, last, block * BLOCK);
            occupied |= u64::from(*starts != 0) << block;
        }
        occupied
    }

    /// The block at `first`, which is too near the end of the text for the sieve to reach all of its starts.
    #[inline(never)]
    fn judge_at_edge(&self, isa: Isa, text: &[u8], last: bool, first: usize) -> u64 {
        let Some(rest) = text.get(first..) else { return 0 };
        // At the very end only starts with room for a needle count.
        let count = (rest.len() + 1).saturating_sub(if last { self.shortest } else { 1 });
        let mut starts = u64::MAX.checked_shr(BLOCK.saturating_sub(count) as u32).unwrap_or(0);
        let reached = rest.len().saturating_sub(self.reach);
        if reached > 0 && count >= FEWEST_SIFTED {
            starts &= !(!self.sift_last(isa, text) >> (BLOCK - reached));
        }
        self.prefixes.refine_at_edge(rest, starts)
    }

    /// The last starts that the sieve can judge, which end `reach` bytes before the text does.
    #[inline(always)]
    fn sift_last(&self, isa: Isa, text: &[u8]) -> u64 {
        let (size, mut verdicts, mut padded) = (BLOCK + self.reach, [0], None);
        let window = match text.len().checked_sub(size) {
            Some(start) => &text[start..],
            None => {
                let padded = &mut padded.insert([0; BLOCK + WINDOW])[..size];
                padded[size - text.len()..].copy_from_slice(text);
                padded
            }
        };
        self.sift(isa, window, &mut verdicts);
        verdicts[0]
    }

    #[inline(always)]
    fn sift(&self, isa: Isa, text: &[u8], verdicts: &mut [u64]) -> u64 {
        match &self.sieve {
            Kind::Probes(probes, _) => match probes.rare {
                false => sift(isa, probes.with::<false>(), text, verdicts),
                true => sift(isa, probes.with::<true>(), text, verdicts),
            },
            Kind::Nibbles(nibbles) => match nibbles.probing {
                Probing::Whole => sift(isa, nibbles.with::<3, true>(), text, verdicts),
                Probing::Four => sift(isa, nibbles.with::<4, false>(), text, verdicts),
                Probing::Six => sift(isa, nibbles.with::<6, false>(), text, verdicts),
            },
            Kind::Pairs(pairs) => sift(isa, *pairs, text, verdicts),
            Kind::Grams(grams) => match grams.stride {
                1 => sift(isa, grams.with::<1>(), text, verdicts),
                2 => sift(isa, grams.with::<2>(), text, verdicts),
                4 => sift(isa, grams.with::<4>(), text, verdicts),
                _ => sift(isa, grams.with::<8>(), text, verdicts),
            },
        }
    }
}

vectorized!(
    /// Clears the starts that fail in the `passed` blocks of `verdicts`, and returns those that have any left. It handles
    /// no vectors, but gains from the bit instructions that come with them.
    fn second_test<S>(_: S, group: &Group, text: &[u8], passed: u64, verdicts: &mut [u64]) -> u64 {
        let mut occupied = 0;
        for block in each_bit(passed) {
            let starts = &mut verdicts[block];
            if !group.sees_most || *starts == u64::MAX || starts.count_ones() <= DENSE {
                *starts = group.prefixes.refine(&text[block * BLOCK..], *starts);
            }
            occupied |= u64::from(*starts != 0) << block;
        }
        occupied
    }
);
