//! Sequential sampling: test two positions of the needle, scan from left to right, and shift by more than half of what
//! matched.
//!
//! Gąsieniec, Plandowski and Rytter, "Constant-space string matching with smaller number of comparisons: sequential
//! sampling", section 2. Equality alone, constant space, at most 2n comparisons. Cases A, B and C are in [`Sampler`],
//! because preparing a [`Sample`] is itself such a search.

use super::search::Search;
use crate::periods::{Sample, Sampler};
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

pub(super) fn search(sample: &Sample, search: &Search<impl Alphabet>, hits: &mut Hits) {
    let mut sampler = Sampler::starting_at(0);
    while let Some(start) = sampler.next(search.alphabet, sample, search.needle, search.text, search.text_len) {
        let end = start + search.needle_len;
        if hits.report(end).is_break() {
            return;
        }
        if !search.overlap {
            sampler = Sampler::starting_at(end);
        }
    }
}
