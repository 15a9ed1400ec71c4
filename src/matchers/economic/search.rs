//! The two phases of an economic search.

use core::ops::ControlFlow::{self, Continue};

use super::online::{Holes, Online};
use super::{Economic, Opening};
use crate::matchers::search::Search;
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

impl Economic<'_> {
    pub fn search(&self, search: &Search<impl Alphabet>, hits: &mut Hits) {
        match &self.opening {
            Opening::Online(online) => Holes::on_stack(online.len, &mut |holes| {
                let _ = self.search_online(online, holes, search, hits);
            }),
            Opening::Sample { positions, .. } => {
                let _ = self.search_by_sample(*positions, search, hits);
            }
        }
    }

    /// The paper's cases 1 and 3.
    fn search_online(
        &self,
        online: &Online,
        holes: &mut Holes,
        search: &Search<impl Alphabet>,
        hits: &mut Hits,
    ) -> ControlFlow<()> {
        let (mut from, mut known) = (0, 0);
        while let Some(start) = online.find(search, holes, from, known) {
            if online.len < search.needle_len {
                from = self.track(search, start, online.len, None, hits)?;
            } else {
                hits.report(start + online.len)?;
                known = if search.overlap { online.border } else { 0 };
                from = start + online.len - known;
            }
        }
        Continue(())
    }

    /// The paper's case 2, `Economic_SequentialSampling`. An untracked alignment costs no more than its shift.
    fn search_by_sample(
        &self,
        [first, second]: [usize; 2],
        search: &Search<impl Alphabet>,
        hits: &mut Hits,
    ) -> ControlFlow<()> {
        let (early, late) = (self.longest_border, first.max(second));
        let mut start = 0;
        while search.fits(start) {
            if !search.equal(first, start + first) {
                start += 1;
            } else if !search.equal(second, start + second) {
                start += 2;
            } else if !search.matches(start, 0..early) {
                start += early + 1;
            } else {
                start = self.track(search, start, early + 1, Some(late), hits)?.max(start + early + 1);
            }
        }
        Continue(())
    }

    /// The paper's `Partial_KMP`, from `matched` symbols at `start`, where the needle's symbol `sampled` is also known
    /// to match. Returns the alignment at which to open again.
    fn track(
        &self,
        search: &Search<impl Alphabet>,
        mut start: usize,
        mut matched: usize,
        sampled: Option<usize>,
        hits: &mut Hits,
    ) -> ControlFlow<(), usize> {
        let sampled = sampled.map(|index| (start, index));
        // The position and border of the last mismatch, if the shift was short. The text may keep that period for long,
        // so there the border's symbol is tried first, which saves a mismatch in every period (Lemma 5).
        let mut recurring = None;
        while search.fits(start) {
            let at = start + matched;
            let border = if matched == search.needle_len {
                hits.report(at)?;
                if !search.overlap {
                    return Continue(at);
                }
                recurring = None;
                Some(self.border).filter(|&border| border > 0)
            } else {
                let tried = recurring.filter(|&(position, _)| position == matched).map(|(_, border)| border);
                if let Some(border) = tried {
                    if search.equal(border, at) {
                        (start, matched) = (at - border, border + 1);
                        continue;
                    }
                    recurring = None;
                }
                if sampled == Some((start, matched)) || search.equal(matched, at) {
                    matched += 1;
                    continue;
                }
                // A border that was tried has failed too.
                matched = tried.unwrap_or(matched);
                let border = self.listed_border(matched);
                recurring = border.filter(|&border| 2 * border >= matched).map(|border| (matched, border));
                border
            };
            match border {
                Some(border) => (start, matched) = (at - border, border),
                None => return Continue(at - self.longest_unlisted(matched, search.needle_len)),
            }
        }
        Continue(start)
    }

    fn listed_border(&self, position: usize) -> Option<usize> {
        match &self.opening {
            Opening::Online(_) => None,
            Opening::Sample { borders, .. } => borders.strong_border(position),
        }
    }

    /// How long the border at `position` can be, given that it was not kept.
    fn longest_unlisted(&self, position: usize, needle_len: usize) -> usize {
        match &self.opening {
            Opening::Sample { borders, .. } if position < borders.len || borders.len == needle_len => borders.floor - 1,
            _ => self.longest_border,
        }
    }
}
