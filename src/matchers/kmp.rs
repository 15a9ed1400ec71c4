//! Knuth, Morris and Pratt: never step back in the text, and on a mismatch fall back to a border of what matched.
//!
//! A *border* of a word is a proper prefix that is also a suffix. The *strong border* at a position of the needle is
//! the longest border of the symbols before it that is followed by a different symbol, so that the comparison that just
//! failed is not made again. Equality alone, one word per needle symbol, at most 2n comparisons.

use super::search::Search;
use crate::Error;
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::{Cells, bytes_for_words};
use crate::shared::hits::Hits;

/// The strong borders of a prefix of the needle.
#[derive(Clone, Copy)]
pub(super) struct Kmp<'a> {
    /// One more than the strong border at each position, or 0 where there is none.
    table: Cells<&'a [u8]>,
    /// The length of the prefix.
    pub len: usize,
    /// Its longest border.
    pub border: usize,
}

impl<'a> Kmp<'a> {
    /// Prepares the first `len` symbols of `needle`, by searching them for themselves.
    #[inline]
    pub fn new(alphabet: &impl Alphabet, needle: &[u8], len: usize, mut table: Cells<&'a mut [u8]>) -> Self {
        table.set(0, 0);
        let mut border = 0;
        for at in 1..len {
            let equal = |index| alphabet.equal(needle, index, needle, at);
            let extends = equal(border);
            table.set(at, if extends { table.get(border) } else { border + 1 });
            border = if extends { border + 1 } else { fall_back(table.view(), border, equal) };
        }
        Self { table: table.freeze(), len, border }
    }

    /// Applies the result of comparing the needle's symbol `matched` with a text symbol. Returns whether that symbol
    /// is consumed. If it is not, `matched` has shrunk.
    #[inline]
    pub fn step(&self, matched: &mut usize, equal: bool) -> bool {
        if equal {
            *matched += 1;
            return true;
        }
        let entry = self.table.get(*matched);
        *matched = entry.saturating_sub(1);
        entry == 0
    }

    pub fn workspace_size(len: usize) -> Result<usize, Error> {
        bytes_for_words(len)
    }

    /// Reads on from `pending` matched symbols, and returns how many symbols it consumed.
    pub(super) fn feed(&self, pending: &mut usize, search: &Search<impl Alphabet>, hits: &mut Hits) -> usize {
        let (mut matched, mut at) = (*pending, 0);
        while at < search.text_len {
            // Most symbols start nothing. Passing them without the table keeps its latency out of the loop.
            if search.equal(matched, at) {
                matched += 1;
            } else if matched > 0 {
                matched = fall_back(self.table, matched, |index| search.equal(index, at));
            }
            at += 1;
            if matched == self.len {
                matched = if search.overlap { self.border } else { 0 };
                if hits.report(at).is_break() {
                    break;
                }
            }
        }
        *pending = matched;
        at
    }
}

/// How much matches after a symbol that differs from the needle's symbol `matched`, by a [`Kmp`]'s table. `equal`
/// compares it with others.
#[inline]
fn fall_back(table: Cells<&[u8]>, matched: usize, equal: impl Fn(usize) -> bool) -> usize {
    let mut entry = table.get(matched);
    while entry > 0 && !equal(entry - 1) {
        entry = table.get(entry - 1);
    }
    entry
}
