//! The full search, which buffers, one-shot calls and streams share: skip, probe, verify, and learn from the misses.

use super::prefilter::{Prefilter, skip};
use super::verify::{Halt, Match, Misses, follow, gap, prefixes, report};
use crate::kernel::{
    BLOCK, Batch, Block, Direction, FIRST_PROBES, Forward, MAX_PROBES, PREFIX, Probing, STEP, Spelling, Symbols,
    gather, tally,
};
use crate::needle::{Needle, Repeats};
use crate::shared::cost::{COMPARISON, MISPREDICTION, REVISIT, TOLERANCE};
use crate::shared::hits::Hits;

/// With a block of candidates in every so many bytes, a sweep costs more than the visits that it spares.
const DENSE: usize = 2 * STEP;

/// Reports the occurrences from position `start` on.
#[inline(always)]
pub(super) fn search_buffer<D: Direction, const FOLD: bool, const MANY: bool>(
    needle: &Needle,
    text: &[u8],
    start: usize,
    overlap: bool,
    own_repeats: OwnRepeats,
    hits: &mut Hits,
) {
    let end = (text.len() + 1).saturating_sub(needle.bytes.len());
    let prefilter = &mut Prefilter::new(*needle.probes::<D>());
    let _ =
        Search { own_repeats, ..Search::new(needle, text, overlap, prefilter, hits) }.run::<D, FOLD, MANY>(start, end);
}

/// Room for the repeats of a needle whose own are for the other direction. They are found when first needed.
pub(super) type OwnRepeats<'a> = Option<&'a mut Option<Repeats>>;

pub(super) struct Search<'a, 'h> {
    needle: &'a Needle<'a>,
    text: &'a [u8],
    overlap: bool,
    prefilter: &'a mut Prefilter,
    hits: &'a mut Hits<'h>,
    /// How far the last round probed without the gram filter.
    unfiltered: usize,
    /// About how many candidates have been false.
    missed: usize,
    own_repeats: OwnRepeats<'a>,
}

impl<'a, 'h> Search<'a, 'h> {
    /// `text` is a whole number of elements.
    #[inline(always)]
    pub fn new(
        needle: &'a Needle<'a>,
        text: &'a [u8],
        overlap: bool,
        prefilter: &'a mut Prefilter,
        hits: &'a mut Hits<'h>,
    ) -> Self {
        Self { needle, text, overlap, prefilter, hits, unfiltered: 0, missed: 0, own_repeats: None }
    }

    /// Reports the occurrences that start from position `start` until about `end`. The needle's prefix must fit at each
    /// of those positions. Returns the position before which no further occurrence starts. Unless `MANY`
    /// are wanted, a program need not link what counts them.
    #[inline(always)]
    pub fn run<D: Direction, const FOLD: bool, const MANY: bool>(
        &mut self,
        mut start: usize,
        end: usize,
    ) -> Result<usize, Halt> {
        while start < end {
            let mut reach = self.prefilter.patience();
            if let Some(grams) = self.needle.grams.as_ref().filter(|grams| grams.beats(self.prefilter.probes.len())) {
                let from = start;
                // Backward searches are rarer, and share the general form of this and of `settle`.
                let skip = if FOLD || D::BACKWARD { skip::<D, true> } else { skip::<D, false> };
                start = skip(grams, self.needle.bytes.len(), self.text, start, end);
                start = self.needle.symbols.width.round_up(start);
                if start >= end {
                    break;
                }
                // Where the filter skips little it only adds cost, so consult it ever more rarely.
                let doubled = if start < from + 2 * MISPREDICTION { 2 * self.unfiltered } else { 0 };
                self.unfiltered = doubled.clamp(STEP, 2 * TOLERANCE);
                reach = reach.min(self.unfiltered);
            }
            let end = end.min(start + reach);
            let counted = if MANY && self.only_counts::<D>() { self.count::<FOLD>(start, end) } else { start };
            start = if counted > start { counted } else { self.probe::<D, FOLD>(start, end)? };
        }
        Ok(start)
    }

    /// If the probes cover the needle, occurrences that are only counted need no second look. Returns how far it got.
    #[inline(never)]
    fn count<const FOLD: bool>(&mut self, start: usize, end: usize) -> usize {
        let (needle, probes) = (self.needle, &self.prefilter.probes);
        if probes.len() != needle.bytes.len() || start + BLOCK >= end {
            return start;
        }
        let probing = Probing { needle: needle.spelling::<Forward>(), probes, text: self.text };
        let (count, next) = tally::<FOLD>(needle.symbols.isa, &probing, start, end, gap(needle, self.overlap));
        self.hits.add(count);
        self.prefilter.record(next - start, 0);
        next
    }

    /// One round of [`Self::run`], which takes at most a batch of candidates.
    #[inline(never)]
    fn probe<D: Direction, const FOLD: bool>(&mut self, start: usize, end: usize) -> Result<usize, Halt> {
        let (needle, text, Symbols { isa, width, .. }) = (self.needle, self.text, self.needle.symbols);
        let (len, learnt) = (needle.bytes.len(), &self.prefilter.probes);
        // Near the end of a chunk, a probe that was learnt beyond the prefix hangs over.
        let probes = if start + learnt.reach() <= text.len() { learnt } else { needle.probes::<D>() };
        let bytes = D::slice(needle.bytes, 0, probes.reach().max(needle.prefix_len()));
        let probing = Probing { needle: Spelling { bytes, ..needle.spelling::<D>() }, probes, text };
        let alignments = text.len() + 1 - bytes.len();
        let (end, covered) = (end.min(alignments), probes.len() == len);

        // One long match may settle a whole flood, so batches grow only as candidates prove false.
        let mut batch = Batch::new(self.hits.room().min(STEP).saturating_add(self.missed), self.prefilter.dense);
        let reached = gather::<D, FOLD>(isa, &probing, start, end, &mut batch).min(alignments);
        self.prefilter.dense = batch.blocks().len() * DENSE > reached - start;
        self.prefilter.sparse = batch.visits * 2 * DENSE <= reached - start;
        if batch.visits == 0 {
            self.prefilter.record(reached - start, 0);
            return Ok(width.round_up(reached));
        }
        // The first probes of a needle that has no more bytes cover it, whether or not they are in use. They have
        // no misses, so no other is learnt.
        let settle = if D::BACKWARD { Self::settle::<D, true> } else { Self::settle::<D, FOLD> };
        let next = settle(self, &mut batch, covered || len <= FIRST_PROBES, reached - start)?;
        Ok(width.round_up(next.max(reached)))
    }

    /// Whether a [`tally`] would do, if the probes covered the needle.
    #[inline(always)]
    fn only_counts<D: Direction>(&self) -> bool {
        !D::BACKWARD && self.needle.bytes.len() <= MAX_PROBES && self.hits.only_counts()
    }

    /// Reports the occurrences in `batch`: all its candidates, if they are `exact`. Then weighs what they cost against
    /// the bytes that were `probed` for them.
    #[inline(never)]
    fn settle<D: Direction, const FOLD: bool>(
        &mut self,
        batch: &mut Batch,
        exact: bool,
        probed: usize,
    ) -> Result<usize, Halt> {
        let (needle, room, visits, blocks) = (self.needle, self.hits.room(), batch.visits, batch.blocks());
        let mut misses = Misses { count: 0, example: 0 };
        let next = if needle.is_short() {
            if !exact && !blocks.is_empty() {
                misses = prefixes::<D, FOLD>(needle.symbols.isa, needle, self.text, blocks, self.overlap);
            }
            report::<D>(needle, blocks, self.overlap, self.hits)?
        } else {
            self.follow_each::<D, FOLD>(blocks, &mut misses)?
        };

        let fruitful = visits.min(room - self.hits.room());
        self.missed += misses.count.max(visits - fruitful);
        let mut waste = (visits - fruitful) * REVISIT + misses.count * MISPREDICTION;
        // Even occurrences cost less once the probes cover the needle, but it takes all that are missing.
        if let (missing @ 1.., ..=MAX_PROBES) =
            (needle.bytes.len().saturating_sub(self.prefilter.probes.len()), needle.bytes.len())
        {
            let spared = usize::from(self.only_counts::<D>()) * REVISIT + usize::from(!exact) * COMPARISON;
            waste += fruitful * spared / missing;
        }
        if self.prefilter.record(probed, waste) {
            return Ok(next.max(self.learn::<D>((misses.count > 0).then_some(misses.example))));
        }
        Ok(next)
    }

    /// Follows the candidates in `blocks` at which a long needle's prefix occurs. Each settles many after it.
    #[inline(always)]
    fn follow_each<D: Direction, const FOLD: bool>(
        &mut self,
        blocks: &[Block],
        misses: &mut Misses,
    ) -> Result<usize, Halt> {
        let (needle, text, mut next) = (self.needle, self.text, 0);
        for block in blocks {
            let mut left = [block.from::<D>(next)];
            while left[0].mask != 0 {
                let failed = prefixes::<D, FOLD>(needle.symbols.isa, needle, text, &mut left, true);
                if failed.count > 0 {
                    *misses = Misses { count: misses.count + failed.count, ..failed };
                }
                if left[0].mask == 0 {
                    break;
                }
                let repeats = repeats::<D>(needle, &mut self.own_repeats);
                let mut at = Match { cursor: left[0].first::<D>() + PREFIX, matched: PREFIX };
                let kept = follow::<D>(needle, repeats, text, &mut at, self.overlap, self.hits)?;
                next = at.cursor - kept;
                if at.matched < needle.bytes.len() {
                    *misses = Misses { count: misses.count + 1, example: at.cursor - at.matched };
                }
                left = [block.from::<D>(next)];
            }
        }
        Ok(next)
    }

    /// Adds a probe: where a periodic prefix ends, or else where a `miss` failed. Returns a position before which no
    /// occurrence after the miss starts.
    #[inline(never)]
    fn learn<D: Direction>(&mut self, miss: Option<usize>) -> usize {
        let (bytes, symbols) = (self.needle.bytes, self.needle.symbols);
        let position = miss.and_then(|miss| {
            let (element, end) =
                (symbols.common::<D>(bytes, 0, self.text, miss), bytes.len().min(self.text.len() - miss));
            let differs =
                |&position: &usize| D::slice(bytes, position, 1)[0] != D::slice(self.text, miss + position, 1)[0];
            (element..end).take(symbols.width.size_of(1)).find(differs)
        });
        // Text that keeps the period passes every probe before that byte, and few that lie on it.
        let long = miss.is_some() && !self.needle.is_short();
        let sample = if long { repeats::<D>(self.needle, &mut self.own_repeats).sample::<D>(bytes) } else { None };
        self.prefilter.learn([sample, position], bytes.len());

        // What spoils one alignment may well recur. If the needle lacks that byte, none that lies over it can match.
        let (Some(miss), Some(position)) = (miss, position) else { return 0 };
        let (set, mut at, mut next) = (self.needle.byte_set(), miss + position, 0);
        while at < self.text.len() && set.lacks(D::slice(self.text, at, 1)[0]) {
            (next, at) = (at + 1, at + bytes.len());
        }
        next
    }
}

/// A long needle's repeats in direction `D`.
#[inline(always)]
fn repeats<'a, D: Direction>(needle: &'a Needle, own: &'a mut OwnRepeats) -> &'a Repeats {
    match own.as_deref_mut().filter(|_| D::BACKWARD) {
        Some(Some(repeats)) => repeats,
        Some(slot) => Repeats::place::<D>(slot, needle.symbols, needle.bytes),
        None => needle.repeats.as_ref().unwrap(),
    }
}
