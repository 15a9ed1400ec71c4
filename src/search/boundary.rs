//! The search of a stream, which keeps no text.
//!
//! Text that has matched equals a prefix of the needle, so all that crosses the boundary between two chunks is how
//! much. A chunk is taken in three steps: carry on the matches that began before it, search its body as a buffer, and
//! find the matches that its end cuts off.

use super::full::Search;
use super::prefilter::Prefilter;
use super::skim::{glance, skim};
use super::verify::{Halt, Match, follow, report};
use crate::kernel::{Block, Direction, Dispatch, Forward, HALF, Isa, Overhangs, PREFIX, STEP, Simd, vectorized};
use crate::needle::{Needle, Shift};
use crate::shared::cost::{REVISIT, SETUP};
use crate::shared::hits::Hits;

/// How often a skim may stop at candidates. A stream skims only where they have been sparse, so it can be patient.
const STOPS: usize = 2 * SETUP / REVISIT;

/// The state of a stream between two chunks. Every call must be given the needle that it was made for.
#[derive(Clone, Copy)]
pub(crate) struct Boundary {
    /// The bytes in the longest overhang.
    pending: usize,
    /// All the [overhangs](Overhangs), if the longest is shorter than [`PREFIX`]. They follow from `pending`.
    overhangs: u64,
    prefilter: Prefilter,
}

impl Boundary {
    /// Whether [`find`](super::find) reaches an occurrence that is near sooner than [`Self::feed`] does.
    pub const FIND_IS_QUICKER: bool = true;

    pub fn new(needle: &Needle) -> Self {
        Self { pending: 0, overhangs: 0, prefilter: Prefilter::new(*needle.probes::<Forward>()) }
    }

    /// How many bytes of the needle end the text so far.
    #[inline(always)]
    pub fn pending(&self) -> usize {
        self.pending
    }

    /// `pending` is a whole number of elements, and less than the needle's length.
    #[inline(always)]
    pub fn set_pending(&mut self, needle: &Needle, pending: usize) {
        self.overhangs = if (1..PREFIX).contains(&pending) { needle.overhangs_of(&needle.bytes[..pending]) } else { 0 };
        self.pending = pending;
    }

    /// The instruction set for [`Self::pass`], if `chunk` is short enough to try that. It uses only 32 lanes, and AVX2
    /// gets their mask sooner. With AVX-512's masked loads, the three steps are quicker for all but a few bytes.
    #[inline(always)]
    pub fn isa_to_pass(chunk: &[u8]) -> Option<Isa> {
        if chunk.len() <= Overhangs::FEW {
            Isa::selected().map(Isa::without_avx512)
        } else if chunk.len() <= HALF {
            Isa::selected().filter(|&isa| isa == isa.without_avx512())
        } else {
            None
        }
    }

    /// The quick way through a few exact bytes: consumes `chunk` if no occurrence ends in it, and returns whether it did.
    #[inline(always)]
    pub fn pass<S: Simd>(&mut self, simd: S, needle: &Needle, chunk: &[u8]) -> bool {
        if !needle.plain || self.pending + chunk.len() > HALF {
            return false;
        }
        let overhangs = needle.overhangs.extend::<S, false>(simd, self.overhangs, chunk);
        let passes = overhangs & needle.overhangs.whole() == 0;
        if passes {
            self.set_overhangs(overhangs);
        }
        passes
    }

    /// Reports the occurrences that end in `chunk`, a whole number of elements, until `hits` says stop.
    #[inline(always)]
    pub fn feed(&mut self, needle: &Needle, chunk: &[u8], overlap: bool, hits: &mut Hits) {
        match needle.symbols.fold {
            true => feed::<true>(needle.symbols.isa, self, needle, chunk, overlap, hits),
            false => feed::<false>(needle.symbols.isa, self, needle, chunk, overlap, hits),
        }
    }

    #[inline(always)]
    fn set_overhangs(&mut self, overhangs: u64) {
        (self.overhangs, self.pending) = (overhangs, PREFIX - Forward::first(overhangs));
    }

    /// Takes the state that follows an occurrence.
    #[inline(never)]
    fn after_occurrence(&mut self, needle: &Needle, overlap: bool) {
        let len = needle.bytes.len();
        match needle.repeats.as_ref().filter(|_| overlap).map(|repeats| repeats.shift(needle.symbols, len)) {
            None => self.set_overhangs(if overlap { needle.borders } else { 0 }),
            Some(Shift::Period(period)) => self.set_pending(needle, len - period),
            Some(Shift::AtLeast(shift)) => self.replay(needle, &needle.bytes[shift..]),
        }
    }

    /// Takes the state of a stream that has been fed only `held`: a part of the needle, which stands in for text that
    /// is gone.
    #[inline(never)]
    fn replay(&mut self, needle: &Needle, held: &[u8]) {
        self.set_overhangs(0);
        self.feed(needle, held, true, &mut Hits::first());
    }
}

vectorized!(
    fn feed<S, const FOLD: bool = true>(
        simd: S,
        boundary: &mut Boundary,
        needle: &Needle,
        chunk: &[u8],
        overlap: bool,
        hits: &mut Hits,
    ) {
        match take::<S, FOLD>(simd, boundary, needle, chunk, overlap, hits) {
            Ok(()) => {}
            Err(Halt::Overhang(pending)) => boundary.set_pending(needle, pending),
            Err(Halt::Stopped) => boundary.after_occurrence(needle, overlap),
        }
    }
);

/// The three steps.
#[inline(always)]
fn take<S: Simd + Dispatch, const FOLD: bool>(
    simd: S,
    boundary: &mut Boundary,
    needle: &Needle,
    chunk: &[u8],
    overlap: bool,
    hits: &mut Hits,
) -> Result<(), Halt> {
    let Some(&first) = chunk.first() else { return Ok(()) };
    let (mut start, mut carried) = (0, 0);
    // Whether anything is pending is hard to predict, but that it comes to nothing is not.
    if boundary.pending >= PREFIX || needle.overhangs.advance::<S, FOLD>(simd, boundary.overhangs, first) != 0 {
        start = cross::<FOLD>(simd, boundary, needle, chunk, overlap, hits)?;
        carried = boundary.overhangs;
    }

    let (tail, prefilter) = (chunk.len().saturating_sub(PREFIX), &mut boundary.prefilter);
    if !FOLD && start + STEP < tail && prefilter.is_calm() && needle.plain && needle.is_short() {
        let next =
            skim::<S, STOPS>(simd, needle, &prefilter.probes, chunk, start..tail.min(start + SETUP), overlap, hits)?;
        prefilter.record(next - start, 0);
        start = next;
    }
    if start < tail {
        start = search_body::<FOLD>(prefilter, needle, chunk, start, overlap, hits)?;
    }

    let from = |start: usize| Forward::at_or_after(u64::MAX, start + PREFIX - chunk.len());
    let mut starts = needle.overhangs.of::<S, FOLD>(simd, needle.spelling::<Forward>(), &chunk[tail..]) & from(start);
    let whole = starts & needle.overhangs.whole();
    if whole != 0 && needle.is_short() {
        let block = Block { start: tail, mask: whole >> (PREFIX - chunk[tail..].len()) };
        starts = (starts ^ whole) & from(report::<Forward>(needle, &[block], overlap, hits)?.max(start));
    }
    boundary.set_overhangs(carried | starts);
    Ok(())
}

/// Reports the occurrences from position `start` until about the last [`PREFIX`] bytes of `chunk`, which lie after it.
/// Returns the position before which no further one starts.
#[inline(never)]
fn search_body<const FOLD: bool>(
    prefilter: &mut Prefilter,
    needle: &Needle,
    chunk: &[u8],
    start: usize,
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let end = chunk.len() - PREFIX;
    if needle.is_short() && end <= start + STEP {
        glance::<FOLD>(needle, &chunk[..end + needle.bytes.len() - 1], start, overlap, hits)
    } else {
        Search::new(needle, chunk, overlap, prefilter, hits).run::<Forward, FOLD, true>(start, end)
    }
}

vectorized!(
    /// Carries on the matches that began before `chunk`. What is left of them at its end is in the boundary's
    /// overhangs, and the result tells from where other matches may start.
    fn cross<S, const FOLD: bool = true>(
        simd: S,
        boundary: &mut Boundary,
        needle: &Needle,
        chunk: &[u8],
        overlap: bool,
        hits: &mut Hits,
    ) -> Result<usize, Halt> {
        let (mut start, mut cursor, whole_prefix) = (0, 0, needle.overhangs.whole());
        loop {
            while let (PREFIX.., Some(repeats)) = (boundary.pending, &needle.repeats) {
                let mut at = Match { cursor, matched: boundary.pending };
                let kept = follow::<Forward>(needle, repeats, chunk, &mut at, overlap, hits)?;
                if let Some(next) = at.cursor.checked_sub(kept) {
                    boundary.overhangs = 0;
                    return Ok(next);
                }
                boundary.replay(needle, &needle.bytes[at.matched - kept..at.matched]);
                (start, cursor) = (at.cursor, at.cursor);
            }

            let mut overhangs = boundary.overhangs;
            loop {
                let Some(&byte) = chunk.get(cursor).filter(|_| overhangs != 0) else {
                    boundary.overhangs = overhangs;
                    return Ok(start);
                };
                (overhangs, cursor) = (needle.overhangs.advance::<S, FOLD>(simd, overhangs, byte), cursor + 1);
                if overhangs & whole_prefix != 0 {
                    if !needle.is_short() {
                        break;
                    } else if hits.report(needle.symbols.width.elements(cursor)).is_break() {
                        return Err(Halt::Stopped);
                    }
                    (overhangs, start) = if overlap { (overhangs & !whole_prefix, start) } else { (0, cursor) };
                }
            }
            boundary.pending = PREFIX;
        }
    }
);
