//! The full search, which buffers, one-shot calls and streams share: skip, probe, verify, and learn from the misses.

use core::ops::ControlFlow::{self, Continue};

use super::prefilter::{Prefilter, skip};
use super::verify::{Match, follow, is_exclusive, prefixes, report};
use crate::cost::{COMPARISON, MISPREDICTION, REVISIT, SETUP, TOLERANCE};
use crate::hits::Hits;
use crate::kernel::{
    BLOCK, Batch, Block, Demand, Direction, FIRST_PROBES, Forward, MAX_PROBES, PREFIX, Probing, STEP, Simd, Spelling,
    Symbols, gather, tally, vectorized,
};
use crate::needle::{Needle, Repeats};

/// With a block of candidates in every so many bytes, a sweep costs more than the visits that it spares.
const DENSE: usize = 2 * STEP;

/// Reports the occurrences in `text`, a whole number of elements, from left to right.
pub(crate) fn find_all(needle: &Needle, text: &[u8], overlap: bool, hits: &mut Hits) {
    match needle.symbols.fold {
        true => search_buffer::<Forward, true>(needle, text, 0, overlap, hits),
        false => search_buffer::<Forward, false>(needle, text, 0, overlap, hits),
    }
}

/// Reports the occurrences from position `start` on.
#[inline(always)]
pub(super) fn search_buffer<D: Direction, const FOLD: bool>(
    needle: &Needle,
    text: &[u8],
    start: usize,
    overlap: bool,
    hits: &mut Hits,
) {
    let end = (text.len() + 1).saturating_sub(needle.bytes.len());
    let prefilter = &mut Prefilter::new(*needle.probes::<D>());
    Search { needle, text, overlap, prefilter, hits }.run::<D, FOLD>(start, end);
}

pub(super) struct Search<'a, 'h> {
    pub needle: &'a Needle<'a>,
    /// A whole number of elements.
    pub text: &'a [u8],
    pub overlap: bool,
    pub prefilter: &'a mut Prefilter,
    pub hits: &'a mut Hits<'h>,
}

/// Why a search ended.
pub(super) enum End {
    /// No further occurrence starts before this position.
    Before(usize),
    /// So many bytes of a long needle end the text.
    Overhang(usize),
    /// The hits said stop.
    Stopped,
}

/// What came of a batch.
struct Findings {
    /// How many candidates were false, and the position of one.
    misses: usize,
    last_miss: usize,
    /// For a needle that has none in this direction, once they are needed.
    own_repeats: Option<Repeats>,
}

impl Search<'_, '_> {
    /// Reports the occurrences that start from position `start` until about `end`. The needle's prefix must fit at each
    /// of those positions.
    #[inline(never)]
    pub fn run<D: Direction, const FOLD: bool>(&mut self, mut start: usize, end: usize) -> End {
        let (needle, text, Symbols { isa, width, .. }) = (self.needle, self.text, self.needle.symbols);
        let (mut batch, mut unfiltered) = (Batch::new(), 0);
        let mut findings = Findings { misses: 0, last_miss: 0, own_repeats: None };
        while start < end {
            let mut reach = self.prefilter.patience();
            if let Some(grams) = needle.grams.as_ref().filter(|grams| grams.beats(self.prefilter.probes.len())) {
                let from = start;
                start = width.round_up(skip::<D, FOLD>(grams, needle.bytes.len(), text, start, end));
                if start >= end {
                    break;
                }
                // Where the filter skips little it only adds cost, so consult it ever more rarely.
                unfiltered =
                    if start < from + MISPREDICTION { 2 * unfiltered } else { 0 }.clamp(2 * BLOCK, 2 * TOLERANCE);
                reach = reach.min(unfiltered);
            }

            // Near the end of a chunk, a probe that was learnt beyond the prefix hangs over.
            let learnt = self.prefilter.probes;
            let probes = if start + learnt.reach() <= text.len() { &learnt } else { needle.probes::<D>() };
            let bytes = D::slice(needle.bytes, 0, probes.reach().max(needle.prefix_len()));
            let probing = Probing { needle: Spelling { bytes, ..needle.spelling::<D>() }, probes, text };
            let alignments = text.len() + 1 - bytes.len();
            let (from, until) = (start, end.min(start + reach).min(alignments));

            // If the probes can cover the needle, occurrences that are only counted need not be revisited.
            let countable = !D::BACKWARD && needle.bytes.len() <= MAX_PROBES && self.hits.only_counts();
            if countable && probes.len() == needle.bytes.len() && start + BLOCK < until {
                let count;
                (count, start) = tally::<FOLD>(isa, &probing, start, until, if self.overlap { 1 } else { bytes.len() });
                self.hits.add(count);
                if start > from {
                    self.prefilter.record(start - from, 0);
                    continue;
                }
            }

            let (room, mut waste) = (self.hits.room(), 0);
            let demand = Demand { wanted: room.min(STEP) as u32, dense: self.prefilter.dense };
            let reached = gather::<D, FOLD>(isa, &probing, start, until, demand, &mut batch).min(alignments);
            let blocks = batch.blocks();
            (self.prefilter.dense, findings.misses) = (blocks.len() * DENSE > reached - from, 0);
            if !blocks.is_empty() {
                // The first probes of a needle that has no more bytes cover it, whether or not they are in use.
                let exact =
                    needle.bytes.len() <= FIRST_PROBES || needle.bytes.len() == probes.len() && alignments >= STEP;
                match settle::<D, FOLD>(isa, self, blocks, start, exact, &mut findings) {
                    End::Before(next) => start = next,
                    end => return end,
                }
                waste = findings.misses * MISPREDICTION;
                waste += if !exact && needle.bytes.len() <= MAX_PROBES { blocks.len() * COMPARISON } else { 0 };
            }
            let unavoidable = if countable { 0 } else { room - self.hits.room() };
            waste += batch.visits.saturating_sub(unavoidable) * if room == 1 { SETUP } else { REVISIT };
            start = width.round_up(start.max(reached));
            if self.prefilter.record(reached - from, waste) {
                self.learn::<D>((findings.misses > 0).then_some(findings.last_miss));
            }
        }
        End::Before(start)
    }

    /// Follows the occurrences of a long needle's prefix in `block`.
    #[inline(never)]
    fn follow_each<D: Direction>(&mut self, mut block: Block, findings: &mut Findings) -> End {
        let needle = self.needle;
        let repeats = match &needle.repeats {
            Some(repeats) if !D::BACKWARD => repeats,
            _ => findings.own_repeats.get_or_insert_with(|| Repeats::new::<D>(needle.symbols, needle.bytes)),
        };
        loop {
            let mut at = Match { cursor: block.first::<D>() + PREFIX, matched: PREFIX };
            let mut next = match follow::<D>(needle, repeats, self.text, &mut at, self.overlap, self.hits) {
                ControlFlow::Break(()) => return End::Stopped,
                Continue(None) => return End::Overhang(at.matched),
                Continue(Some(kept)) => at.cursor - kept,
            };
            if at.matched < needle.bytes.len() {
                (findings.misses, findings.last_miss) = (findings.misses + 1, at.cursor - at.matched);
            }
            // What broke one long match may well recur. If the needle lacks that byte, no alignment over it can match.
            let lacks =
                |at: usize| needle.grams.as_ref().is_some_and(|grams| !grams.may_hold(D::slice(self.text, at, 1)[0]));
            while at.cursor < self.text.len() && lacks(at.cursor) {
                (next, at.cursor) = (at.cursor + needle.symbols.width.size_of(1), at.cursor + needle.bytes.len());
            }
            block = block.from::<D>(next);
            if block.mask == 0 {
                return End::Before(next);
            }
        }
    }

    /// Adds a probe: if there is a `miss`, at the element where it failed.
    #[inline(never)]
    fn learn<D: Direction>(&mut self, miss: Option<usize>) {
        let (bytes, symbols) = (self.needle.bytes, self.needle.symbols);
        let position = miss.and_then(|miss| {
            let (element, end) =
                (symbols.common::<D>(bytes, 0, self.text, miss), bytes.len().min(self.text.len() - miss));
            let differs =
                |&position: &usize| D::slice(bytes, position, 1)[0] != D::slice(self.text, miss + position, 1)[0];
            (element..end).take(symbols.width.size_of(1)).find(differs)
        });
        self.prefilter.learn(position, bytes.len());
    }
}

vectorized!(
    /// Reports the occurrences among the candidates in `blocks`, from position `start` on: all of them, if `exact`.
    fn settle<D: Direction; const FOLD: bool = true>(
        search: &mut Search, blocks: &[Block], start: usize, exact: bool, findings: &mut Findings
    ) -> End = settle_on
);

#[inline(always)]
fn settle_on<S: Simd, D: Direction, const FOLD: bool>(
    simd: S,
    search: &mut Search,
    blocks: &[Block],
    mut start: usize,
    exact: bool,
    findings: &mut Findings,
) -> End {
    let (needle, text, exclusive) = (search.needle, search.text, is_exclusive(search.needle, search.overlap));
    let gap = if exclusive { needle.bytes.len() } else { 1 };
    for &candidates in blocks {
        let mut block = candidates.from::<D>(start);
        if !exact {
            let misses;
            (block.mask, misses) = prefixes::<S, D, FOLD>(simd, needle, text, block, gap);
            if misses != 0 {
                findings.misses += misses.count_ones() as usize;
                findings.last_miss = block.start + D::first(misses);
            }
        }
        if needle.is_short() {
            if report::<D>(needle, block, exclusive, &mut start, search.hits).is_break() {
                return End::Stopped;
            }
        } else if block.mask != 0 {
            match search.follow_each::<D>(block, findings) {
                End::Before(next) => start = next,
                end => return end,
            }
        }
        start = start.max(candidates.last::<D>() + 1);
    }
    End::Before(start)
}
