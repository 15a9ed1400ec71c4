//! The way to settle starts that reads no byte twice: by the failure links and their drop-outs.

use super::Leftmost;
use crate::set::filter::Room;
use crate::set::options::{Case, SetOptions};
use crate::set::search::matches::{Match, Tally};
use crate::set::search::walk::{Walk, laps, walk};
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::State;
use crate::set::unicode::width_after;

/// The text ends too soon to tell.
pub(super) struct Undecided;

impl Leftmost {
    /// Settles starts by the failure links, until it is back at the root or `tally` is full.
    #[inline(never)]
    pub(super) fn settle(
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
            // Whether a needle that begins here would be a match, or cover.
            let counts = (cover || start >= self.matched) && !(words && text.has_word_before(start));
            if self.dropped.is_empty() && counts {
                let Walk { state, head, stuck, .. } = walk(set, text, self.state, self.head());
                (self.state, self.ahead) = (state, (head - start) as u32);
                if !stuck {
                    return Err(Undecided);
                }
            }
            // A start that has dropped out has its answer in a table. The state's own start has just been read to its end.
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
                    tally.add(|| Match { offset: start, len: self.matched - start, needle });
                } else {
                    self.cover(set, text, len);
                }
            }

            // Starts that turn out as this one did can be skipped if they have no needle. So can those inside a match,
            // but for the last, which covers the most. The search must not stop before that: a stream may be flushed.
            let growth = set.options.case.growth();
            let skippable = match is_vain {
                true => usize::MAX,
                false if cover && !words && !tally.is_full() => self.matched.saturating_sub(start + 1) / growth,
                false => 0,
            };
            if !self.pass_front(set, text, skippable) && self.rewind(set, text, cover, room) {
                break;
            }
        }
        Ok(())
    }

    /// The folded length of the text from the front to the head.
    #[inline(always)]
    fn folded_ahead(&self, set: &Tables) -> usize {
        self.dropped.len() + set.trie.depth(self.state)
    }

    /// Where the text from the front on has folded to `len` bytes, which the trie has read.
    #[inline]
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

    /// Moves the front past the start that has just been settled, and past any after it that have no needle. In a text
    /// that repeats, it may go on by up to `skippable` folded bytes in whole laps. Returns whether it has.
    #[inline(always)]
    fn pass_front(&mut self, set: &Tables, text: &Text, skippable: usize) -> bool {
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
        if fails && passed <= skippable && self.dropped.is_empty() {
            skipped = laps(set, text, head, self.state, state, passed, skippable);
            if skipped > 0 {
                (self.state, passed) = (state, skipped);
            }
        }

        let head = head + skipped;
        self.front = match utf8 {
            false => self.front + passed,
            // The bounds matter only if the text has changed.
            true => {
                let earliest = head.saturating_sub(Case::Utf8.growth() * self.folded_ahead(set));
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
}
