//! The usual way to settle a start: the filter proposes it, and the trie is followed from its root.

use super::Leftmost;
use crate::set::filter::Room;
use crate::set::search::matches::{Match, Tally};
use crate::set::search::walk::walk_on;
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::{End, State};

impl Leftmost {
    /// Settles candidates from the root of the trie, for as long as that is cheap and `tally` has room. Returns whether
    /// it has left one for [`Self::settle`].
    #[inline(never)]
    pub(super) fn skim<const UTF8: bool, const WORDS: bool>(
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
                    tally.add(|| Match { offset: start, len: set.longest, needle: 0 });
                    (front, self.matched) = (start + set.longest, start + set.longest);
                    continue;
                }
                _ => {}
            }

            let mut descent = trie.descend::<UTF8>(rest);
            if descent.len == rest.len() && text.last {
                descent.end = End::Stuck;
            } else if descent.end != End::Stuck {
                descent = walk_on(set, text, start, descent);
            }
            let (mut len, mut end) = (descent.needle_len, descent.end);
            let longest = || set.links.longest_known(trie, descent.state, descent.needle_len == descent.len);
            let mut inner = None;
            if WORDS && len > 0 {
                match text.has_word_at(start + len) {
                    Some(false) => {}
                    Some(true) => {
                        inner = set.links.inner_word(longest());
                        len = inner.map_or(0, |needle| set.needles().len(needle));
                    }
                    None => end = End::Undecided,
                }
            }
            front = start + len.max(1);
            // A failure that ends on the bytes with which it began may be the first of many, in a text that repeats.
            let may_repeat = || rest.get(descent.len.max(1)..).and_then(<[u8]>::first_chunk::<4>) == rest.first_chunk();
            // An occurrence that overlaps a match can be seen only by the failure links.
            let needs_links = end != End::Stuck || if len > 0 { cover } else { may_repeat() };
            if needs_links || !self.rereads_little(set, text, front, start + descent.len, room) {
                (self.front, self.ahead, self.state) = (start, descent.len as u32, descent.state);
                return end != End::Undecided;
            } else if len > 0 {
                tally.add(|| Match { offset: start, len, needle: inner.unwrap_or_else(longest) });
                self.matched = front;
            }
        }
        self.front = front;
        false
    }

    /// As [`Self::skim`], where every candidate is a match of one byte. Those cannot overlap, so there is nothing to
    /// cover.
    #[inline(never)]
    pub(super) fn take_bytes(
        &mut self,
        set: &Tables,
        text: &Text,
        _cover: bool,
        room: &mut Room,
        tally: &mut Tally,
    ) -> bool {
        while !tally.is_full() {
            let first = self.candidates.next(&set.filter, text, self.front, room);
            let rest @ [_, ..] = text.rest(first) else {
                self.front = text.len();
                break;
            };
            let (mut starts, end) = self.candidates.block_from(first);
            if tally.only_counts() {
                (tally.count, starts) = (tally.count + starts.count_ones() as usize, 0);
            }
            while starts != 0 && !tally.is_full() {
                let at = starts.trailing_zeros() as usize;
                // The byte is no needle only if the text has changed.
                let state = rest.get(at).and_then(|&byte| set.trie.step(State::ROOT, byte));
                tally.add(|| Match {
                    offset: first + at,
                    len: 1,
                    needle: state.map_or(0, |state| set.trie.owner(state)),
                });
                (self.matched, starts) = (first + at + 1, starts & (starts - 1));
            }
            self.front = if tally.is_full() { self.matched } else { end };
        }
        false
    }
}
