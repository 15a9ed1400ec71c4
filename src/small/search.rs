//! The default matcher of the small build, under the names of `search`: Crochemore's step alone, for buffers and streams.
//!
//! It needs no preparation, no table and a few words of stack, and its steps make at most 6n + 5 comparisons.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ptr;

use crate::kernel::{Direction, Forward, Isa, Slots, Symbols, Terminated, Width};
use crate::periods::Alignment;
use crate::shared::alphabet::Alphabet;
use crate::shared::found::Found;
use crate::shared::hits::Hits;
use crate::shared::steps::find_in_steps;

/// A needle that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct Needle<'a> {
    pub bytes: &'a [u8],
    pub symbols: Symbols,
    /// Whether the symbols are exact bytes.
    pub plain: bool,
}

impl<'a> Needle<'a> {
    pub fn new(bytes: &'a [u8], symbols: Symbols) -> Self {
        Self { bytes, symbols, plain: symbols.width == Width::One && !symbols.fold }
    }

    pub fn prepare(&mut self) {}
}

/// Elements, read in direction `D`.
struct Reading<D>(Symbols, PhantomData<D>);

impl<D: Direction> Reading<D> {
    #[inline(always)]
    fn element<'w>(&self, word: &'w [u8], index: usize) -> &'w [u8] {
        D::slice(word, self.0.width.size_of(index), self.width())
    }

    /// Where the needle's first byte next occurs. A whole step for each byte before it would take many times as long.
    #[inline(never)]
    fn skip(first: u8, text: &[u8], cursor: usize) -> usize {
        (cursor..text.len()).find(|&at| D::slice(text, at, 1)[0] == first).unwrap_or(text.len())
    }
}

impl<D: Direction> Alphabet for Reading<D> {
    #[inline(always)]
    fn width(&self) -> usize {
        self.0.width.size_of(1)
    }

    #[inline(always)]
    fn len(&self, word: &[u8]) -> usize {
        self.0.width.elements(word.len())
    }

    /// Any order will do, so the low byte, which alone may fold, decides last.
    #[inline(never)]
    fn order(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> Ordering {
        let (a, b, low) = (self.element(a, i), self.element(b, j), self.0.width.low_byte());
        let mut folds = self.0.fold;
        for (_, (a, b)) in a.iter().zip(b).enumerate().filter(|&(at, _)| at != low) {
            if a != b {
                return a.cmp(b);
            }
            folds &= *a == 0;
        }
        if folds { a[low].to_ascii_lowercase().cmp(&b[low].to_ascii_lowercase()) } else { a[low].cmp(&b[low]) }
    }
}

/// The state of a stream between two chunks.
#[derive(Clone, Copy)]
pub(crate) struct Boundary {
    alignment: Alignment,
    width: Width,
}

impl Boundary {
    /// [`find`] takes the same steps as [`Self::feed`].
    pub const FIND_IS_QUICKER: bool = false;

    pub fn new(needle: &Needle) -> Self {
        Self { alignment: Alignment::new(0), width: needle.symbols.width }
    }

    /// How many bytes of the needle end the text so far.
    pub fn pending(&self) -> usize {
        self.width.size_of(self.alignment.matched())
    }

    /// The next mismatch may cost time in proportion to `pending`.
    pub fn set_pending(&mut self, _: &Needle, pending: usize) {
        self.alignment = Alignment::new(self.width.elements(pending));
    }

    /// There is no quick way through a few bytes.
    pub fn isa_to_pass(_: &[u8]) -> Option<Isa> {
        None
    }

    pub fn pass<S>(&mut self, _: S, _: &Needle, _: &[u8]) -> bool {
        false
    }

    /// Reports the occurrences that end in `chunk`, until `hits` says stop.
    #[inline(always)]
    pub fn feed(&mut self, needle: &Needle, chunk: &[u8], overlap: bool, hits: &mut Hits) {
        self.scan::<Forward>(needle, chunk, overlap, hits);
    }

    /// Inlined, so that `hits` needs no room on the stack.
    #[inline(always)]
    fn scan<D: Direction>(&mut self, needle: &Needle, text: &[u8], overlap: bool, hits: &mut Hits) {
        let (alphabet, mut cursor) = (&Reading::<D>(needle.symbols, PhantomData), 0);
        while cursor < alphabet.len(text) && hits.room() > 0 {
            if self.pending() == 0 && needle.plain {
                cursor = Reading::<D>::skip(D::slice(needle.bytes, 0, 1)[0], text, cursor);
            }
            cursor = self.alignment.step(alphabet, needle.bytes, text, cursor);
            if self.pending() == needle.bytes.len() {
                let _ = hits.report(cursor);
                self.alignment.leave(alphabet, needle.bytes, overlap);
            }
        }
    }
}

/// Reports the occurrences in `text` from left to right.
pub(crate) fn find_all(needle: &Needle, text: &[u8], overlap: bool, hits: &mut Hits) {
    Boundary::new(needle).feed(needle, text, overlap, hits);
}

/// The number of occurrences. The offsets of the first of them go to `offsets`, as many as fit.
pub(crate) fn count(needle: &Needle, text: &[u8], overlap: bool, offsets: Slots<usize>) -> usize {
    let mut hits = Hits::all(offsets, needle.symbols.width.elements(needle.bytes.len()));
    find_all(needle, text, overlap, &mut hits);
    hits.count()
}

/// The first occurrence in direction `D`.
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    let (width, mut hits) = (needle.symbols.width, Hits::first());
    Boundary::new(needle).scan::<D>(needle, text, false, &mut hits);
    hits.found::<D>(width.elements(text.len()), width.elements(needle.bytes.len()))
}

/// The address of the first occurrence in direction `D`, or null.
pub(crate) fn find_once<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
    let symbols = Symbols::bytes(Isa::PORTABLE, FOLD);
    let found = if needle.is_empty() {
        Found::at(D::offset(text.len(), 0, 0))
    } else {
        find::<D>(&Needle::new(needle, symbols), text)
    };
    found.get().map_or(ptr::null(), |offset| text.as_ptr().wrapping_add(offset))
}

/// The address of the first occurrence in a C string, or null.
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    find_in_steps(needle.prefixes(Isa::PORTABLE)(usize::MAX), text.prefixes(Isa::PORTABLE), find_once::<Forward, FOLD>)
}
