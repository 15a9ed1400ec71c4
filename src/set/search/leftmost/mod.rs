//! The search for leftmost-longest matches.
//!
//! It *settles* the text's starts from left to right, finding for each the longest needle that begins there. One that
//! begins after the last match is the next match. One that begins inside it only covers bytes.
//!
//! Most starts are settled by [`Leftmost::skim`]: the filter proposes one, and the trie is followed from its root. That
//! may read past the next candidate, but only by a few bytes. Otherwise [`Leftmost::settle`] takes over, which follows
//! the failure links and reads nothing twice. Either way each start costs a bounded number of steps.

mod settle;
mod skim;

use core::ops::Range;

use super::matches::Tally;
use crate::set::filter::{Candidates, Room};
use crate::set::options::Case;
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::State;

/// The most bytes that are read again for the sake of returning to the filter.
const MAX_REREAD: usize = 12;

/// The state of a search.
#[derive(Clone, Default)]
#[repr(C)]
pub(in crate::set) struct Leftmost {
    candidates: Candidates,
    state: State,
    /// The first start that is not settled.
    pub front: usize,
    /// The end of the last match.
    pub matched: usize,
    /// The furthest end of an occurrence that began inside a match, if overlaps are covered.
    pub covered: usize,
    /// The folded length of the text from `front` to `covered`, or 0.
    covered_folded: u32,
    /// How many bytes from `front` on the trie has read. They fold to `dropped`, and then to `state`.
    ahead: u32,
    /// Starts that a failure link has dropped and that are yet to be settled, as bytes of a needle.
    dropped: Range<u32>,
}

impl Leftmost {
    /// Adds matches to `tally` until that is full. Otherwise it stops at the end of the text, or at a start that only
    /// more text can settle: one at which a needle may begin, or a word that the next character may continue.
    #[inline(always)]
    pub fn run(&mut self, set: &Tables, text: &Text, cover: bool, room: &mut Room, tally: &mut Tally) {
        while !tally.is_full() && self.front < text.len() {
            if !cfg!(small) && self.ahead == 0 && self.front >= text.held.len() {
                // Most lines and short chunks end here.
                if self.candidates.rules_out_rest(&set.filter, text, self.front, room) {
                    self.front = text.len();
                    break;
                }
                let skim = match (set.options.case == Case::Utf8, set.options.words) {
                    _ if set.filter.is_exact() => Self::take_bytes,
                    (false, false) => Self::skim::<false, false>,
                    (false, true) => Self::skim::<false, true>,
                    (true, false) => Self::skim::<true, false>,
                    (true, true) => Self::skim::<true, true>,
                };
                if !skim(self, set, text, cover, room, tally) {
                    break;
                }
            }
            if self.settle(set, text, cover, room, tally).is_err() {
                break;
            }
        }
    }

    /// The first byte that the trie has not read.
    #[inline(always)]
    pub fn head(&self) -> usize {
        self.front + self.ahead as usize
    }

    /// Whether a search that has read up to `head` can afford to go on with the first candidate from `from` on.
    #[inline(always)]
    fn rereads_little(&mut self, set: &Tables, text: &Text, from: usize, head: usize, room: &mut Room) -> bool {
        head <= from + MAX_REREAD || head <= self.candidates.next(&set.filter, text, from, room) + MAX_REREAD
    }

    /// Where the unsettled text lies among the needles' bytes, after [`Self::run`] has come to the end of the text.
    #[inline(always)]
    pub fn prefix(&self, set: &Tables) -> Range<usize> {
        set.trie.prefix(self.state)
    }

    /// Makes sure that the search has seen no more than `len` bytes. If it has, the caller has taken some back, and it
    /// starts again. The first `given` bytes have been dealt with. Returns whether it has started again.
    #[inline(always)]
    pub fn fit(&mut self, len: usize, given: usize) -> bool {
        let restarts = self.head().max(self.candidates.end()) > len;
        if restarts {
            *self = Self { matched: given, covered: self.covered.min(len), ..Self::default() };
        }
        restarts
    }

    /// Counts offsets from `start` on, which is not past the front.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        for offset in [&mut self.front, &mut self.matched, &mut self.covered] {
            *offset = offset.saturating_sub(start);
        }
        self.candidates.rebase(start);
    }
}
