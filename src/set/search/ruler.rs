//! Where an occurrence begins, given its end and its folded length, when UTF-8 case is ignored.
//!
//! Nearly always the two lengths are the same. They differ only by *irregular* letters, which are longer or shorter than
//! their folded form, as the Kelvin sign is beside `k`. Across those the text must be measured. A few marks remember
//! where earlier measurements ended, and the next goes on from there.

use crate::set::text::Text;
use crate::set::unicode::Letter;

/// What is being measured. Each has a mark of its own, since it tends to move only a little.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    State,
    FirstOccurrence,
    OtherOccurrence,
}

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
    pub fn start(&mut self, text: &Text, head: usize, folded: usize, mark: Mark) -> usize {
        if self.is_regular(folded) { head.saturating_sub(folded) } else { self.measure(text, head, folded, mark) }
    }

    #[inline(never)]
    fn measure(&mut self, text: &Text, head: usize, folded: usize, mark: Mark) -> usize {
        let (anchor, wanted) = (head.saturating_sub(self.regular as usize), folded - self.regular as usize);
        let mark = &mut self.marks[mark as usize];
        // Its text may be gone, or the anchor may be nearer.
        let (mut at, mut behind) = match anchor.checked_sub(mark.bytes as usize) {
            Some(at) if mark.folded as usize <= 2 * wanted => (at, mark.folded as usize),
            _ => (anchor, 0),
        };
        // A letter is missing only if the text has changed.
        while let Some(letter) = (behind < wanted).then(|| text.letter_before(at)).flatten() {
            (at, behind) = (at.saturating_sub(letter.width()), behind + letter.folded().width());
        }
        if behind > wanted {
            at = text.skip_letters(at, behind - wanted).min(anchor);
        }
        *mark = Distance { bytes: (anchor - at) as u32, folded: wanted as u32 };
        at
    }
}
