//! Where in a chunk a needle may begin, even if the chunk's end cuts it off.

use super::candidates::{Candidates, Splat};
use super::direction::{Direction, Forward};
use super::grams::WINDOW;
use super::head::HEAD;
use super::kernel::{Load, Test, seek, sixteen};
use super::needle::Needle;
use super::probes::{FIRST_PROBES, Probes};
use super::routines::NextStartFn;
use super::simd::{Simd, may_equal};
use crate::alphabet::{Alphabet, Bytes};
use crate::cells::Cells;
use crate::matchers::{Kmp, fall_back};
use crate::periods::Alignment;

/// How many of the needle's first bytes are tested where even its head hangs over the end of the chunk.
const TIP: usize = 4;

/// In ordinary text a partial match nearly always fails within this many elements. For those a table gives the next
/// alignment, several times sooner than the maximal suffix would.
const TABLED: usize = 64;

/// The table of a needle whose first element never recurs.
static NO_BORDERS: [u8; TABLED] = {
    let mut table = [1; TABLED];
    table[0] = 0;
    table
};

/// What streams need to know of a needle.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// Invariant: they lie inside the head.
    probes: [u32; FIRST_PROBES],
    /// Invariant: the routines for a chunk of fewer than [`Self::long`] bytes, and for any other.
    next_start: [NextStartFn; 2],
    long: u8,
    certain: u8,
    unbordered: u8,
    /// The smallest, in elements.
    pub period: usize,
    /// A [`Kmp`]'s table for the first elements, unless it is [`NO_BORDERS`].
    borders: Option<[u8; TABLED]>,
}

impl Edge {
    #[inline(always)]
    pub fn unprepared() -> Self {
        let (probes, next_start) = ([0; FIRST_PROBES], [(|_, _, start| start) as NextStartFn; 2]);
        Self { probes, next_start, long: 0, certain: 0, unbordered: 0, period: 0, borders: None }
    }

    /// A start this few bytes from the end of the chunk is certain.
    #[inline(always)]
    pub fn certain(&self) -> usize {
        self.certain.into()
    }

    /// No prefix of up to this many elements has a border.
    #[inline(always)]
    pub fn unbordered(&self) -> usize {
        self.unbordered.into()
    }

    /// `probes` lie inside the needle's head.
    #[inline(always)]
    pub fn prepare(needle: &mut Needle, probes: [u8; FIRST_PROBES]) {
        let (bytes, len, symbols) = (needle.bytes(), needle.len(), needle.symbols::<Forward>());
        let mut unbordered = 1;
        while unbordered < len.min(HEAD) && !may_equal(bytes[needle.size_of(unbordered)], bytes[0]) {
            unbordered += 1;
        }
        let (routines, edge) = (needle.routines(), &mut needle.edge);
        edge.probes = probes.map(u32::from);
        edge.next_start = routines.next_start;
        edge.long = (routines.span + bytes.len().min(HEAD)) as u8;
        edge.certain = if symbols.is_bytewise() { TIP.min(bytes.len() - 1) as u8 } else { 0 };
        (edge.unbordered, edge.period) = (unbordered as u8, len);
        if unbordered < len {
            needle.edge.period -= needle.find_borders();
        }
    }
}

impl Needle<'_> {
    /// Fills the table of borders, and returns the whole needle's longest.
    #[inline(never)]
    fn find_borders(&mut self) -> usize {
        let (bytes, len, symbols) = (self.bytes(), self.len(), self.symbols::<Forward>());
        let plain = len == bytes.len() && !self.folds();
        let (tabled, table) = (len.min(TABLED), Cells::<_, 1>(&mut self.edge.borders.insert([0; TABLED])[..]));
        let kmp = if plain { Kmp::new(&Bytes, bytes, tabled, table) } else { Kmp::new(&symbols, bytes, tabled, table) };
        if len <= TABLED {
            return kmp.border;
        }
        let mut border = Alignment::new(0);
        self.overhang(bytes, self.edge.unbordered(), &mut border);
        border.matched()
    }

    /// [`Alignment::step`].
    #[inline(never)]
    pub(super) fn step(&self, alignment: &mut Alignment, chunk: &[u8], cursor: usize) -> usize {
        let (bytes, symbols, table) = (
            self.bytes(),
            self.symbols::<Forward>(),
            Cells::<_, 1>(&self.edge.borders.as_ref().unwrap_or(&NO_BORDERS)[..]),
        );
        alignment.step_with(&symbols, bytes, chunk, cursor, |matched, word: &[u8], at| {
            (matched < TABLED).then(|| fall_back(table, matched, |index| symbols.equal(bytes, index, word, at)))
        })
    }

    /// The first element boundary in `chunk`, from byte `start` on, that a few bytes of the needle's head do not rule
    /// out. The chunk's length if there is none.
    #[inline(always)]
    pub(super) fn next_start(&self, chunk: &[u8], start: usize) -> usize {
        // SAFETY: it is safe code, or the routine that this processor runs for a chunk of this length.
        unsafe { self.edge.next_start[usize::from(chunk.len() >= self.edge.long.into())](self, chunk, start) }
    }

    /// As [`Self::next_start`], but by a stream's own `probes` wherever the whole needle fits.
    #[inline(always)]
    pub(super) fn next_probed_start(&self, chunk: &[u8], start: usize, probes: &Probes) -> usize {
        if start + self.bytes().len() + 2 * self.routines().span > chunk.len() {
            return self.next_start(chunk, start);
        }
        // SAFETY: it is a routine that this processor runs, the probes are the needle's, and there is room enough.
        unsafe { self.routines().next_probed_start(probes.len())(self, chunk, start, probes) }
    }

    /// Moves `alignment` to the longest prefix of the needle that ends `chunk` and starts at element `start` or later,
    /// where the whole needle no longer fits.
    pub(super) fn overhang(&self, chunk: &[u8], mut start: usize, alignment: &mut Alignment) {
        *alignment = Alignment::new(0);
        let mut troubled = false;
        while start < self.elements(chunk.len()) {
            if alignment.matched() == 0 {
                let from = self.skip_starts(chunk, self.size_of(start), troubled);
                let candidate = self.next_start(chunk, from);
                if chunk.len() - candidate <= self.edge.certain() {
                    *alignment = Alignment::new(self.elements(chunk.len() - candidate));
                    return;
                }
                (start, troubled) = (self.elements(candidate), true);
                if self.head::<Forward>().mismatch::<Forward>(chunk, candidate).is_some() {
                    start += 1;
                    continue;
                }
            }
            start = self.step(alignment, chunk, start);
        }
    }

    /// Moves `start` past what the gram filter rules out, if that is quicker than probing: over a long way, or once
    /// the probes have had trouble.
    #[inline(always)]
    pub(super) fn skip_starts(&self, chunk: &[u8], start: usize, troubled: bool) -> usize {
        match self.grams() {
            Some(grams) if troubled || chunk.len() - start > WINDOW && grams.always_wins() => {
                grams.skip::<Forward>(chunk, usize::MAX, start, self.folds())
            }
            _ => start,
        }
    }
}

/// [`Needle::next_probed_start`], by the first `N` probes.
///
/// # Safety
/// The probes lie inside the needle, which fits in `chunk` at more than a block of places from `start` on.
#[inline(always)]
pub(super) unsafe fn next_probed_start<S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    needle: &Needle,
    chunk: &[u8],
    start: usize,
    probes: &Probes,
) -> usize {
    // SAFETY: the caller vouches for it.
    let (block, alignments) = unsafe {
        let candidates = Candidates::<S, FOLD, N>::new(simd, needle.bytes(), probes.offsets(), chunk);
        (seek::<S, Forward, true>(simd, &candidates, needle.boundaries(), start, candidates.len()), candidates.len())
    };
    if block.mask != 0 { block.first::<Forward>() } else { needle.next_start(chunk, alignments) }
}

/// [`Needle::next_start`].
///
/// # Safety
/// `LONG` says whether the needle's head fits in `chunk` at more than a block of places.
#[inline(always)]
pub(super) unsafe fn next_start<S: Simd, const FOLD: bool, const LONG: bool>(
    simd: S,
    needle: &Needle,
    chunk: &[u8],
    mut start: usize,
) -> usize {
    let (bytes, boundaries) = (needle.bytes(), needle.boundaries());
    let Some(last) = chunk.last_chunk::<HEAD>() else {
        return next_start_in_few(needle, chunk, start);
    };

    let head = &bytes[..bytes.len().min(HEAD)];
    // SAFETY: the edge's probes lie inside the head, and the chunk has at least `HEAD` bytes.
    let candidates = unsafe { Candidates::<S, FOLD, FIRST_PROBES>::new(simd, head, &needle.edge.probes, chunk) };
    if start < candidates.len() {
        // SAFETY: `start` is one of the positions, and the caller vouches for `LONG`.
        let block = unsafe { seek::<S, Forward, LONG>(simd, &candidates, boundaries, start, candidates.len()) };
        if block.mask != 0 {
            return block.first::<Forward>();
        }
        start = candidates.len();
    }

    let mut misses = 0u32;
    // Any of these that is beyond the needle hangs over the end at every position that is left.
    for at in 0..TIP {
        let splat = Splat::<S, FOLD>::new(simd, needle.head::<Forward>().byte(at));
        // The shift brings in zeros: what hangs over the end cannot mismatch.
        misses |= u32::from(!sixteen(simd, &Holds(last, splat))) >> at;
    }
    // The chunk's end is a boundary that nothing rules out.
    let possible = u64::from(!misses) & boundaries;
    start + Forward::first(possible >> (start + HEAD - chunk.len()))
}

/// [`next_start`] in a chunk shorter than the head.
#[inline(never)]
fn next_start_in_few(needle: &Needle, chunk: &[u8], mut start: usize) -> usize {
    let head = needle.head::<Forward>();
    start = needle.size_of(needle.elements(start + needle.size_of(1) - 1));
    while let Some(byte) = chunk.get(start) {
        if may_equal(*byte, head.byte(0)) && head.mismatch::<Forward>(chunk, start).is_none() {
            break;
        }
        start += needle.size_of(1);
    }
    start
}

/// Holds where some bytes equal one of the needle's.
struct Holds<'a, S: Simd, const FOLD: bool>(&'a [u8; HEAD], Splat<S, FOLD>);

impl<S: Simd, const FOLD: bool> Test<S> for Holds<'_, S, FOLD> {
    const LIGHT: bool = false;

    #[inline(always)]
    fn len(&self) -> usize {
        HEAD
    }

    #[inline(always)]
    fn at(&self, simd: S, load: impl Load) -> S::Vector {
        // SAFETY: the array has `HEAD` bytes.
        self.1.matches(simd, unsafe { load.load(simd, self.0.as_ptr()) })
    }

    #[inline(always)]
    fn buffer(&self) -> *const u8 {
        self.0.as_ptr()
    }
}
