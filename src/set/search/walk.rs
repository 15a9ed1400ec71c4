//! The trie and the text side by side. Where UTF-8 case is ignored, the text is folded a letter at a time as it is read.

use crate::kernel::{Forward, Symbols};
use crate::set::options::Case;
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::trie::{Descent, End, State, Trie};
use crate::set::unicode::{Decoded, Letter, is_continuation};

/// How far the trie follows the text.
pub(super) struct Walk {
    pub state: State,
    pub head: usize,
    /// No needle can go on from here, whatever follows the text.
    pub stuck: bool,
    /// Every letter was as long as its folded form.
    pub regular: bool,
}

/// Takes a descent from `start` on past whatever stopped it. It stays unfinished if its needle's length in the text
/// has yet to be measured.
#[inline(never)]
pub(super) fn walk_on(set: &Tables, text: &Text, start: usize, descent: Descent) -> Descent {
    let Walk { state, head, stuck, regular } = walk(set, text, descent.state, start + descent.len);
    let needle_len = set.links.longest(&set.trie, state).map_or(0, |needle| set.needles().len(needle));
    let (needle_len, end) = match () {
        _ if !stuck => (0, End::Undecided),
        _ if !regular && needle_len > 0 => (0, End::Unfinished),
        _ => (needle_len, End::Stuck),
    };
    Descent { state, len: head - start, needle_len, end }
}

/// Follows the text from `head` on, for as long as it extends `state`.
#[inline(always)]
pub(super) fn walk(set: &Tables, text: &Text, mut state: State, mut head: usize) -> Walk {
    let (trie, utf8) = (&set.trie, set.options.case == Case::Utf8);
    let mut regular = true;
    let stuck = loop {
        let agreed = leap(set, trie.stretch(state), text.rest(head));
        (state, head) = (state.along(agreed), head + agreed);
        let Some(byte) = text.get(head) else { break text.last || trie.is_leaf(state) };
        let (next, width) = if !utf8 || byte.is_ascii() {
            (trie.step(state, byte), 1)
        } else {
            match text.decode(head) {
                Decoded::Letter(letter) => {
                    let folded = letter.folded();
                    regular &= folded.width() == letter.width();
                    (spell(trie, state, folded.word()), letter.width())
                }
                Decoded::Partial(first, last) => break !may_extend(trie, state, text.four(head), first, last),
                Decoded::Invalid => break true,
            }
        };
        let Some(next) = next else { break true };
        (state, head) = (next, head + width);
    };
    Walk { state, head, stuck, regular }
}

/// How many bytes of a stretch the text certainly begins with. Under UTF-8 case they are whole letters.
#[inline(always)]
fn leap(set: &Tables, stretch: &[u8], text: &[u8]) -> usize {
    /// Fewer bytes are quicker to step through than to compare by vectors.
    const FEWEST: usize = 4;

    if stretch.len().min(text.len()) < FEWEST {
        return 0;
    }
    let symbols = Symbols::bytes(set.filter.isa(), set.options.case != Case::Exact);
    let agreed = symbols.common::<Forward>(stretch, 0, text, 0);
    if set.options.case != Case::Utf8 {
        return agreed;
    }
    // The stretch may end inside its last letter.
    stretch[..stretch.len().min(agreed + 1)].iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0)
}

/// A search has just failed at `head`, from `state` to a `suffix` that is `period` bytes shorter. If the next bytes lead
/// back to `state`, the same failure comes round for as long as the text repeats them. Returns the bytes in those laps,
/// up to `most`.
#[inline(always)]
pub(super) fn laps(
    set: &Tables,
    text: &Text,
    head: usize,
    suffix: State,
    state: State,
    period: usize,
    most: usize,
) -> usize {
    let text = &text.until(head.saturating_add(most));
    let lap = text.rest(head).get(..period).unwrap_or_default();
    if lap.iter().try_fold(suffix, |state, &byte| set.trie.step(state, byte)) != Some(state) {
        return 0;
    }
    period + repeats(set, text, head + period, period) / period * period
}

/// For how many bytes from `at` on the chunk repeats what came `period` bytes before.
#[inline(always)]
pub(super) fn repeats(set: &Tables, text: &Text, at: usize, period: usize) -> usize {
    let symbols = Symbols::bytes(set.filter.isa(), false);
    symbols.common::<Forward>(text.rest(at.wrapping_sub(period)), 0, text.rest(at), 0)
}

/// The state after the bytes of a letter, or of its beginning, which lie in `word` with the first lowest.
#[inline]
pub(super) fn spell(trie: &Trie, mut state: State, mut word: u32) -> Option<State> {
    loop {
        (state, word) = (trie.step(state, word as u8)?, word >> 8);
        if word == 0 {
            return Some(state);
        }
    }
}

/// Whether a letter that is cut off after the bytes in `word` could extend `state`. It lies from `first` to `last`.
#[inline(never)]
fn may_extend(trie: &Trie, state: State, word: u32, first: Letter, last: Letter) -> bool {
    spell(trie, state, word).is_some()
        || Letter::distant_foldings(first, last).any(|(shared, mut group)| {
            (shared == 0 || spell(trie, state, shared).is_some())
                && group.any(|letter| spell(trie, state, letter.word()).is_some())
        })
}
