//! How a search goes on when the text leaves the trie, without reading any of it again.
//!
//! A state's *failure link* leads to its longest proper suffix that is a state too (Aho and Corasick, "Efficient String
//! Matching"). To find every occurrence, it is then enough to know which needles each state ends with.
//!
//! Leftmost-longest matches take more. A failure link drops some starts off the front of a state, and the search needs
//! the longest needle that begins at each. Those needles lie within the state, so they follow from the needles alone and
//! can be tabulated, much as in Song and others, "Fast WordPiece Tokenization". From any dropped start but the first,
//! the text had already left the trie. So the answer is the same for all longer states too, and belongs to that byte of
//! a needle. It is called its *drop-out*.

use core::ops::Range;

use super::build::Plan;
use super::nodes::{State, Trie};
use crate::set::needles::Census;
use crate::set::options::SetOptions;
use crate::shared::cells::Cells;

/// Needles' indices. Each cell holds one plus 1, or 0 for none.
type Indices<B> = Cells<B, 3>;

#[derive(Clone, Copy)]
pub(in crate::set) struct Links<B> {
    /// For each node, and then for each state of a stretch. A node that has a stretch holds where its states' begin.
    pub(super) failures: Cells<B, 4>,
    /// The drop-outs. For every occurrence, it is the longest needle that each state ends with.
    pub(super) answers: Indices<B>,
    /// [`Self::next`], for each needle.
    pub(super) next: Indices<B>,
    /// [`Self::inner_word`], for each needle. It is empty unless the set takes whole words.
    pub(super) inner_words: Indices<B>,
}

impl<B: AsRef<[u8]>> Links<B> {
    /// The place of a state's entries.
    #[inline]
    pub(super) fn place(&self, trie: &Trie, state: State) -> usize {
        let node = state.node();
        if state.left() == 0 && (trie.is_quick(state) || trie.record(node).span == 0) {
            node
        } else {
            self.failures.get(node) + state.left()
        }
    }

    /// The longest proper suffix of `state` that is a state too.
    #[inline(always)]
    pub fn failure(&self, trie: &Trie, state: State) -> State {
        State::from_bits(self.failures.get(self.place(trie, state)))
    }

    /// The same, and the part of [`Trie::prefix`] that lies before that suffix.
    #[inline(always)]
    pub fn fail(&self, trie: &Trie, state: State) -> (State, Range<usize>) {
        let (suffix, prefix) = (self.failure(trie, state), trie.prefix(state));
        (suffix, prefix.start..prefix.end - trie.depth(suffix))
    }

    /// The longest needle that `state` begins with.
    #[inline(always)]
    pub fn longest(&self, trie: &Trie, state: State) -> Option<usize> {
        // No needle that has this prefix is shorter than the owner. So any that the owner begins with lies in the state.
        trie.needle(state).or_else(|| self.next(Some(trie.owner(state)).filter(|_| state != State::ROOT)?))
    }

    /// The same for a state that begins with some needle, which it `is_whole` or not. That cannot be predicted, so this
    /// has no branch on it.
    #[inline(always)]
    pub fn longest_known(&self, trie: &Trie, state: State, is_whole: bool) -> usize {
        let (owner, own) = (trie.owner(state), usize::from(is_whole).wrapping_neg());
        owner & own | self.next.get(owner).wrapping_sub(1) & !own
    }

    /// The longest needle that begins at `byte`, which [`Self::fail`] has dropped, though not as the first.
    #[inline(always)]
    pub fn drop_out(&self, byte: usize) -> Option<usize> {
        self.answers.get(byte).checked_sub(1)
    }

    /// How many of `bytes` come before the first that has a [`Self::drop_out`].
    #[inline(always)]
    pub fn without_drop_out(&self, bytes: Range<usize>) -> usize {
        const BULK: usize = 64;

        let cells = &self.answers.0.as_ref()[3 * bytes.start..3 * bytes.end];
        let is_empty = |bulk: &&[u8]| bulk.iter().fold(0, |any, byte| any | byte) == 0;
        let skipped = BULK * cells.chunks_exact(BULK).take_while(is_empty).count();
        (skipped + cells[skipped..].iter().take_while(|&&byte| byte == 0).count()) / 3
    }

    /// For every occurrence: the longest needle that `state` ends with.
    #[inline(always)]
    pub fn ending(&self, trie: &Trie, state: State) -> Option<usize> {
        self.answers.get(self.place(trie, state)).checked_sub(1)
    }

    /// For every occurrence: follows `text` from `state` as far as is quick, or until a needle ends. Returns the state
    /// there, how many bytes led to it, and the longest needle that has just ended.
    #[inline(always)]
    pub fn follow<const ASCII: bool>(&self, trie: &Trie, state: State, text: &[u8]) -> (State, usize, Option<usize>) {
        if !trie.is_quick(state) {
            return (state, 0, None);
        }
        let mut ending = 0;
        let (state, len, _) = trie.follow::<ASCII>(state, text, |node, _, _| {
            ending = self.answers.get(node);
            ending != 0
        });
        (state, len, ending.checked_sub(1))
    }

    /// The longest other needle that `needle` begins with. For every occurrence, it is the one to report after `needle`.
    #[inline(always)]
    pub fn next(&self, needle: usize) -> Option<usize> {
        self.next.get(needle).checked_sub(1)
    }

    /// The longest shorter needle that `needle` begins with, and that has no word character after it there. For every
    /// occurrence, it is the longest that `needle` ends with, and that has none before it.
    #[inline(always)]
    pub fn inner_word(&self, needle: usize) -> Option<usize> {
        self.inner_words.get(needle).checked_sub(1)
    }
}

/// The bytes of the tables, in the order of the fields.
pub(super) fn sizes(census: &Census, plan: &Plan) -> [usize; 4] {
    let (SetOptions { every, words, .. }, places) = (census.options, plan.slots + plan.stretch_states);
    let answers = if every { places } else { census.bytes };
    [4 * places, 3 * answers, 3 * census.count, if words { 3 * census.count } else { 0 }]
}

impl Links<&[u8]> {
    pub const EMPTY: Self =
        Self { failures: Cells(&[]), answers: Cells(&[]), next: Cells(&[]), inner_words: Cells(&[]) };

    pub fn workspace_size(census: &Census, plan: &Plan) -> usize {
        sizes(census, plan).iter().sum()
    }
}
