//! Where an occurrence begins, given its end and its folded length, when UTF-8 case is ignored.
//!
//! Nearly always the two lengths are the same. They differ only by *irregular* letters, which are longer or shorter than
//! their folded form, as the Kelvin sign is beside `k`. Across those the text must be measured. A few marks remember
//! where earlier measurements ended. A mark only moves forwards, so measuring the same few lengths again and again takes
//! linear time in all. More lengths than marks would need memory that a search does not have.

use crate::set::text::Text;
use crate::set::unicode::Letter;

/// Up to this many bytes are measured without a mark.
const NEAR: usize = 32;

/// The mark for the start of the search's state. A stream keeps its text, so it serves where other marks' is gone.
const STATE: usize = 2;

/// How far a mark lies before the anchor.
#[derive(Clone, Copy, Default)]
struct Distance {
    bytes: u32,
    folded: u32,
}

#[derive(Clone, Default)]
pub(super) struct Ruler {
    /// How many bytes the search has read since the *anchor*: the end of the last irregular letter.
    regular: u32,
    /// Two for occurrences, the more recently used first, and then [`STATE`].
    marks: [Distance; 3],
}

impl Ruler {
    /// Notes that the search has read `len` more bytes, which are as long as their folded form.
    #[inline(always)]
    pub fn pass(&mut self, len: usize) {
        self.regular = self.regular.saturating_add(len.try_into().unwrap_or(u32::MAX));
    }

    /// The same for an irregular letter.
    pub fn pass_irregular(&mut self, letter: Letter) {
        let add = |distance: u32, width: usize| distance.saturating_add(self.regular).saturating_add(width as u32);
        for mark in &mut self.marks {
            *mark =
                Distance { bytes: add(mark.bytes, letter.width()), folded: add(mark.folded, letter.folded().width()) };
        }
        self.regular = 0;
    }

    /// Whether the last `folded` bytes that have been read take as many in the text.
    #[inline(always)]
    pub fn is_regular(&self, folded: usize) -> bool {
        folded <= self.regular as usize
    }

    /// The start of the text that ends at `head` and folds to `folded` bytes.
    #[inline(always)]
    pub fn start(&mut self, text: &Text, head: usize, folded: usize, is_state: bool) -> usize {
        if self.is_regular(folded) { head.saturating_sub(folded) } else { self.measure(text, head, folded, is_state) }
    }

    #[inline(never)]
    fn measure(&mut self, text: &Text, head: usize, folded: usize, is_state: bool) -> usize {
        let (anchor, wanted) = (head.saturating_sub(self.regular as usize), folded - self.regular as usize);
        // A mark is of no use if its text is gone, or if the anchor is nearer.
        let serves =
            |mark: &Distance| mark.bytes as usize <= anchor && (wanted..2 * wanted).contains(&(mark.folded as usize));
        let marks = self.marks.iter().enumerate().filter(|(_, mark)| folded > NEAR && serves(mark));
        let (used, start) = match marks.min_by_key(|(_, mark)| mark.folded) {
            Some((index, mark)) => {
                (index, text.skip_letters(anchor - mark.bytes as usize, mark.folded as usize - wanted).min(anchor))
            }
            None => (STATE, back(text, anchor, wanted)),
        };
        let mark = Distance { bytes: (anchor - start) as u32, folded: wanted as u32 };
        if is_state {
            self.marks[STATE] = mark;
        } else if folded > NEAR {
            (self.marks[0], self.marks[1]) = (mark, self.marks[usize::from(used == 0)]);
        }
        start
    }
}

/// The start of the letters before `at` that fold to `folded` bytes. A letter is missing only if the text has changed.
fn back(text: &Text, mut at: usize, mut folded: usize) -> usize {
    while let Some(letter) = (folded > 0).then(|| text.letter_before(at)).flatten() {
        (at, folded) = (at.saturating_sub(letter.width()), folded.saturating_sub(letter.folded().width()));
    }
    at
}
