//! Skips the starts at which no needle can begin, whatever follows the text.
//!
//! Starts are judged 64 at a time, without a branch for each. A sieve looks at them all, and a second test at those
//! that pass. That leaves little but occurrences, so a text that floods the sieve seldom reaches the trie.
//!
//! | needles      | sieve       | second test  |
//! |--------------|-------------|--------------|
//! | one          | [`probes`]  | [`stencil`]  |
//! | a few        | [`nibbles`] | [`prefixes`] |
//! | many or long | [`grams`]   | [`prefixes`] |
//!
//! None of them folds the text. They allow for the [`spellings`] that are as long as a needle's own, and stand aside
//! near the [`irregular`] ones. The last starts of a chunk, where a needle may be cut off, are left to [`prefixes`].

mod block;
mod grams;
mod irregular;
mod nibbles;
mod prefixes;
mod probes;
mod sieve;
mod slots;
mod spellings;
mod stencil;

pub(super) use self::block::Block;
use self::grams::Grams;
use self::irregular::Irregular;
use self::nibbles::{Nibbles, Probing};
use self::prefixes::Prefixes;
use self::probes::Probes;
use self::sieve::sift;
use self::slots::Slots;
use self::spellings::WINDOW;
use self::stencil::Stencil;
use super::case::{Case, Variants};
use super::needles::Needles;
use crate::kernel::{BLOCK, Isa};

/// Fewer starts than this are quicker to hash one by one than to copy to a whole block for the sieve.
const FEWEST_SIFTED: usize = 12;

#[derive(Clone, Copy)]
enum Kind<'a> {
    Probes(Probes, Stencil),
    Nibbles(Nibbles),
    Grams(Grams<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub isa: Isa,
    sieve: Kind<'a>,
    /// How many bytes beyond a block the sieve reads.
    reach: usize,
    /// The lengths of the shortest and the longest needle, as far as the filter sees them.
    shortest: usize,
    longest: usize,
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
        let lengths = needles.iter().map(|needle| needle.len().min(WINDOW));
        let (shortest, longest) = lengths.fold((WINDOW, 0), |(least, most), len| (len.min(least), len.max(most)));
        let isa = Isa::current();
        let sieve = if needles.count() == 1 {
            Kind::Probes(Probes::new(needles.bytes, case), Stencil::new(needles.bytes, case))
        } else {
            match Nibbles::new(isa, needles, case, Grams::cost(shortest)) {
                Some(nibbles) => Kind::Nibbles(nibbles),
                None => Kind::Grams(Grams::new(needles, case, shortest, for_grams)),
            }
        };
        let reach = match &sieve {
            Kind::Probes(probes, _) => probes.reach.into(),
            Kind::Nibbles(nibbles) => nibbles.reach.into(),
            Kind::Grams(_) => grams::REACH,
        };
        let prefixes = Prefixes::new(needles, case, shortest, for_prefixes);
        Self { isa, sieve, reach, shortest, longest, prefixes, irregular: Irregular::of(variants) }
    }

    /// Judges the starts from `from` on, and returns how many blocks it has put in `room`: at least one. No start
    /// between them is a candidate. No irregular spelling begins between `from` and `regular`, which this moves on.
    /// If the text is the `last`, nothing follows it.
    #[inline(never)]
    pub fn judge(&self, text: &[u8], last: bool, mut from: usize, regular: &mut usize, room: &mut [Block]) -> usize {
        let mut until = text.len();
        if !self.irregular.is_empty() {
            if *regular < text.len().min(from + WINDOW + BLOCK) {
                *regular = self.irregular.find(self.isa, text, from.max(*regular));
            }
            // Such a spelling shifts what follows it, so every start shortly before it is a candidate.
            if *regular < text.len() {
                until = regular.saturating_sub(self.longest);
                if until <= from {
                    room[0] = Block::all(from, *regular + 1);
                    return 1;
                }
            }
        }
        let mut kept = 0;
        while kept == 0 && from < until {
            if text.len() - from < BLOCK + self.reach {
                room[0] = self.tail(text, last, from).until(until);
                return 1;
            }
            (kept, from) = self.sift(text, from, until, room);
            if !matches!(self.sieve, Kind::Probes(..)) {
                kept = self.prefixes.refine_all(text, &mut room[..kept]);
            }
        }
        if let Some(block) = room[..kept].last_mut() {
            *block = block.until(until);
        }
        // An empty block says how far the judging went. If there is no room for it, it went no further.
        let Some(spare) = room.get_mut(kept) else { return kept };
        *spare = Block { end: from.min(until), starts: 0 };
        kept + 1
    }

    /// The starts from `from` on, which are too near the end for a block of their own.
    #[inline(never)]
    fn tail(&self, text: &[u8], last: bool, from: usize) -> Block {
        let (len, left) = (text.len(), text.len() - from);
        // At the very end only starts with room for a needle count.
        let needed = if last { self.shortest } else { 1 };
        let block = if left < needed {
            return Block { end: len, starts: 0 };
        } else if left < needed + FEWEST_SIFTED || left <= self.reach {
            Block::all(from, len)
        } else if left > BLOCK {
            Block { end: len - self.reach, starts: self.sift_last(text) }.since(from)
        } else {
            Block { end: len, starts: !(!self.sift_last(text) >> self.reach) }.since(from)
        };
        self.prefixes.refine_at_edge(text, block.before(len + 1 - needed))
    }

    /// The last starts that the sieve can judge, which end `reach` bytes before the text does.
    #[inline(always)]
    fn sift_last(&self, text: &[u8]) -> u64 {
        let (size, mut room, mut padded) = (BLOCK + self.reach, [Block::default()], None);
        let window = match text.len().checked_sub(size) {
            Some(start) => &text[start..],
            None => {
                let padded = &mut padded.insert([0; BLOCK + WINDOW])[..size];
                padded[size - text.len()..].copy_from_slice(text);
                padded
            }
        };
        self.sift(window, 0, 1, &mut room);
        room[0].starts
    }

    #[inline(never)]
    fn sift(&self, text: &[u8], from: usize, until: usize, room: &mut [Block]) -> (usize, usize) {
        let isa = self.isa;
        match &self.sieve {
            Kind::Probes(probes, _) => match probes.rare {
                false => sift(isa, probes.with::<false>(), text, from, until, room),
                true => sift(isa, probes.with::<true>(), text, from, until, room),
            },
            Kind::Nibbles(nibbles) => match nibbles.probing {
                Probing::Whole => sift(isa, nibbles.with::<3, true>(), text, from, until, room),
                Probing::Four => sift(isa, nibbles.with::<4, false>(), text, from, until, room),
                Probing::Six => sift(isa, nibbles.with::<6, false>(), text, from, until, room),
            },
            Kind::Grams(grams) => match grams.stride {
                1 => sift(isa, grams.with::<1>(), text, from, until, room),
                2 => sift(isa, grams.with::<2>(), text, from, until, room),
                4 => sift(isa, grams.with::<4>(), text, from, until, room),
                _ => sift(isa, grams.with::<8>(), text, from, until, room),
            },
        }
    }

    /// How many bytes of a lone needle certainly begin `text`, or `None` if the needle does not. No irregular spelling
    /// begins in its first `regular` bytes.
    #[inline(always)]
    pub fn prove(&self, text: &[u8], regular: usize) -> Option<usize> {
        let Kind::Probes(_, stencil) = &self.sieve else { return Some(0) };
        match stencil.fits(text) {
            Some(true) => Some(stencil.proven),
            Some(false) if self.irregular.is_empty() || regular >= self.longest => None,
            _ => Some(0),
        }
    }
}
