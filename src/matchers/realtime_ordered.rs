//! Crochemore's matcher in real time: [`STEPS_PER_SYMBOL`] steps for each symbol fed, of at most one comparison each.
//!
//! "String-matching on ordered alphabets", section 5, says that Fig. 11 can simply be run at such a pace. It cannot: it
//! works out a maximal suffix only when it must shift, so after the first occurrence of aᵐ it has m steps to make and
//! one symbol to make them in. Here the scan waits whenever the suffix's *progress*, which every step on it raises, is
//! less than what has matched. That is enough for both bounds, which are proved. Needs an order, and no preparation.
//!
//! **No occurrence is late.** Let the *credit* be `matched + min(progress, matched)`. Say an alignment ends with a
//! window of `len` symbols whose maximal suffix starts at `start`, and shifts by `shift`, which is more than `start`.
//! It has scanned up to `len`, raised the progress to `start + len`, checked `start` symbols and shifted: fewer than
//! `2 shift + 2 len` steps, less the credit that it began with. It leaves a credit of at least `2 len - 4 shift`:
//!
//! | the shift | keeps | because |
//! |---|---|---|
//! | drops one of several periods | `2 (len - shift)` | the suffix still covers the match |
//! | is any other period | `len - shift` | `len < 3 shift` |
//! | is a lower bound | 0 | `len < 2 shift` |
//!
//! So moving on by `distance` takes at most `6 distance` steps, plus the credit gained. Now take the last time that the
//! matcher ran out of work, with `matched` symbols and so twice that credit. An occurrence `distance` further on is
//! found within `6 distance + 2 (m - matched)` steps, and is due only after `distance + m - matched` more symbols.
//!
//! **At most m / 2 symbols wait.** By the same sum, until it has read more than `read` further symbols it makes at most
//! `6 read + 4 matched + 2` steps. It makes 8 for each symbol that arrives, so at most `read + m / 2` have arrived.
//! Symbols that a shift makes it read again need no room, since they are part of the needle.
//!
//! Neither argument relies on what the comparisons say, so the bounds hold even if those contradict each other.

use super::ring::Ring;
use super::search::Search;
use crate::Error;
use crate::periods::{Alignment, Window};
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

/// Six would report in time. Eight also keep the symbols that wait to half a needle.
const STEPS_PER_SYMBOL: usize = 8;

/// The ring's size: the symbols that may be left waiting, and the one that arrives next.
fn slots(needle_len: usize) -> usize {
    needle_len / 2 + 1
}

pub(super) fn stream_workspace_size(needle_len: usize, width: usize) -> Result<usize, Error> {
    Ring::size(slots(needle_len), width)
}

/// An [`Alignment`] that can stop after any comparison, and the text that it has yet to read: the last `reread` of the
/// needle's first `held` symbols, and then the `waiting` symbols of the ring from slot `oldest` on.
#[derive(Clone, Copy)]
pub(super) struct Paced {
    alignment: Alignment,
    /// While a shift is worked out, how many symbols before the maximal suffix are known to keep its period.
    checked: Option<usize>,
    held: usize,
    reread: usize,
    oldest: usize,
    waiting: usize,
}

impl Paced {
    /// A matcher with no work to do, and `matched` symbols, which are at most one.
    pub const fn new(matched: usize) -> Self {
        Self { alignment: Alignment::new(matched), checked: None, held: 0, reread: 0, oldest: 0, waiting: 0 }
    }

    /// Returns how many symbols it consumed.
    pub fn feed(&mut self, workspace: &mut [u8], search: &Search<impl Alphabet>, hits: &mut Hits) -> usize {
        let (mut ring, slots) = (Ring::new(workspace, search.alphabet.width()), slots(search.needle_len));
        let mut at = 0;
        while at < search.text_len {
            if self.alignment.matched() + self.reread + self.waiting == 0 && search.needle_len > 1 {
                // Most symbols start nothing, and need neither a copy nor a shift worked out.
                let Some(start) = search.next_start(at) else { return search.text_len };
                (*self, at) = (Self::new(1), start + 1);
                continue;
            }
            debug_assert!(self.waiting < slots);
            let slot = self.oldest + self.waiting;
            ring.put(if slot < slots { slot } else { slot - slots }, search.text, at);
            (self.waiting, at) = (self.waiting + 1, at + 1);
            if self.work(search.alphabet, search.needle, ring.symbols(), STEPS_PER_SYMBOL) {
                if !search.overlap {
                    *self = Self::new(0);
                }
                if hits.report(at).is_break() {
                    break;
                }
            }
        }
        at
    }

    /// What matches once this copy has caught up, which takes at most 4m steps.
    pub fn pending(mut self, workspace: &[u8], alphabet: &impl Alphabet, needle: &[u8]) -> usize {
        self.work(alphabet, needle, Ring::new(workspace, alphabet.width()).symbols(), usize::MAX);
        self.alignment.matched()
    }

    /// Makes `steps` steps, unless it runs out of work. Returns whether an occurrence ends at the newest symbol.
    #[inline]
    fn work(&mut self, alphabet: &impl Alphabet, needle: &[u8], ring: &[u8], steps: usize) -> bool {
        let needle_len = alphabet.len(needle);
        let mut found = false;
        for _ in 0..steps {
            let (matched, next) = (self.alignment.matched(), self.next(needle, ring));
            let window = Window { needle, prefix_len: matched, last: next.filter(|_| matched < needle_len) };
            let suffix = self.alignment.suffix();
            match (self.checked, next) {
                (None, _) if suffix.progress() < matched => suffix.step(alphabet, window),
                (None, None) => break,
                (None, Some((word, index))) if alphabet.equal(needle, matched, word, index) => {
                    self.alignment.grow();
                    self.consume(needle_len);
                    if matched + 1 == needle_len {
                        debug_assert_eq!(self.waiting, 0, "an occurrence is late");
                        (found, self.checked) = (true, Some(0));
                    }
                }
                (None, Some(_)) => self.checked = Some(0),
                (Some(_), _) if !suffix.covers(window) => suffix.step(alphabet, window),
                (Some(checked), _) => match suffix.check(alphabet, window, checked) {
                    None => self.checked = Some(checked + 1),
                    Some(period) => {
                        if self.reread == 0 {
                            self.held = matched;
                        }
                        self.reread += self.alignment.shift_by(period, window);
                        self.checked = None;
                        if window.last.is_some() {
                            self.consume(needle_len);
                        }
                    }
                },
            }
        }
        found
    }

    /// The next symbol to read, as a word and an index.
    #[inline]
    fn next<'a>(&self, needle: &'a [u8], ring: &'a [u8]) -> Option<(&'a [u8], usize)> {
        if self.reread > 0 {
            Some((needle, self.held - self.reread))
        } else {
            (self.waiting > 0).then_some((ring, self.oldest))
        }
    }

    #[inline]
    fn consume(&mut self, needle_len: usize) {
        if self.reread > 0 {
            self.reread -= 1;
        } else {
            self.waiting -= 1;
            self.oldest = if self.oldest + 1 < slots(needle_len) { self.oldest + 1 } else { 0 };
        }
    }
}
