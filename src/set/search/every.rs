//! The search for every occurrence (Aho and Corasick, "Efficient String Matching").
//!
//! The trie reads each byte once, and after each the search reports the needles that its state ends with. When the
//! text leaves the trie, and the filter sees no other candidate within the state, the search skips to the next one.

use super::matches::{Match, Tally};
use super::ruler::Ruler;
use super::walk::{repeats, spell};
use crate::set::filter::{Candidates, Room};
use crate::set::options::Case;
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::State;
use crate::set::unicode::Decoded;

/// The state of a search.
#[derive(Clone, Default)]
#[repr(C)]
pub(in crate::set) struct Every {
    candidates: Candidates,
    state: State,
    /// The first byte that the trie has not read.
    pub head: usize,
    /// What is still to be reported of the needles that end at the head.
    pending: Pending,
    ruler: Ruler,
}

/// Nothing, everything, or a needle's index plus one: that needle, and those that come after it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Pending(u32);

impl Pending {
    const ALL: Self = Self(u32::MAX);

    #[inline(always)]
    fn from(needle: Option<usize>) -> Self {
        Self(needle.map_or(0, |needle| needle as u32 + 1))
    }

    #[inline(always)]
    fn needle(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

impl Every {
    /// Adds matches to `tally` until that is full, and then the head is at the end of the last. Otherwise it stops at the
    /// end of the text, or before a letter that is cut off there. An offset that lies before the text has wrapped.
    #[inline(always)]
    pub fn run(&mut self, set: &Tables, text: &Text, room: &mut Room, tally: &mut Tally) {
        match set.options.case {
            Case::Utf8 => self.search::<true>(set, text, room, tally),
            _ => self.search::<false>(set, text, room, tally),
        }
    }

    #[inline(never)]
    fn search<const UTF8: bool>(&mut self, set: &Tables, text: &Text, room: &mut Room, tally: &mut Tally) {
        let links = &set.links;
        let mut needle = match self.pending {
            Pending::ALL => links.ending(&set.trie, self.state),
            pending => pending.needle(),
        };
        let mut is_first = self.pending == Pending::ALL;
        loop {
            if let Some(longest) = needle.filter(|_| set.options.words && is_first) {
                let Some(word_follows) = text.has_word_at(self.head) else {
                    self.pending = Pending::ALL;
                    return;
                };
                if word_follows {
                    needle = None;
                } else if self.has_word_before::<UTF8>(set, text, longest) {
                    needle = links.inner_word(longest);
                }
            }
            while let Some(found) = needle.filter(|_| !tally.is_full()) {
                // Finding where it begins is the one step that can take more than constant time. A count skips it.
                tally.add(|| {
                    let offset = self.start::<UTF8>(set, text, found);
                    Match { offset, len: self.head.wrapping_sub(offset), needle: found }
                });
                needle = links.next(found);
            }
            if tally.is_full() {
                break;
            }
            (needle, is_first) = (self.advance::<UTF8>(set, text, room), true);
            if needle.is_none() {
                break;
            }
        }
        self.pending = Pending::from(needle);
    }

    /// Whether a word character comes before a needle that ends at the head.
    #[inline(always)]
    fn has_word_before<const UTF8: bool>(&mut self, set: &Tables, text: &Text, needle: usize) -> bool {
        let len = set.needles().len(needle);
        if !UTF8 || self.ruler.is_regular(len) {
            text.has_word_before(self.start::<UTF8>(set, text, needle))
        } else if len < set.trie.depth(self.state) {
            // Finding that place in the text would take time, but the state has the same letter.
            set.needles().has_word_before(set.trie.prefix(self.state).end - len)
        } else {
            text.has_word_before(self.ruler.start(text, self.head, len, true))
        }
    }

    /// Where a needle that ends at the head begins.
    #[inline(always)]
    fn start<const UTF8: bool>(&mut self, set: &Tables, text: &Text, needle: usize) -> usize {
        let len = set.needles().len(needle);
        if UTF8 { self.ruler.start(text, self.head, len, false) } else { self.head.wrapping_sub(len) }
    }

    /// Reads on until a needle ends, and returns the longest that does.
    #[inline(always)]
    fn advance<const UTF8: bool>(&mut self, set: &Tables, text: &Text, room: &mut Room) -> Option<usize> {
        let (trie, links, mut state, mut head) = (&set.trie, &set.links, self.state, self.head);
        let needle = loop {
            let (len, needle);
            (state, len, needle) = links.follow::<UTF8>(trie, state, text.rest(head));
            head += len;
            if UTF8 {
                self.ruler.pass(len);
            }
            if needle.is_some() {
                break needle;
            }

            let Some(byte) = text.get(head) else { break None };
            let (word, width, irregular) = match UTF8 && !byte.is_ascii() {
                false => (byte.into(), 1, None),
                true => match text.decode(head) {
                    Decoded::Letter(letter) => {
                        let folded = letter.folded();
                        (folded.word(), letter.width(), Some(letter).filter(|_| letter.width() != folded.width()))
                    }
                    Decoded::Partial(..) => break None,
                    // No needle has this byte.
                    Decoded::Invalid => (0xFF, 1, None),
                },
            };
            let step = |state| if UTF8 { spell(trie, state, word) } else { trie.step(state, byte) };
            let (from, mut next) = (state, step(state));
            if next.is_none() {
                if let Some(candidate) = self.skip::<UTF8>(set, text, state, head, room) {
                    (state, head) = (State::ROOT, candidate);
                    continue;
                }
                while next.is_none() && state != State::ROOT {
                    state = links.failure(trie, state);
                    next = step(state);
                }
            }
            // In a run of one byte the same failure comes round again.
            let is_run = next == Some(from) && width == 1 && links.ending(trie, from).is_none();
            let len = width + if is_run { repeats(set, text, head + 1, 1) } else { 0 };
            (state, head) = (next.unwrap_or_default(), head + len);
            match irregular {
                _ if !UTF8 => {}
                _ if next.is_none() => self.ruler = Ruler::default(),
                Some(letter) => self.ruler.pass_irregular(letter),
                None => self.ruler.pass(len),
            }
            if let Some(needle) = links.ending(trie, state) {
                break Some(needle);
            }
        };
        (self.state, self.head) = (state, head);
        needle
    }

    /// Where to go on from the root, after `state` has failed at `head`, if none of its other starts is a candidate.
    #[inline(always)]
    fn skip<const UTF8: bool>(
        &mut self,
        set: &Tables,
        text: &Text,
        state: State,
        head: usize,
        room: &mut Room,
    ) -> Option<usize> {
        let depth = set.trie.depth(state);
        let is_known = |&second: &usize| second >= text.held.len() && (!UTF8 || self.ruler.is_regular(depth));
        let second = (head + 1).checked_sub(depth).filter(is_known)?;
        let candidate = Some(self.candidates.next(&set.filter, text, second, room)).filter(|&next| next >= head)?;
        if UTF8 {
            self.ruler = Ruler::default();
        }
        Some(candidate)
    }

    /// The first byte of the text that the search may look at again.
    pub fn needed_from(&mut self, set: &Tables, text: &Text) -> usize {
        let depth = set.trie.depth(self.state);
        match set.options.case {
            Case::Utf8 => self.ruler.start(text, self.head, depth, true),
            _ if set.options.words => self.head.saturating_sub(depth),
            _ => self.head,
        }
    }

    /// Forgets what the filter has seen beyond `len` bytes, which the caller has taken back.
    #[inline(always)]
    pub fn fit(&mut self, len: usize) {
        if self.candidates.end() > len {
            self.candidates = Candidates::default();
        }
    }

    /// Counts offsets from `start` on, which is not past the head.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        self.head -= start;
        self.candidates.rebase(start);
    }
}
