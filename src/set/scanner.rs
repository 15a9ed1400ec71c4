//! The search itself, for buffers and streams alike.
//!
//! It settles the text's starts from left to right, finding for each the longest needle that begins there. One that
//! begins after the last match is the next match. One that begins inside it only covers bytes.
//!
//! The filter proposes a start, and the trie is walked from there. A walk that ends near where the search must go on
//! costs little to repeat, so the filter takes over again. After any other the automaton carries on, and reads nothing
//! twice. Either way each start costs a bounded number of steps.

use core::ops::Range;

use super::automaton::ROOT;
use super::candidates::{Candidates, Queue};
use super::case::{Case, width_after};
use super::filter::Block;
use super::matches::{Match, Tally};
use super::tables::Tables;
use super::text::Text;
use super::walk::{Walk, advance, leap, walk};

/// The most bytes that are read again for the sake of returning to the filter.
const MAX_REREAD: usize = 8;

/// How many blocks with candidates the filter may run ahead, when every match is wanted.
const BATCH: usize = 32;

/// The state of a search.
#[derive(Clone, Default)]
pub(super) struct Scanner {
    /// The first start that is not settled.
    pub front: usize,
    /// The first byte that the automaton has not read. From `front` to here the text folds to `dropped`, then `state`.
    head: usize,
    /// The end of the last match.
    pub matched: usize,
    /// The furthest end of an occurrence that began inside a match, if the set covers overlaps.
    pub covered: usize,
    /// The folded length of the text from `front` to `covered`, or 0.
    covered_folded: u32,
    state: u32,
    /// Starts that have dropped out and are yet to be settled, as bytes of a needle.
    dropped: Range<u32>,
    candidates: Candidates,
}

impl Scanner {
    /// The next match. If there is none, all that is not settled is the proper prefix of a needle that ends the text.
    #[inline(always)]
    pub fn next(&mut self, set: &Tables, text: &Text) -> Option<Match> {
        self.run(set, text, &mut [Block::default()], None)
    }

    /// Puts all the matches of a whole text in `tally`.
    pub fn tally(set: &Tables, text: &[u8], tally: &mut Tally) {
        Self::default().run(set, &Text::whole(text), &mut [Block::default(); BATCH], Some(tally));
    }

    #[inline(always)]
    fn run(&mut self, set: &Tables, text: &Text, room: &mut [Block], tally: Option<&mut Tally>) -> Option<Match> {
        match set.case {
            Case::Utf8 => self.search::<true>(set, text, room, tally),
            _ => self.search::<false>(set, text, room, tally),
        }
    }

    #[inline(never)]
    fn search<const UTF8: bool>(
        &mut self,
        set: &Tables,
        text: &Text,
        room: &mut [Block],
        mut tally: Option<&mut Tally>,
    ) -> Option<Match> {
        let mut queue = Queue::new(room);
        loop {
            let at_root = self.head == self.front && self.front >= text.held.len();
            let step = if at_root { self.skip::<UTF8>(set, text, &mut queue) } else { Step::Deep };
            match (if let Step::Deep = step { self.settle::<UTF8>(set, text) } else { step }, &mut tally) {
                (Step::Match(found), Some(tally)) => tally.add(found),
                (Step::Match(found), None) => return Some(found),
                (Step::End, _) => return None,
                (Step::Deep | Step::Root, _) => {}
            }
        }
    }

    /// From the root, tries the filter's next candidate.
    #[inline(always)]
    fn skip<const UTF8: bool>(&mut self, set: &Tables, text: &Text, queue: &mut Queue) -> Step {
        let (held, chunk) = (text.held.len(), Text { held: &[], ..*text });
        let Some((offset, proven)) = self.candidates.next(&set.filter, queue, text, self.front) else {
            (self.front, self.head) = (text.len(), text.len());
            return Step::End;
        };
        let agreed = leap::<UTF8>(set, &text.chunk[offset - held..], proven);
        let (needle, len) = if agreed == set.longest && agreed > 0 && !set.cover {
            (Some(0), agreed)
        } else {
            let Walk { state, head, stuck, regular } = walk::<UTF8>(set, &chunk, ROOT + agreed, offset - held + agreed);
            let (head, needle) = (head + held, set.automaton.longest(state));
            let len = needle.map_or(1, |needle| set.needles.range(needle).len());
            if !stuck || head > offset + len + MAX_REREAD || needle.is_some() && (set.cover || !regular) {
                (self.front, self.head, self.state) = (offset, head, state as u32);
                return Step::Deep;
            }
            (needle, len)
        };
        (self.front, self.head) = (offset + len, offset + len);
        let Some(needle) = needle else { return Step::Root };
        self.matched = offset + len;
        Step::Match(Match { offset, len, needle })
    }

    /// Runs the automaton, a start at a time.
    #[inline(never)]
    fn settle<const UTF8: bool>(&mut self, set: &Tables, text: &Text) -> Step {
        let automaton = &set.automaton;
        loop {
            let offset = self.front;
            let needle = if self.dropped.is_empty() {
                // A start inside a match is not worth waiting for, unless it may cover.
                if set.cover || offset >= self.matched {
                    let Walk { state, head, stuck, .. } = walk::<UTF8>(set, text, self.state as usize, self.head);
                    (self.state, self.head) = (state as u32, head);
                    if !stuck || offset == text.len() {
                        return Step::End;
                    }
                }
                let state = self.state as usize;
                let (suffix, dropped) = automaton.fail(state);
                (self.state, self.dropped) = (suffix as u32, dropped.start as u32..dropped.end as u32);
                automaton.longest(state)
            } else {
                automaton.drop_out(self.dropped.start as usize)
            };

            let mut found = None;
            if let Some(needle) = needle {
                let len = set.needles.range(needle).len();
                if offset >= self.matched {
                    self.matched = advance::<UTF8>(text, offset, len);
                    found = Some(Match { offset, len: self.matched - offset, needle });
                } else if set.cover {
                    self.cover::<UTF8>(text, len);
                }
            }
            self.pass_front::<UTF8>(set, text);
            let rewound = self.rewind(set, text);
            match found {
                Some(found) => return Step::Match(found),
                None if rewound => return Step::Root,
                None => {}
            }
        }
    }

    /// Notes an occurrence at the front, of folded length `len`. Only the part that is new is measured in the text.
    fn cover<const UTF8: bool>(&mut self, text: &Text, len: usize) {
        let known = self.covered_folded as usize;
        if len > known {
            let end = advance::<UTF8>(text, if known == 0 { self.front } else { self.covered }, len - known);
            if end >= self.covered {
                (self.covered, self.covered_folded) = (end, len as u32);
            }
        }
    }

    /// Moves the front past a letter that has dropped out, or a byte that the root refused.
    #[inline(always)]
    fn pass_front<const UTF8: bool>(&mut self, set: &Tables, text: &Text) {
        if self.dropped.is_empty() {
            (self.front, self.head) = (self.front + 1, self.front + 1);
            return;
        }
        let folded = if UTF8 { width_after(set.needles.bytes[self.dropped.start as usize]) } else { 1 };
        self.front += if UTF8 { text.get(self.front).map_or(1, width_after) } else { 1 };
        self.dropped.start += folded as u32;
        self.covered_folded = self.covered_folded.saturating_sub(folded as u32);
    }

    /// Returns to the root, and so to the filter, if that is allowed and cheap.
    #[inline(always)]
    fn rewind(&mut self, set: &Tables, text: &Text) -> bool {
        let from = self.front.max(self.matched);
        let covering = set.cover && self.front < self.matched.max(self.covered);
        let rewind = self.head <= from + MAX_REREAD && from >= text.held.len() && !covering;
        if rewind {
            (self.front, self.head, self.state, self.dropped) = (from, from, ROOT as u32, 0..0);
        }
        rewind
    }

    /// Where the unsettled text lies among the needles' bytes, after [`Self::next`] has found nothing.
    pub fn prefix(&self, set: &Tables) -> Range<usize> {
        set.automaton.prefix(self.state as usize)
    }

    /// The end of the text that it has looked at.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.head.max(self.candidates.end())
    }

    /// A search that begins again at the start of the text, of which the first `matched` bytes end a match.
    pub fn restarted(&self, matched: usize) -> Self {
        Self { matched, covered: self.covered, ..Self::default() }
    }

    /// Counts offsets from `start` on, which is not past the front.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        for offset in [&mut self.front, &mut self.head, &mut self.matched, &mut self.covered] {
            *offset = offset.saturating_sub(start);
        }
        self.candidates.rebase(start);
    }
}

/// Where a part of the search has stopped.
enum Step {
    Match(Match),
    /// At the root, with more text to go.
    Root,
    /// Where the automaton must take over.
    Deep,
    /// For want of text.
    End,
}
