//! What the [quick](super::quick) search looks for: a needle that has been prepared, or one that has not.

use core::borrow::Borrow;
use core::ptr;

use super::full::{OwnRepeats, search_buffer};
use crate::kernel::{Direction, FIRST_PROBES, Isa, Probes, Spelling, Symbols, Width, outlined};
use crate::needle::{Grams, Needle};
use crate::shared::cost::{GRAM, SETUP};
use crate::shared::found::Found;
use crate::shared::hits::Hits;

/// A needle that is not empty. Unless a method is given `FOLD`, its symbols are known to be exact bytes.
pub(super) trait Subject: Copy {
    /// What its search returns to C, so that every call on the way can be a tail call.
    type Result;
    const ABSENT: Self::Result;
    /// Whether the first two probes are rare enough to be tested alone at most places.
    const HAS_RARE_PROBES: bool;
    /// Whether only an equal byte passes a probe.
    const HAS_EXACT_PROBES: bool;

    fn bytes(&self) -> &[u8];
    /// A needle that has no instruction set of its own takes `isa`.
    fn symbols(self, isa: Isa) -> Symbols;
    fn spelling<D: Direction, const FOLD: bool>(&self) -> Spelling<'_>;
    /// A `long` text repays a little more care in choosing them.
    fn probes<D: Direction>(self, long: bool) -> impl Borrow<Probes>;

    /// How far to go before the full search is sure to be quicker.
    fn horizon(self) -> usize;

    /// The result for an occurrence `offset` bytes into the text if one `occurs`, and otherwise [`Self::ABSENT`].
    fn result<const FOLD: bool>(self, occurs: bool, text: &[u8], offset: usize) -> Self::Result;

    /// The same for position `start`. It has no branch.
    #[inline(always)]
    fn found<D: Direction, const FOLD: bool>(self, occurs: bool, text: &[u8], start: usize) -> Self::Result {
        let offset = if D::BACKWARD { text.len().wrapping_sub(self.bytes().len() + start) } else { start };
        self.result::<FOLD>(occurs, text, offset)
    }

    /// The first occurrence from position `start` on, an element boundary, by the full search.
    fn finish<D: Direction, const FOLD: bool>(self, text: &[u8], start: usize) -> Self::Result;
}

impl Subject for &Needle<'_> {
    type Result = Found;
    const ABSENT: Found = Found::NONE;
    const HAS_RARE_PROBES: bool = true;
    const HAS_EXACT_PROBES: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.bytes
    }

    #[inline(always)]
    fn symbols(self, _: Isa) -> Symbols {
        self.symbols
    }

    #[inline(always)]
    fn spelling<D: Direction, const FOLD: bool>(&self) -> Spelling<'_> {
        Spelling { width: if FOLD { self.symbols.width } else { Width::One }, ..Needle::spelling::<D>(self) }
    }

    #[inline(always)]
    fn probes<D: Direction>(self, _: bool) -> impl Borrow<Probes> {
        Needle::probes::<D>(self)
    }

    #[inline(always)]
    fn horizon(self) -> usize {
        self.horizon
    }

    #[inline(always)]
    fn result<const FOLD: bool>(self, occurs: bool, _: &[u8], offset: usize) -> Found {
        Found::at_if(occurs, if FOLD { self.symbols.width.elements(offset) } else { offset })
    }

    #[inline(always)]
    fn finish<D: Direction, const FOLD: bool>(self, text: &[u8], start: usize) -> Found {
        let finish = if FOLD && self.symbols.fold { finish::<D, true> } else { finish::<D, false> };
        // The needle's repeats are for the other direction.
        if D::BACKWARD {
            outlined(move || finish(text, self, start, Some(&mut None)))
        } else {
            finish(text, self, start, None)
        }
    }
}

#[inline(never)]
fn finish<D: Direction, const FOLD: bool>(text: &[u8], needle: &Needle, start: usize, own: OwnRepeats) -> Found {
    let (width, mut hits) = (needle.symbols.width, Hits::first());
    search_buffer::<D, FOLD, false>(needle, text, start, true, own, &mut hits);
    hits.found::<D>(width.elements(text.len()), width.elements(needle.bytes.len()))
}

/// The needle of a one-shot call. It is prepared only if the search turns out long or hard.
#[derive(Clone, Copy)]
pub(super) struct Unprepared<'a, const FOLD: bool>(&'a [u8]);

impl<'a, const FOLD: bool> Unprepared<'a, FOLD> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        (!bytes.is_empty()).then_some(Self(bytes))
    }

    /// Prepares no more than the search so far has paid for, since the next occurrence may be near.
    #[inline(never)]
    fn prepare_and_finish<D: Direction>(text: &[u8], subject @ Self(bytes): Self, start: usize) -> *const u8 {
        let (mut needle, horizon) = (Needle::new(bytes, subject.symbols(Isa::current())), subject.horizon());
        let search = |text: &[u8], needle: &Needle, start| {
            finish::<D, FOLD>(text, needle, start, None).get().map(|offset| text.as_ptr().wrapping_add(offset))
        };
        needle.prepare_for::<D>();
        let near = D::slice(text, 0, text.len().min(horizon.saturating_add(bytes.len())));
        let found = if start < horizon { search(near, &needle, start) } else { None };
        if found.is_some() || start < horizon && near.len() == text.len() {
            return found.unwrap_or(ptr::null());
        }
        needle.prepare_probes::<D>();
        if text.len() / 2 >= horizon {
            needle.prepare_grams();
        }
        search(text, &needle, start.max(horizon)).unwrap_or(ptr::null())
    }
}

impl<const CASELESS: bool> Subject for Unprepared<'_, CASELESS> {
    /// An address, or null.
    type Result = *const u8;
    const ABSENT: *const u8 = ptr::null();
    const HAS_RARE_PROBES: bool = false;
    const HAS_EXACT_PROBES: bool = !CASELESS;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0
    }

    #[inline(always)]
    fn symbols(self, isa: Isa) -> Symbols {
        Symbols::bytes(isa, CASELESS)
    }

    /// Finding the letters takes longer than a few more candidates do, so every byte counts as one.
    #[inline(always)]
    fn spelling<D: Direction, const FOLD: bool>(&self) -> Spelling<'_> {
        Spelling { bytes: self.0, letters: if FOLD { u64::MAX } else { 0 }, width: Width::One }
    }

    /// In UTF-8 most letters begin with the same few bytes, so a probe on such a byte moves to its neighbour.
    #[inline(always)]
    fn probes<D: Direction>(self, long: bool) -> impl Borrow<Probes> {
        let spread = Probes::spread(self.0.len());
        if !long || self.0.len() < 2 * FIRST_PROBES || self.0[..2 * FIRST_PROBES].is_ascii() {
            return spread;
        }
        let better = |index: usize| {
            let position = spread.positions()[index] as u8;
            if D::slice(self.0, position.into(), 1)[0] >= 0xc0 { position.abs_diff(1) } else { position }
        };
        Probes::new([better(0), better(1), better(2), better(3)], FIRST_PROBES)
    }

    /// The length of text whose search repays preparing the needle.
    #[inline(always)]
    fn horizon(self) -> usize {
        self.0.len().min(Grams::MAX_COUNT) * GRAM + SETUP
    }

    #[inline(always)]
    fn result<const FOLD: bool>(self, occurs: bool, text: &[u8], offset: usize) -> *const u8 {
        text.as_ptr().wrapping_add(offset).map_addr(|address| address & usize::from(occurs).wrapping_neg())
    }

    #[inline(always)]
    fn finish<D: Direction, const FOLD: bool>(self, text: &[u8], start: usize) -> *const u8 {
        Self::prepare_and_finish::<D>(text, self, start)
    }
}
