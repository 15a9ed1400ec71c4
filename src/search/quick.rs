//! The quick way to one occurrence: probe, and compare each candidate.
//!
//! That is all that most such searches need, and it has nothing to set up. It hands over to the [full](super::full)
//! search once false candidates have cost too much, or once it has gone far enough for that to pay.
//!
//! Each step is a function of its own that ends in a tail call, so that none has registers to save. Where the compiler
//! keeps the calls, [`PATIENCE`] bounds their depth.

use super::subject::{Subject, Unprepared};
use crate::cost::{MISPREDICTION, TOLERANCE};
use crate::found::Found;
use crate::kernel::{
    BLOCK, Batch, Block, Direction, FIRST_PROBES, Isa, PREFIX, Probing, STEP, Scan, Simd, differences, gather,
    vectorized,
};
use crate::needle::{Kind, Needle};

/// How many false candidates the quick search puts up with.
const PATIENCE: usize = TOLERANCE / MISPREDICTION;

/// The first occurrence in direction `D`. `text` is a whole number of elements.
#[inline(always)]
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    match (needle.symbols.isa, needle.kind) {
        (isa, Kind::Bytes) => seek::<_, D, false, FIRST_PROBES>(isa, text, needle, 0, PATIENCE),
        (isa, Kind::Pair) => seek::<_, D, false, 2>(isa, text, needle, 0, PATIENCE),
        (isa, Kind::Any) => seek::<_, D, true, FIRST_PROBES>(isa, text, needle, 0, PATIENCE),
    }
}

/// The address of the first occurrence in direction `D` of a needle that has not been prepared, or null.
#[inline(always)]
pub(crate) fn find_once<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
    #[cold]
    #[inline(never)]
    fn first_use<D: Direction, const FOLD: bool>(text: &[u8], needle: Unprepared<FOLD>) -> *const u8 {
        seek::<_, D, FOLD, FIRST_PROBES>(Isa::current(), text, needle, 0, PATIENCE)
    }
    match (Unprepared::<FOLD>::new(needle), Isa::selected()) {
        (None, _) => text.as_ptr().wrapping_add(D::offset(text.len(), 0, 0)),
        (Some(needle), Some(isa)) => seek::<_, D, FOLD, FIRST_PROBES>(isa, text, needle, 0, PATIENCE),
        (Some(needle), None) => first_use::<D, FOLD>(text, needle),
    }
}

/// The first occurrence from position `start` on, by `N` probes. Fewer than [`FIRST_PROBES`] must cover the needle.
/// Unless it takes `ANY` symbols they are exact bytes, which saves a few steps between one call and the next.
#[inline(always)]
fn seek<T: Subject, D: Direction, const ANY: bool, const N: usize>(
    isa: Isa,
    text: &[u8],
    needle: T,
    start: usize,
    patience: usize,
) -> T::Result {
    if text.len() < needle.bytes().len() + STEP {
        scan::<T, D, ANY, N, false>(isa, text, needle, start, patience)
    } else {
        scan::<T, D, ANY, N, true>(isa, text, needle, start, patience)
    }
}

vectorized!(
    fn scan<T: Subject, D: Direction; const ANY: bool = true, const N: usize = 4, const LONG: bool = true>(
        text: &[u8], needle: T, start: usize, patience: usize
    ) -> T::Result = scan_on
);

/// [`seek`] in a text that has more than a step of alignments if it is `LONG`, and otherwise at most that.
#[inline(always)]
fn scan_on<S: Simd + Into<Isa>, T: Subject, D: Direction, const ANY: bool, const N: usize, const LONG: bool>(
    simd: S,
    text: &[u8],
    needle: T,
    start: usize,
    mut patience: usize,
) -> T::Result {
    let (spelling, probes) = (needle.spelling::<D, ANY>(), needle.probes::<D>());
    let block = if !S::FASTEST {
        let block = first_block::<T, D>(simd.into(), text, needle, start);
        if block.mask == 0 && block.start + spelling.bytes.len() <= text.len() {
            return needle.finish::<D, ANY>(text, block.start);
        }
        block
    } else if LONG {
        let Some(scan) = Scan::<S, D, ANY, N>::new(simd, spelling, &probes, text) else { return T::ABSENT };
        let block = match T::HAS_RARE_PROBES {
            true => scan.seek::<2>(start, needle.horizon(), &mut patience),
            false => scan.seek::<N>(start, needle.horizon(), &mut patience),
        };
        if block.mask == 0 && block.start < scan.alignments() {
            return needle.finish::<D, ANY>(text, block.start);
        }
        block
    } else {
        let Some(scan) = Scan::<S, D, ANY, 0>::new(simd, spelling, &probes, text) else { return T::ABSENT };
        let Some([first, second]) = scan.short::<N>(&probes) else { return T::ABSENT };
        first.from::<D>(start).or(second.from::<D>(start))
    };
    if block.mask == 0 {
        return T::ABSENT;
    } else if N <= 2 || spelling.bytes.len() <= N && T::HAS_EXACT_PROBES {
        return needle.found::<ANY>(text, D::offset(text.len(), block.first::<D>(), spelling.bytes.len()));
    }
    confirm::<T, D, ANY>(simd.into(), text, needle, block.first::<D>(), patience)
}

/// The first candidates from position `start` on, or an empty block where the scan gave up. It uses the full search's
/// loops, which spares a lesser back end those of the quick one.
#[inline(never)]
fn first_block<T: Subject, D: Direction>(isa: Isa, text: &[u8], needle: T, start: usize) -> Block {
    let probing = Probing { needle: needle.spelling::<D, true>(), probes: &needle.probes::<D>(), text };
    let (alignments, mut batch) = ((text.len() + 1).saturating_sub(needle.bytes().len()), Batch::new(1, false));
    let end = gather::<D, true>(isa, &probing, start, alignments.min(needle.horizon()), &mut batch);
    batch.blocks().first().copied().unwrap_or(Block { start: probing.needle.width.round_up(end), mask: 0 })
}

vectorized!(
    /// The first occurrence from the candidate at position `start` on.
    fn confirm<T: Subject, D: Direction; const ANY: bool = true>(
        text: &[u8], needle: T, start: usize, patience: usize
    ) -> T::Result = confirm_on
);

#[inline(always)]
fn confirm_on<S: Simd + Into<Isa>, T: Subject, D: Direction, const ANY: bool>(
    simd: S,
    text: &[u8],
    needle: T,
    start: usize,
    patience: usize,
) -> T::Result {
    let (bytes, symbols) = (needle.bytes(), needle.symbols::<ANY>(simd.into()));
    let prefix = D::slice(bytes, 0, bytes.len().min(PREFIX));
    let differs = differences::<S, ANY>(simd, prefix, D::slice(text, start, prefix.len()), symbols) != 0;
    if !differs && bytes.len() <= PREFIX {
        return needle.found::<ANY>(text, D::offset(text.len(), start, bytes.len()));
    } else if !differs || patience == 0 {
        return needle.finish::<D, ANY>(text, start);
    }
    retry::<T, D, ANY>(simd.into(), text, needle, start + symbols.width.size_of(1), patience - 1)
}

vectorized!(
    /// The first occurrence from position `start` on, just after a false candidate. Those come in floods, so this
    /// sieves a block of alignments before it goes back to the probes.
    fn retry<T: Subject, D: Direction; const ANY: bool = true>(
        text: &[u8], needle: T, start: usize, patience: usize
    ) -> T::Result = retry_on
);

#[inline(always)]
fn retry_on<S: Simd + Into<Isa>, T: Subject, D: Direction, const ANY: bool>(
    simd: S,
    text: &[u8],
    needle: T,
    mut start: usize,
    patience: usize,
) -> T::Result {
    let (spelling, probes) = (needle.spelling::<D, ANY>(), needle.probes::<D>());
    let Some(scan) = Scan::<S, D, ANY, 0>::new(simd, spelling, &probes, text) else { return T::ABSENT };
    if S::FASTEST && start + BLOCK < scan.alignments() {
        let (mask, _) = scan.sieve(Block { start, mask: D::boundaries(spelling.width.boundaries(), 0) }, 0);
        if mask != 0 {
            return confirm::<T, D, ANY>(simd.into(), text, needle, start + D::first(mask), patience);
        }
        start += BLOCK;
    } else if start >= scan.alignments() {
        return T::ABSENT;
    }
    seek::<T, D, ANY, FIRST_PROBES>(simd.into(), text, needle, start, patience)
}
