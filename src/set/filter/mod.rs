//! Skips the starts at which no needle can begin, whatever follows the text.
//!
//! Starts are judged 64 at a time, without a branch for each. A sieve looks at them all: [`probes`] for one needle,
//! [`nibbles`] for a few, and [`grams`] for many or long ones. [`prefixes`] then tests those that pass, and leaves
//! little but occurrences. So a text that floods the sieve costs a few hashes a byte, and not a walk of the trie.

mod block;
mod grams;
mod irregular;
mod nibbles;
mod offsets;
mod prefixes;
mod probes;
mod sieve;
mod slots;
mod spellings;

use self::block::{BLOCK, Block};
use self::grams::Grams;
use self::irregular::Irregular;
use self::nibbles::{Nibbles, Probing};
use self::prefixes::Prefixes;
use self::probes::Probes;
use self::sieve::{MAX_REACH, Sieve, sift};
use self::slots::Slots;
use self::spellings::WINDOW;
use super::case::{Case, Variants};
use super::needles::Needles;
use crate::kernel::Isa;

/// The text is searched for irregular spellings in stretches that grow between these lengths. One that is found wastes
/// the sifting of the rest of its stretch.
const FIRST_STRETCH: usize = 1024;
const LAST_STRETCH: usize = 8192;

#[derive(Clone, Copy)]
enum Kind<'a> {
    Probes(Probes),
    Nibbles(Nibbles),
    Grams(Grams<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    isa: Isa,
    sieve: Kind<'a>,
    /// How many bytes beyond a block the sieve reads.
    reach: usize,
    prefixes: Prefixes<'a>,
    irregular: Irregular,
}

impl<'a> Filter<'a> {
    pub fn workspace_size(count: usize) -> usize {
        2 * Slots::size_for(count)
    }

    /// `workspace` is all zero.
    pub fn new(needles: Needles, case: Case, variants: &Variants, workspace: &'a mut [u8]) -> Self {
        let (for_grams, for_prefixes) = workspace.split_at_mut(workspace.len() / 2);
        let shortest = needles.iter().map(<[u8]>::len).min().unwrap_or(WINDOW);
        let isa = Isa::current();
        let sieve = if needles.count() == 1 {
            Kind::Probes(Probes::new(needles.bytes, case))
        } else {
            match Nibbles::new(isa, needles, case, Grams::cost(shortest)) {
                Some(nibbles) => Kind::Nibbles(nibbles),
                None => Kind::Grams(Grams::new(needles, case, shortest, for_grams)),
            }
        };
        let reach = match &sieve {
            Kind::Probes(probes) => probes.reach(),
            Kind::Nibbles(nibbles) => nibbles.reach(),
            Kind::Grams(_) => grams::REACH,
        };
        let prefixes = Prefixes::new(needles, case, shortest, for_prefixes);
        Self { isa, sieve, reach, prefixes, irregular: Irregular::of(variants) }
    }

    /// The first block with a candidate from `from` on, or else one that ends the text.
    #[inline(always)]
    fn block(&self, text: &[u8], from: usize) -> Block {
        if self.irregular.is_empty() { self.regular(text, from, text.len()) } else { self.any_spelling(text, from) }
    }

    /// A letter of another length than in the needle shifts what follows, so every start shortly before one passes.
    #[inline(never)]
    fn any_spelling(&self, text: &[u8], mut from: usize) -> Block {
        let mut stretch = FIRST_STRETCH;
        loop {
            let block = self.regular(text, from, from + stretch);
            let seen = &text[..text.len().min(block.end + WINDOW)];
            if let Some(at) = self.irregular.find(self.isa, seen, from) {
                let start = at.saturating_sub(WINDOW).max(from);
                if start <= block.first() {
                    return Block::all(start, at + 1);
                } else if start < block.end {
                    return block.until(start);
                }
            }
            if block.starts != 0 || block.end == text.len() {
                return block;
            }
            (from, stretch) = (block.end, LAST_STRETCH.min(2 * stretch));
        }
    }

    /// As [`Self::block`], for spellings as long as the needles' own. It may give up at `until`.
    #[inline(always)]
    fn regular(&self, text: &[u8], from: usize, until: usize) -> Block {
        let block = self.sift(text, from, until, Some(&self.prefixes));
        if block.starts != 0 || block.end >= until { block } else { self.tail(text, block.end) }
    }

    /// The starts from `from` on, which are too near the end for a block of their own.
    #[inline(never)]
    fn tail(&self, text: &[u8], from: usize) -> Block {
        let (len, span) = (text.len(), BLOCK + self.reach);
        // The last starts that the sieve can judge end `reach` bytes before the text does.
        let judged = match len.checked_sub(span) {
            _ if len - from <= self.reach => 0,
            Some(start) => self.sift(text, start, len, None).starts,
            None => {
                let mut padded = [0; BLOCK + MAX_REACH];
                padded[span - len..span].copy_from_slice(text);
                self.sift(&padded[..span], 0, span, None).starts
            }
        };
        if len - from > BLOCK {
            let block = self.prefixes.refine(text, Block { end: len - self.reach, starts: judged }.since(from));
            if block.starts != 0 {
                return block;
            }
        }
        self.prefixes.refine(text, Block { end: len, starts: !(!judged >> self.reach) }.since(from))
    }

    #[inline(always)]
    fn sift(&self, text: &[u8], from: usize, until: usize, prefixes: Option<&Prefixes>) -> Block {
        let isa = self.isa;
        match &self.sieve {
            Kind::Probes(probes) => sift(isa, probes, text, from, until, prefixes),
            Kind::Nibbles(nibbles) => match nibbles.probing {
                Probing::Whole => sift(isa, nibbles.with::<3, true>(), text, from, until, prefixes),
                Probing::Four => sift(isa, nibbles.with::<4, false>(), text, from, until, prefixes),
                Probing::Six => sift(isa, nibbles.with::<6, false>(), text, from, until, prefixes),
            },
            Kind::Grams(grams) => match grams.stride {
                1 => sift(isa, grams.with::<1>(), text, from, until, prefixes),
                2 => sift(isa, grams.with::<2>(), text, from, until, prefixes),
                4 => sift(isa, grams.with::<4>(), text, from, until, prefixes),
                _ => sift(isa, grams.with::<8>(), text, from, until, prefixes),
            },
        }
    }
}

/// The filter's last verdicts, kept between matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidates(Block);

impl Candidates {
    /// The first candidate from `from` on, in a chunk that begins at offset `base`. `from` never goes back.
    #[inline(always)]
    pub fn next(&mut self, filter: &Filter, chunk: &[u8], base: usize, from: usize) -> Option<usize> {
        loop {
            let block = self.0.since(from);
            if block.starts != 0 {
                return Some(block.first());
            }
            let unjudged = from.max(block.end) - base;
            if unjudged >= chunk.len() {
                return None;
            }
            self.0 = filter.block(chunk, unjudged);
            self.0.end += base;
        }
    }

    /// The first start that has not been judged.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.0.end
    }

    /// Counts offsets from `start` on.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        self.0.end = self.0.end.saturating_sub(start);
    }
}
