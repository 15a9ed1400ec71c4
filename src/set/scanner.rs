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
use super::case::{Case, Decoded, Letter, width_after};
use super::filter::Candidates;
use super::tables::Tables;
use super::text::Text;

/// The most bytes that are read again for the sake of returning to the filter.
const MAX_REREAD: usize = 8;

/// An occurrence of one of a set's needles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Match {
    /// Where it begins in the text.
    pub offset: usize,
    /// Its length in the text. Where UTF-8 case is ignored, this may differ from the needle's.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

impl Match {
    /// Where it lies in the text.
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.len
    }
}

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

/// How far the trie follows the text.
struct Walk {
    state: usize,
    head: usize,
    /// No needle can go on from here, whatever follows the text.
    stuck: bool,
    /// Every letter was as long as its folded form.
    regular: bool,
}

impl Scanner {
    /// The next match. If there is none, all that is not settled is the proper prefix of a needle that ends the text.
    #[inline(always)]
    pub fn next(&mut self, set: &Tables, text: &Text) -> Option<Match> {
        if set.case == Case::Utf8 { self.search::<true>(set, text) } else { self.search::<false>(set, text) }
    }

    #[inline(never)]
    fn search<const UTF8: bool>(&mut self, set: &Tables, text: &Text) -> Option<Match> {
        loop {
            if self.head == self.front && self.front >= text.held.len() {
                let found = self.skip::<UTF8>(set, text);
                if found.is_some() || self.front == text.len() {
                    return found;
                }
            }
            match self.settle::<UTF8>(set, text) {
                Settled::Match(found) => return Some(found),
                Settled::Waiting => return None,
                Settled::Rewound => {}
            }
        }
    }

    /// From the root, tries the filter's candidates. Stops at a match, at the text's end, or with a walk that the
    /// automaton must take over.
    #[inline(always)]
    fn skip<const UTF8: bool>(&mut self, set: &Tables, text: &Text) -> Option<Match> {
        let (held, text) = (text.held.len(), Text { held: &[], ..*text });
        let mut from = self.front;
        while let Some(offset) = self.candidates.next(&set.filter, text.chunk, held, from) {
            let Walk { state, head, stuck, regular } = walk::<UTF8>(set, &text, ROOT, offset - held);
            let (head, needle) = (head + held, set.automaton.longest(state));
            from = offset + needle.map_or(1, |needle| set.needles.range(needle).len());
            if !stuck || head > from + MAX_REREAD || needle.is_some() && (set.cover || !regular) {
                (self.front, self.head, self.state) = (offset, head, state as u32);
                return None;
            }
            if let Some(needle) = needle {
                (self.front, self.head, self.matched) = (from, from, from);
                return Some(Match { offset, len: from - offset, needle });
            }
        }
        (self.front, self.head) = (held + text.len(), held + text.len());
        None
    }

    /// Runs the automaton, a start at a time.
    #[inline(never)]
    fn settle<const UTF8: bool>(&mut self, set: &Tables, text: &Text) -> Settled {
        let automaton = &set.automaton;
        loop {
            let offset = self.front;
            let needle = if self.dropped.is_empty() {
                // A start inside a match is not worth waiting for, unless it may cover.
                if set.cover || offset >= self.matched {
                    let Walk { state, head, stuck, .. } = walk::<UTF8>(set, text, self.state as usize, self.head);
                    (self.state, self.head) = (state as u32, head);
                    if !stuck || offset == text.len() {
                        return Settled::Waiting;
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
                Some(found) => return Settled::Match(found),
                None if rewound => return Settled::Rewound,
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

enum Settled {
    Match(Match),
    Waiting,
    Rewound,
}

/// Follows the text from `head` on, for as long as it extends `state`.
#[inline(always)]
fn walk<const UTF8: bool>(set: &Tables, text: &Text, mut state: usize, mut head: usize) -> Walk {
    let mut regular = true;
    let stuck = loop {
        let Some(byte) = text.get(head) else { break text.last || set.automaton.children(state).is_empty() };
        let (next, width) = if !UTF8 || byte.is_ascii() {
            (set.automaton.step(state, byte), 1)
        } else {
            match text.decode(head) {
                Decoded::Letter(letter) => {
                    let folded = letter.folded();
                    regular &= folded.width() == letter.width();
                    (spell(set, state, folded.word()), letter.width())
                }
                Decoded::Partial(first, last) => break text.last || !may_extend(set, text, state, head, first, last),
                Decoded::Invalid => break true,
            }
        };
        let Some(next) = next else { break true };
        (state, head) = (next, head + width);
    };
    Walk { state, head, stuck, regular }
}

/// The state after the bytes of a letter, or of its beginning, which lie in `word` with the first lowest.
#[inline(always)]
fn spell(set: &Tables, mut state: usize, mut word: u32) -> Option<usize> {
    loop {
        (state, word) = (set.automaton.step(state, word as u8)?, word >> 8);
        if word == 0 {
            return Some(state);
        }
    }
}

/// Whether the letter that is cut off at `head`, and lies between `first` and `last`, could extend `state`.
#[inline(never)]
fn may_extend(set: &Tables, text: &Text, state: usize, head: usize, first: Letter, last: Letter) -> bool {
    spell(set, state, text.word(head)).is_some()
        || set.variants.between(first, last).any(|letter| spell(set, state, letter.folded().word()).is_some())
}

/// The end of the letters from `at` on that fold to `folded` bytes. The automaton has read them.
#[inline(always)]
fn advance<const UTF8: bool>(text: &Text, mut at: usize, mut folded: usize) -> usize {
    while UTF8 && folded > 0 && at < text.len() {
        let Decoded::Letter(letter) = text.decode(at) else { break };
        (at, folded) = (at + letter.width(), folded.saturating_sub(letter.folded().width()));
    }
    if UTF8 { at } else { at + folded }
}
