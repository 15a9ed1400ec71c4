//! The search for leftmost-longest matches.
//!
//! It *settles* the text's starts from left to right, finding for each the longest needle that begins there. One that
//! begins after the last match is the next match. One that begins inside it only covers bytes.
//!
//! Most starts are settled by [`Leftmost::skim`]: the filter proposes one, and the trie is followed from its root. That
//! may read past the next candidate, but only by a few bytes. Otherwise [`Leftmost::settle`] takes over, which follows
//! the failure links and reads nothing twice. Either way each start costs a bounded number of steps.

use core::ops::Range;

use super::matches::{Match, Tally};
use super::walk::{Walk, laps, walk, walk_on};
use crate::set::filter::{Candidates, Room};
use crate::set::options::{Case, SetOptions};
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::{End, State};
use crate::set::unicode::{MAX_GROWTH, width_after};

/// The most bytes that are read again for the sake of returning to the filter.
const MAX_REREAD: usize = 12;

/// The state of a search.
#[derive(Clone, Default)]
pub(in crate::set) struct Leftmost {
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
    state: State,
    candidates: Candidates,
}

/// The text ends too soon to tell.
struct Undecided;

impl Leftmost {
    /// Adds matches to `tally` until that is full. Otherwise it stops where all that is not settled ends the text, and
    /// is the start of a needle or waits for the character after a word.
    #[inline(always)]
    pub fn run(&mut self, set: &Tables, text: &Text, cover: bool, room: &mut Room, tally: &mut Tally) {
        while !tally.is_full() && self.front < text.len() {
            if !cfg!(small) && self.ahead == 0 && self.front >= text.held.len() {
                let skim = match (set.options.case == Case::Utf8, set.options.words) {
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

    /// Settles candidates from the root of the trie, for as long as that is cheap and `tally` has room. Returns whether
    /// it has left one for [`Self::settle`].
    #[inline(never)]
    fn skim<const UTF8: bool, const WORDS: bool>(
        &mut self,
        set: &Tables,
        text: &Text,
        cover: bool,
        room: &mut Room,
        tally: &mut Tally,
    ) -> bool {
        let (trie, mut front) = (&set.trie, self.front);
        while !tally.is_full() {
            let start = self.candidates.next(&set.filter, text, front, room);
            let rest @ [_, ..] = text.rest(start) else {
                front = text.len();
                break;
            };
            if WORDS && text.has_word_before(start) {
                front = start + 1;
                continue;
            }
            match set.filter.lone_needle_begins(rest) {
                Some(false) => {
                    front = start + 1;
                    continue;
                }
                Some(true) if !WORDS && !cover => {
                    tally.add(Match { offset: start, len: set.longest, needle: 0 });
                    (front, self.matched) = (start + set.longest, start + set.longest);
                    continue;
                }
                _ => {}
            }

            let mut descent = trie.descend::<UTF8>(rest);
            if descent.end != End::Stuck {
                descent = walk_on(set, text, start, descent);
            }
            let (mut len, mut end) = (descent.needle_len, descent.end);
            let mut needle = (len > 0).then(|| set.links.longest_known(trie, descent.state, len == descent.len));
            if let (true, Some(longest)) = (WORDS, needle) {
                match text.has_word_at(start + len) {
                    Some(false) => {}
                    Some(true) => {
                        needle = set.links.inner_word(longest);
                        len = needle.map_or(0, |needle| set.needles().len(needle));
                    }
                    None => end = End::Undecided,
                }
            }
            front = start + len.max(1);
            // A failure that ends on the bytes with which it began may be the first of many, in a text that repeats.
            let may_repeat = || rest.get(descent.len.max(1)..).and_then(<[u8]>::first_chunk::<4>) == rest.first_chunk();
            if end != End::Stuck
                || if needle.is_some() { cover } else { may_repeat() }
                || !self.rereads_little(set, text, front, start + descent.len, room)
            {
                (self.front, self.ahead, self.state) = (start, descent.len as u32, descent.state);
                return end != End::Undecided;
            } else if let Some(needle) = needle {
                tally.add(Match { offset: start, len, needle });
                self.matched = front;
            }
        }
        self.front = front;
        false
    }

    /// Settles starts by the failure links, until it is back at the root or `tally` is full.
    #[inline(never)]
    fn settle(
        &mut self,
        set: &Tables,
        text: &Text,
        cover: bool,
        room: &mut Room,
        tally: &mut Tally,
    ) -> Result<(), Undecided> {
        let (trie, links, SetOptions { words, .. }) = (&set.trie, &set.links, set.options);
        while self.front < text.len() && !tally.is_full() {
            let start = self.front;
            let counts = (cover || start >= self.matched) && !(words && text.has_word_before(start));
            if self.dropped.is_empty() && counts {
                let Walk { state, head, stuck, .. } = walk(set, text, self.state, self.head());
                (self.state, self.ahead) = (state, (head - start) as u32);
                if !stuck {
                    return Err(Undecided);
                }
            }
            let mut needle = match self.dropped.is_empty() {
                _ if !counts => None,
                true => links.longest(trie, self.state),
                false => links.drop_out(self.dropped.start as usize),
            };
            let is_vain = counts && needle.is_none();
            if let Some(longest) = needle.filter(|_| words) {
                if self.has_word_after(set, text, set.needles().len(longest)).ok_or(Undecided)? {
                    needle = links.inner_word(longest);
                }
            }
            if let Some(needle) = needle {
                let len = set.needles().len(needle);
                if start >= self.matched {
                    self.matched = self.end_of(set, text, len);
                    tally.add(Match { offset: start, len: self.matched - start, needle });
                } else {
                    self.cover(set, text, len);
                }
            }

            if !self.pass_front(set, text, is_vain) && self.rewind(set, text, cover, room) {
                break;
            }
        }
        Ok(())
    }

    /// The first byte that the trie has not read.
    #[inline(always)]
    pub fn head(&self) -> usize {
        self.front + self.ahead as usize
    }

    /// The folded length of the text from the front to the head.
    #[inline(always)]
    fn folded_ahead(&self, set: &Tables) -> usize {
        self.dropped.len() + set.trie.depth(self.state)
    }

    /// Where the text from the front on has folded to `len` bytes, which the trie has read.
    #[cfg_attr(not(small), inline(always))]
    fn end_of(&self, set: &Tables, text: &Text, len: usize) -> usize {
        match set.options.case {
            Case::Utf8 if len == self.folded_ahead(set) => self.head(),
            Case::Utf8 => text.skip_letters(self.front, len).clamp(self.front, self.head()),
            _ => self.front + len,
        }
    }

    /// Whether a word character follows a needle of `len` folded bytes at the front.
    fn has_word_after(&self, set: &Tables, text: &Text, len: usize) -> Option<bool> {
        if set.options.case != Case::Utf8 || len == self.folded_ahead(set) {
            return text.has_word_at(self.end_of(set, text, len));
        }
        // Finding that place in the text would take time, but a needle has the same letter.
        let start = if self.dropped.is_empty() { self.prefix(set).start } else { self.dropped.start as usize };
        Some(set.needles().has_word_at(start + len))
    }

    /// Notes an occurrence at the front, of folded length `len`. Only the part that is new is measured in the text.
    fn cover(&mut self, set: &Tables, text: &Text, len: usize) {
        let known = self.covered_folded as usize;
        if let Some(more @ 1..) = len.checked_sub(known) {
            let from = if known == 0 { self.front } else { self.covered };
            let end = if set.options.case == Case::Utf8 { text.skip_letters(from, more) } else { from + more };
            if end >= self.covered {
                (self.covered, self.covered_folded) = (end, len as u32);
            }
        }
    }

    /// Moves the front past the start that has just been settled, and past any after it that have no needle. It was
    /// `vain` if no needle begins there either. Returns whether the front has gone round a text that repeats.
    #[inline(always)]
    fn pass_front(&mut self, set: &Tables, text: &Text, vain: bool) -> bool {
        let (head, state, fails) = (self.head(), self.state, self.dropped.is_empty());
        if fails && state == State::ROOT {
            (self.front, self.ahead) = (self.front + 1, 0);
            return false;
        } else if fails {
            let (suffix, dropped) = set.links.fail(&set.trie, state);
            (self.state, self.dropped) = (suffix, dropped.start as u32..dropped.end as u32);
        }
        let (start, end) = (self.dropped.start as usize, self.dropped.end as usize);
        let utf8 = set.options.case == Case::Utf8;
        let second = start + if utf8 { width_after(set.needles().bytes[start]) } else { 1 };
        let mut passed = second + set.links.without_drop_out(second.min(end)..end) - start;
        self.dropped.start += passed as u32;

        let mut skipped = 0;
        if !cfg!(small) && fails && vain && self.dropped.is_empty() {
            skipped = laps(set, text, head, self.state, state, passed);
            if skipped > 0 {
                (self.state, passed) = (state, skipped);
            }
        }

        let head = head + skipped;
        self.front = match utf8 {
            false => self.front + passed,
            // The bounds matter only if the text has changed.
            true => {
                let earliest = head.saturating_sub(MAX_GROWTH * self.folded_ahead(set));
                if earliest == head { head } else { text.skip_letters(self.front, passed).clamp(earliest, head) }
            }
        };
        self.ahead = (head - self.front) as u32;
        self.covered_folded = (self.covered_folded as usize).saturating_sub(passed) as u32;
        skipped > 0
    }

    /// Returns to the root, and so to the filter, if that is allowed and cheap.
    #[inline(always)]
    fn rewind(&mut self, set: &Tables, text: &Text, cover: bool, room: &mut Room) -> bool {
        let from = self.front.max(self.matched);
        let covering = cover && self.front < self.matched.max(self.covered);
        let rewind = from >= text.held.len() && !covering && self.rereads_little(set, text, from, self.head(), room);
        if rewind {
            (self.front, self.ahead, self.state, self.dropped) = (from, 0, State::ROOT, 0..0);
        }
        rewind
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
