//! Crochemore's matcher: scan from left to right, and on a mismatch shift by the period of what was read, which the
//! maximal suffix gives or bounds.
//!
//! "String-matching on ordered alphabets", Fig. 11. It needs an order, but no preparation, and a stream keeps no text.
//! Constant space, at most 6n + 5 comparisons. The step is [`Alignment`], which the small build shares.

use super::search::Search;
use crate::periods::Alignment;
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

/// Reads on from `alignment`, and returns how many symbols it consumed. If `hits` stops it, `alignment` is left on the
/// occurrence: a stream must then call [`leave_occurrence`], which a search of a buffer need not pay for.
pub(super) fn feed(alignment: &mut Alignment, search: &Search<impl Alphabet>, hits: &mut Hits) -> usize {
    let mut cursor = 0;
    while cursor < search.text_len {
        if alignment.matched() > 0 {
            cursor = alignment.step(search.alphabet, search.needle, search.text, cursor);
        } else {
            // Most symbols start nothing, and need no shift worked out.
            let Some(start) = search.next_start(cursor) else { return search.text_len };
            (*alignment, cursor) = (Alignment::new(1), start + 1);
        }
        if alignment.matched() == search.needle_len {
            if hits.report(cursor).is_break() {
                break;
            }
            leave_occurrence(alignment, search);
        }
    }
    cursor
}

/// If the whole needle matches at `alignment`, moves to the next alignment that could be an occurrence.
pub(super) fn leave_occurrence(alignment: &mut Alignment, search: &Search<impl Alphabet>) {
    if alignment.matched() == search.needle_len {
        alignment.leave(search.alphabet, search.needle, search.overlap);
    }
}
