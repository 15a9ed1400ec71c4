//! Some of the needles, with their sieve and their second test.

use core::slice;

use super::byte_set::ByteSet;
use super::grams::{self, Grams};
use super::members::Members;
use super::nibbles::{BANK_SIZE, Nibbles};
use super::pairs::{self, Pairs};
use super::prefixes::Prefixes;
use super::probes::Probes;
use super::sieve::{each_bit, sift};
use super::spellings::WINDOW;
use super::stencil::Stencil;
use super::word_starts::drop_starts_inside_words;
use crate::kernel::{BLOCK, Dispatch, Simd, can_load_first, low_bits, vectorized};

/// Fewer starts than this are quicker to hash one by one than to give to the sieve.
const FEWEST_SIFTED: usize = 12;

/// More starts of a block than this are *dense*.
const DENSE: u32 = 4;

/// With more needles than this, some of them short, dense starts are taken for matches without a sample.
const DICTIONARY: usize = 1000;

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Probes(Probes, Stencil),
    Nibbles(Nibbles<'a>),
    Pairs(Pairs<'a>),
    Grams(Grams<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub sieve: Kind<'a>,
    /// How many bytes beyond a block the sieve reads.
    pub reach: u8,
    pub shortest: usize,
    /// Whether a start that has passed the sieve needs no second test.
    pub is_sharp: bool,
    /// Whether [dense](DENSE) starts need none either, because so many short needles match nearly everywhere.
    pub is_dictionary: bool,
    /// Whether only whole words match.
    pub words: bool,
    pub prefixes: Prefixes<'a>,
}

impl<'a> Group<'a> {
    /// `table` is all zero.
    pub fn new(sieve: Kind<'a>, members: Members, words: bool, table: &'a mut [u8]) -> Self {
        let reach = match &sieve {
            Kind::Probes(probes, _) => probes.reach,
            Kind::Nibbles(nibbles) => nibbles.reach,
            Kind::Pairs(_) => pairs::REACH as u8,
            Kind::Grams(_) => grams::REACH as u8,
        };
        // For one needle, the search applies the stencil, which is a better second test.
        let is_sharp = matches!(sieve, Kind::Probes(..) | Kind::Nibbles(Nibbles { is_sharp: true, .. }));
        let is_dictionary = matches!(sieve, Kind::Pairs(_)) && members.count > DICTIONARY && !members.has_run();
        Self {
            sieve,
            reach,
            shortest: members.shortest,
            is_sharp,
            is_dictionary,
            words,
            prefixes: Prefixes::new(members, table),
        }
    }

    /// Whether `starts` are dense, and the first two pass the second test. Most are then likely to be matches
    /// or to lie inside them, and testing them all would cost more than it saves. Only short needles lie so close.
    #[inline(always)]
    fn has_dense_matches(&self, text: &[u8], starts: u64) -> bool {
        let but_first = starts & starts.wrapping_sub(1);
        let first_two = starts ^ (but_first & but_first.wrapping_sub(1));
        self.shortest <= 4
            && starts.count_ones() > DENSE
            && (self.is_dictionary || self.prefixes.refine_at_edge(text, first_two) == first_two)
    }

    /// Sifts the blocks as if zeros followed the text. Near its end, most sieves need a copy for that.
    #[inline(always)]
    fn sift_all<S: Simd + Dispatch>(&self, simd: S, text: &[u8], verdicts: &mut [u64]) -> u64 {
        let size = BLOCK + usize::from(self.reach);
        let is_masked = matches!(self.sieve, Kind::Probes(..) | Kind::Nibbles(_)) && can_load_first::<S>(text, size);
        let whole = if is_masked { usize::MAX } else { (text.len() + BLOCK).saturating_sub(size) / BLOCK };
        let (body, edge) = verdicts.split_at_mut(whole.min(verdicts.len()));
        let mut passed = if body.is_empty() { 0 } else { sift_by(simd, &self.sieve, text, body) };
        for (block, starts) in (body.len()..).zip(edge) {
            let (rest, mut copy) = (text.get(block * BLOCK..).unwrap_or_default(), [0; BLOCK + WINDOW]);
            copy[..rest.len()].copy_from_slice(rest);
            passed |= sift_by(simd, &self.sieve, &copy, slice::from_mut(starts)) << block;
        }
        passed
    }
}

vectorized!(
    /// [`sift`] by whichever sieve it is.
    fn sift_by<S>(simd: S, sieve: &Kind, text: &[u8], verdicts: &mut [u64]) -> u64 {
        match sieve {
            Kind::Probes(probes, _) => match probes.rare {
                false => sift(simd, probes.with::<false>(), text, verdicts),
                true => sift(simd, probes.with::<true>(), text, verdicts),
            },
            Kind::Nibbles(nibbles) => match nibbles.banks.len() {
                BANK_SIZE => sift_by_shape::<S, false>(simd, nibbles, text, verdicts),
                _ => sift_by_shape::<S, true>(simd, nibbles, text, verdicts),
            },
            Kind::Pairs(pairs) => sift(simd, *pairs, text, verdicts),
            Kind::Grams(grams) => match grams.stride {
                1 => sift(simd, grams.with::<1>(), text, verdicts),
                2 => sift(simd, grams.with::<2>(), text, verdicts),
                4 => sift(simd, grams.with::<4>(), text, verdicts),
                _ => sift(simd, grams.with::<8>(), text, verdicts),
            },
        }
    }
);

#[inline(always)]
fn sift_by_shape<S: Dispatch, const MANY: bool>(simd: S, nibbles: &Nibbles, text: &[u8], verdicts: &mut [u64]) -> u64 {
    match nibbles.shape {
        0 => sift(simd, nibbles.with::<0, MANY>(), text, verdicts),
        1 => sift(simd, nibbles.with::<1, MANY>(), text, verdicts),
        2 => sift(simd, nibbles.with::<2, MANY>(), text, verdicts),
        3 => sift(simd, nibbles.with::<3, MANY>(), text, verdicts),
        _ => sift(simd, nibbles.with::<4, MANY>(), text, verdicts),
    }
}

vectorized!(
    /// As [`Filter::judge`](super::Filter::judge), for the needles of one `group`. Unless the text is the last, `firsts`
    /// has the bytes with which needles begin.
    pub(super) fn judge<S>(simd: S, group: &Group, text: &[u8], firsts: Option<&ByteSet>, verdicts: &mut [u64]) -> u64 {
        let last = firsts.is_none();
        // At the very end a start needs room for a needle. Otherwise the next chunk may go on in any way, so the sieve
        // cannot rule out a start whose probes are not all in this one.
        let sifted = match text.len().saturating_sub(group.reach.into()) {
            _ if last => (text.len() + 1).saturating_sub(group.shortest),
            ..FEWEST_SIFTED => 0,
            reached => reached,
        };
        let mut passed = if sifted == 0 { 0 } else { group.sift_all(simd, text, verdicts) };
        let edge = sifted / BLOCK;
        if let (Kind::Grams(grams), Some(starts), 1.., false) = (&group.sieve, verdicts.get_mut(edge), sifted, last) {
            *starts |= grams.last_stride(text, sifted);
        }
        for (block, starts) in (edge..).zip(verdicts.get_mut(edge..).unwrap_or_default()) {
            let before = |end: usize| low_bits(end.saturating_sub(block * BLOCK));
            *starts &= before(sifted);
            if let Some(firsts) = firsts {
                let rest = text.get(block * BLOCK..).unwrap_or_default();
                *starts |= firsts.in_block(simd, rest) & !before(sifted) & before(text.len());
            }
            passed = passed & !(1 << block) | u64::from(*starts != 0) << block;
        }
        if group.words && passed != 0 {
            passed = drop_starts_inside_words(simd, text, passed, verdicts);
        }
        // If a short text has only one or two candidates, the trie decides them as quickly as a second test would.
        if passed == 0 || last && (group.is_sharp || matches!(verdicts, [line] if line.count_ones() <= 2)) {
            return passed;
        }
        second_test(simd, group, text, passed, if last { usize::MAX } else { edge }, verdicts)
    }
);

vectorized!(
    /// Clears the starts that fail in the `passed` blocks of `verdicts`, and returns those that have any left. From
    /// the block `edge` on, not all have been sifted. It handles no vectors, but gains from the bit instructions that
    /// come with them.
    fn second_test<S>(_: S, group: &Group, text: &[u8], passed: u64, edge: usize, verdicts: &mut [u64]) -> u64 {
        let mut occupied = 0;
        for block in each_bit(passed) {
            let starts = &mut verdicts[block];
            let text = &text[block * BLOCK..];
            if block >= edge || *starts == u64::MAX || !group.is_sharp && !group.has_dense_matches(text, *starts) {
                *starts = group.prefixes.refine(text, *starts);
            }
            occupied |= u64::from(*starts != 0) << block;
        }
        occupied
    }
);
