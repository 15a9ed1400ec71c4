//! Skips the starts at which no needle can begin, whatever follows the text.
//!
//! Starts are judged 64 at a time, without a branch for each. A sieve looks at them all: [`probes`] for one needle,
//! [`nibbles`] for a few, and [`grams`] for many or long ones. [`prefixes`] then tests those that pass, and leaves
//! little but occurrences. So a text that floods the sieve costs a few hashes a byte, and not a walk of the trie.

mod block;
mod grams;
mod irregular;
mod nibbles;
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
use self::sieve::{MAX_REACH, sift};
use self::slots::Slots;
use self::spellings::WINDOW;
use super::case::{Case, Variants};
use super::needles::Needles;
use crate::kernel::Isa;

#[derive(Clone, Copy)]
enum Kind<'a> {
    Probes(Probes),
    Nibbles(Nibbles),
    Grams(Grams<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub isa: Isa,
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

    /// A block of verdicts, before which no start from `from` on is a candidate. No irregular spelling begins between
    /// `from` and `regular`, which this moves on.
    #[inline(never)]
    fn block(&self, text: &[u8], mut from: usize, regular: &mut usize) -> Block {
        let mut until = text.len();
        if !self.irregular.is_empty() {
            if *regular < text.len().min(from + WINDOW + BLOCK) {
                *regular = self.irregular.find(self.isa, text, from.max(*regular));
            }
            // Such a spelling shifts what follows it, so every start shortly before it is a candidate.
            if *regular < text.len() {
                until = regular.saturating_sub(WINDOW);
                if until <= from {
                    return Block::all(from, *regular + 1);
                }
            }
        }
        loop {
            let block = match self.sift(text, from, until) {
                Block { end, starts: 0 } if end < until => self.tail(text, end),
                block => self.prefixes.refine(text, block),
            };
            if block.end >= until {
                return block.until(until);
            } else if block.starts != 0 {
                return block;
            }
            from = block.end;
        }
    }

    /// The starts from `from` on, which are too near the end for a block of their own.
    #[inline(never)]
    fn tail(&self, text: &[u8], from: usize) -> Block {
        let (len, span) = (text.len(), BLOCK + self.reach);
        // The last starts that the sieve can judge end `reach` bytes before the text does.
        let mut padded = [0; BLOCK + MAX_REACH];
        let window = match len.checked_sub(span) {
            _ if len - from <= self.reach => &[],
            Some(start) => &text[start..],
            None => {
                padded[span - len..span].copy_from_slice(text);
                &padded[..span]
            }
        };
        let judged = self.sift(window, 0, 1).starts;
        let block = match len - from > BLOCK {
            true => Block { end: len - self.reach, starts: judged },
            false => Block { end: len, starts: !(!judged >> self.reach) },
        };
        self.prefixes.refine_at_edge(text, block.since(from))
    }

    #[inline(always)]
    fn sift(&self, text: &[u8], from: usize, until: usize) -> Block {
        let isa = self.isa;
        match &self.sieve {
            Kind::Probes(probes) => match probes.rare {
                false => sift(isa, probes.with::<false>(), text, from, until),
                true => sift(isa, probes.with::<true>(), text, from, until),
            },
            Kind::Nibbles(nibbles) => match nibbles.probing {
                Probing::Whole => sift(isa, nibbles.with::<3, true>(), text, from, until),
                Probing::Four => sift(isa, nibbles.with::<4, false>(), text, from, until),
                Probing::Six => sift(isa, nibbles.with::<6, false>(), text, from, until),
            },
            Kind::Grams(grams) => match grams.stride {
                1 => sift(isa, grams.with::<1>(), text, from, until),
                2 => sift(isa, grams.with::<2>(), text, from, until),
                4 => sift(isa, grams.with::<4>(), text, from, until),
                _ => sift(isa, grams.with::<8>(), text, from, until),
            },
        }
    }
}

/// The filter's last verdicts, kept between matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidates {
    block: Block,
    /// How far the text is known to have no irregular spelling.
    regular: usize,
}

impl Candidates {
    /// The first candidate from `from` on, in a chunk that begins at offset `base`. `from` never goes back.
    #[inline(always)]
    pub fn next(&mut self, filter: &Filter, chunk: &[u8], base: usize, from: usize) -> Option<usize> {
        let mut block = self.block.since(from);
        while block.starts == 0 {
            let (unjudged, mut regular) = (from.max(block.end) - base, self.regular.saturating_sub(base));
            if unjudged >= chunk.len() {
                return None;
            }
            block = filter.block(chunk, unjudged, &mut regular);
            block.end += base;
            *self = Self { block, regular: base + regular };
        }
        Some(block.first())
    }

    /// The end of the text that has been judged.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.block.end.max(self.regular)
    }

    /// Counts offsets from `start` on.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        (self.block.end, self.regular) = (self.block.end.saturating_sub(start), self.regular.saturating_sub(start));
    }
}
