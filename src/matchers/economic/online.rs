//! The paper's `OnLine`: finds a short word in about n + n log₂(m) / m comparisons, by putting off all that it can.
//!
//! The *candidates* are the alignments that no comparison has ruled out. While they all expect the same symbol, a
//! comparison could not tell them apart, so the position is left as a *hole*. When they disagree, the text is compared
//! with the symbol that most of them expect. Once the oldest candidate is complete its holes are tested from right to
//! left, so that a failure rules out as many candidates as it can.
//!
//! The candidates agree wherever they overlap, so they are exactly the oldest one and its borders. One length thus
//! stands for them all, and what they expect comes from a table: a search never compares the needle with itself.

use crate::matchers::search::Search;
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::Cells;

/// Bytes in a packed [`Prefix`].
const PREFIX: usize = size_of::<u32>();
/// Bits for a count of symbols. A word and its borders are followed by at most 1 + log₂(m) different ones.
const SYMBOL_BITS: usize = 5;
const MAX_SYMBOLS: usize = (1 << SYMBOL_BITS) - 1;

/// What is known of a proper prefix of the word.
#[derive(Clone, Copy)]
struct Prefix {
    border: usize,
    /// How many different symbols follow it and its borders. They are numbered from the shortest border on.
    symbols: usize,
    /// The number of the symbol that follows it.
    expects: usize,
}

impl Prefix {
    fn pack(self) -> usize {
        (self.border << SYMBOL_BITS | self.symbols) << SYMBOL_BITS | self.expects
    }

    #[inline]
    fn unpack(cell: usize) -> Self {
        Self {
            border: cell >> (2 * SYMBOL_BITS),
            symbols: cell >> SYMBOL_BITS & MAX_SYMBOLS,
            expects: cell & MAX_SYMBOLS,
        }
    }
}

/// A bit for each of the latest text positions: whether it is a hole.
pub(super) struct Holes<'a> {
    /// A power of two of them.
    bytes: &'a mut [u8],
}

impl Holes<'_> {
    /// Lends `search` room for `len` positions. Threads share a pattern's workspace, so it has to be on the stack. The
    /// four sizes serve precisions up to 4, 8, 16 and 32.
    pub fn on_stack(len: usize, search: &mut dyn FnMut(&mut Holes)) {
        #[inline(never)]
        fn lend<const BYTES: usize>(search: &mut dyn FnMut(&mut Holes)) {
            search(&mut Holes { bytes: &mut [0; BYTES] });
        }
        match len.div_ceil(8) {
            0..=128 => lend::<128>(search),
            129..=1024 => lend::<1024>(search),
            1025..=8192 => lend::<8192>(search),
            _ => lend::<65536>(search),
        }
    }

    #[inline]
    fn contains(&self, at: usize) -> bool {
        self.bytes[(at / 8) & (self.bytes.len() - 1)] >> (at % 8) & 1 != 0
    }

    #[inline]
    fn set(&mut self, at: usize, hole: bool) {
        let byte = &mut self.bytes[(at / 8) & (self.bytes.len() - 1)];
        *byte = *byte & !(1 << (at % 8)) | u8::from(hole) << (at % 8);
    }
}

/// The table of a prefix of the needle.
#[derive(Clone, Copy)]
pub(super) struct Online<'a> {
    prefixes: Cells<&'a [u8], PREFIX>,
    pub len: usize,
    /// The longest border of all `len` symbols.
    pub border: usize,
}

impl<'a> Online<'a> {
    pub fn workspace_size(len: usize) -> usize {
        len * PREFIX
    }

    /// Prepares the first `len` symbols of `needle`. The comparisons that find the borders also number the symbols.
    pub fn new(alphabet: &impl Alphabet, needle: &[u8], len: usize, workspace: &'a mut [u8]) -> Self {
        let mut prefixes = Cells(workspace);
        prefixes.set(0, Prefix { border: 0, symbols: 1, expects: 0 }.pack());
        let mut border = 0;
        for at in 1..len {
            let prefix = |len| Prefix::unpack(prefixes.get(len));
            let extended = core::iter::successors(Some(border), |&len| (len > 0).then(|| prefix(len).border))
                .find(|&len| alphabet.equal(needle, len, needle, at));
            let symbols = prefix(border).symbols;
            let expects = extended.map_or(symbols.min(MAX_SYMBOLS - 1), |len| prefix(len).expects);
            prefixes.set(at, Prefix { border, symbols: symbols.max(expects + 1), expects }.pack());
            border = extended.map_or(0, |len| len + 1);
        }
        Self { prefixes: prefixes.freeze(), len, border }
    }

    #[inline]
    fn prefix(&self, len: usize) -> Prefix {
        Prefix::unpack(self.prefixes.get(len))
    }

    /// The first occurrence of the word that leaves room for the whole needle, from `start` on, where the first `known`
    /// symbols match.
    pub fn find(&self, search: &Search<impl Alphabet>, holes: &mut Holes, start: usize, known: usize) -> Option<usize> {
        // The oldest candidate covers the `covered` symbols before `at`, and has no hole before `first_hole`.
        let (mut at, mut covered) = (start + known, known);
        let mut first_hole = at;
        while search.fits(at - covered) {
            if covered == self.len {
                let start = at - covered;
                let mut to_test = (first_hole.max(start)..at).filter(|&hole| holes.contains(hole));
                let Some(failed) = to_test.rfind(|&hole| !search.equal(hole - start, hole)) else { return Some(start) };
                covered = self.border;
                while at - covered <= failed {
                    covered = self.prefix(covered).border;
                }
                first_hole = at;
                continue;
            }

            let mut ruled_out = 0u32;
            let is_hole = loop {
                let oldest = self.prefix(covered);
                if ruled_out >> oldest.expects & 1 != 0 {
                    covered = oldest.border;
                    continue;
                }
                if ruled_out | 1 << oldest.expects | u32::MAX << oldest.symbols == u32::MAX {
                    break true;
                }
                first_hole = (first_hole.max(at - covered)..at).find(|&hole| holes.contains(hole)).unwrap_or(at);
                let choice = self.vote(covered, (at - first_hole).max(1), ruled_out);
                if search.equal(choice, at) {
                    covered = choice;
                    break false;
                }
                ruled_out |= 1 << self.prefix(choice).expects;
            };
            holes.set(at, is_hole);
            (at, covered) = (at + 1, covered + 1);
        }
        None
    }

    /// The oldest candidate that expects the most popular symbol. Only candidates that cover at least `shortest`
    /// symbols vote: those that share the oldest one's first hole, and would fall with it.
    #[inline]
    fn vote(&self, oldest: usize, shortest: usize, ruled_out: u32) -> usize {
        let Prefix { mut border, expects, .. } = self.prefix(oldest);
        if border < shortest {
            return oldest;
        }
        // For each symbol, its votes and its oldest voter: so the greatest pair wins, and age breaks ties.
        let mut tally = [(0u32, 0u32); MAX_SYMBOLS + 1];
        let (mut winner, mut len) = ((1, oldest as u32), oldest);
        tally[expects] = winner;
        while border >= shortest {
            // Borders that are one period apart expect the same symbol, so O(log m) groups cover them all.
            let period = len - border;
            let others = border.saturating_sub(shortest.max(period)) / period;
            let expects = self.prefix(border).expects;
            if ruled_out >> expects & 1 == 0 {
                let (votes, voter) = tally[expects];
                tally[expects] = (votes + 1 + others as u32, voter.max(border as u32));
                winner = winner.max(tally[expects]);
            }
            len = border - others * period;
            border = self.prefix(len).border;
        }
        winner.1 as usize
    }
}
