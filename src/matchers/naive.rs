//! The naive matcher: try every alignment in turn, from left to right.
//!
//! Equality alone, no preparation and no space. At most m (n - m + 1) comparisons.

use super::search::Search;
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

pub(super) fn search(search: &Search<impl Alphabet>, hits: &mut Hits) {
    let mut start = 0;
    while search.fits(start) {
        let found = search.matches(start, 0..search.needle_len);
        if found && hits.report(start + search.needle_len).is_break() {
            return;
        }
        start += if found && !search.overlap { search.needle_len } else { 1 };
    }
}
