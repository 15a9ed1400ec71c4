//! The two searches, which buffers and streams share: for [`leftmost`] longest matches, and for [`every`] occurrence.
//!
//! Each takes the filter's candidates to the trie, and follows the failure links where going back to the filter would
//! mean reading too much again. Each can stop after any match, or at the end of a chunk, and go on later.

mod every;
mod leftmost;
mod matches;
mod ruler;
mod walk;

use every::Every;
pub(super) use leftmost::Leftmost;
pub use matches::Match;
pub(super) use matches::Tally;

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
}
