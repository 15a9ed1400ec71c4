//! The two searches, which buffers and streams share: for [`leftmost`] longest matches, and for [`every`] occurrence.
//!
//! Each takes the filter's candidates to the trie, and follows the failure links where going back to the filter would
//! mean reading too much again. Each can stop after any match, or at the end of a chunk, and go on later.

mod every;
mod leftmost;
mod matches;
mod ruler;
mod walk;

use core::ops::Range;

use every::Every;
pub(super) use leftmost::Leftmost;
pub use matches::Match;
pub(super) use matches::{BATCH, Tally};

use super::filter::Room;
use super::tables::Tables;
use super::text::Text;

/// Whichever search a set's options call for. It does not cover.
#[derive(Clone)]
pub(super) enum Search {
    Leftmost(Leftmost),
    Every(Every),
}

impl Search {
    #[inline(always)]
    pub fn new(set: &Tables) -> Self {
        if set.options.every { Self::Every(Every::default()) } else { Self::Leftmost(Leftmost::default()) }
    }

    /// Adds matches to `tally` until that is full or the text ends.
    #[inline(always)]
    pub fn run(&mut self, set: &Tables, text: &Text, room: &mut Room, tally: &mut Tally) {
        match self {
            Self::Leftmost(search) => search.run(set, text, false, room, tally),
            Self::Every(search) => search.run(set, text, room, tally),
        }
    }

    /// Forgets what it has seen beyond the end of `text`. That happens only if a stream's caller has taken bytes back.
    #[inline(always)]
    pub fn fit(&mut self, text: &Text) {
        match self {
            Self::Leftmost(search) => _ = search.fit(text.len(), search.matched.min(text.held.len())),
            Self::Every(search) => search.fit(text.len()),
        }
    }

    /// What a stream must hold, after a run that ended with the text or was `stopped_by` a match. Returns the first
    /// byte that the search may look at again, and some of the needles' bytes that end with the text from there on.
    #[inline(always)]
    pub fn needed(&mut self, set: &Tables, text: &Text, stopped_by: Option<Match>) -> (usize, Range<usize>) {
        match (self, stopped_by) {
            (Self::Leftmost(search), Some(found)) => (search.front, set.needles().range(found.needle)),
            (Self::Leftmost(search), None) => (search.front, search.prefix(set)),
            (Self::Every(search), _) => (search.needed_from(set, text), 0..0),
        }
    }

    /// Counts offsets from `start` on. The search needs nothing before that.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        match self {
            Self::Leftmost(search) => search.rebase(start),
            Self::Every(search) => search.rebase(start),
        }
    }
}
