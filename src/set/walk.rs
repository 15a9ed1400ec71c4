//! The trie and the text side by side. With `UTF8` the text is folded a letter at a time, as it is read.

use super::case::{Case, Decoded, Letter, is_continuation};
use super::tables::Tables;
use super::text::Text;
use crate::kernel::{Forward, Symbols, Width};

/// How far the trie follows the text.
pub(super) struct Walk {
    pub state: usize,
    pub head: usize,
    /// No needle can go on from here, whatever follows the text.
    pub stuck: bool,
    /// Every letter was as long as its folded form.
    pub regular: bool,
}

/// How far a walk from the root can leap in `text`, which begins with `proven` bytes of a lone needle. That needle's
/// states are the lengths of its prefixes, so vectors can compare the rest, as far as it is spelt alike.
#[inline(always)]
pub(super) fn leap<const UTF8: bool>(set: &Tables, text: &[u8], proven: usize) -> usize {
    if proven == 0 || proven == set.longest {
        return proven;
    }
    let symbols = Symbols { isa: set.filter.isa, width: Width::One, fold: set.case != Case::Exact };
    let mut agreed = proven + symbols.common::<Forward>(text, proven, set.needles.bytes, proven);
    while UTF8 && set.needles.bytes.get(agreed).is_some_and(|&byte| is_continuation(byte)) {
        agreed -= 1;
    }
    agreed
}

/// Follows the text from `head` on, for as long as it extends `state`.
#[inline(always)]
pub(super) fn walk<const UTF8: bool>(set: &Tables, text: &Text, mut state: usize, mut head: usize) -> Walk {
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
pub(super) fn advance<const UTF8: bool>(text: &Text, mut at: usize, mut folded: usize) -> usize {
    while UTF8 && folded > 0 && at < text.len() {
        let Decoded::Letter(letter) = text.decode(at) else { break };
        (at, folded) = (at + letter.width(), folded.saturating_sub(letter.folded().width()));
    }
    if UTF8 { at } else { at + folded }
}
