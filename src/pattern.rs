//! A prepared needle, and the search of whole buffers.

use core::mem::MaybeUninit;
use core::slice;

use crate::kernel::outlined;
use crate::kernel::{Backward, Forward, Isa, Slots, Symbols, Width};
use crate::matchers::{Choice, Named};
use crate::search::{self, Needle};
use crate::shared::alphabet::{Compare, NoCompare};
use crate::shared::found::Found;
use crate::shared::hits::Hits;
use crate::{Error, Options};

/// A prepared needle. It has the same size for every needle, and threads can share it.
///
/// Texts are byte slices, and offsets count elements. Bytes after a text's last whole element hold no occurrence.
#[derive(Clone, Copy)]
pub struct Pattern<'a, C = NoCompare> {
    pub(crate) matcher: Matcher<'a, C>,
    /// Bytes per element.
    pub(crate) width: usize,
    /// The needle's length in elements.
    pub(crate) len: usize,
    pub(crate) overlap: bool,
}

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "there is no heap to move it to")]
#[repr(u8)]
pub(crate) enum Matcher<'a, C> {
    Vector(Needle<'a>),
    Named(Named<'a, C>),
    /// The empty needle, which occurs at every offset.
    Empty,
}

impl<'a> Pattern<'a> {
    /// Prepares `needle` with the default [`Options`].
    pub fn new(needle: &'a [u8]) -> Self {
        *Self::place_default(&mut MaybeUninit::uninit(), needle, 1, false, true)
    }
}

impl<'a, C: Compare + Copy> Pattern<'a, C> {
    /// Prepares `needle`.
    pub fn with_options(needle: &'a [u8], options: Options<'a, C>) -> Result<Self, Error> {
        Self::place(&mut MaybeUninit::uninit(), needle, options).copied()
    }

    /// Prepares `needle` in `slot`, which an error leaves untouched.
    #[inline(always)]
    pub(crate) fn place<'s>(
        slot: &'s mut MaybeUninit<Self>,
        needle: &'a [u8],
        options: Options<'a, C>,
    ) -> Result<&'s Self, Error> {
        let (alphabet, overlap) = (options.alphabet(&[needle])?, options.overlap);
        let width = alphabet.width;
        match options.named()? {
            Some(choice) if !needle.is_empty() => return Self::place_named(slot, needle, choice, options.workspace),
            // Options that no needle could use are refused for the empty one too.
            Some(_) => _ = options.workspace_size(0)?,
            None => {}
        }
        Ok(Self::place_default(slot, needle, width, alphabet.fold, overlap))
    }

    #[inline(never)]
    fn place_named<'s>(
        slot: &'s mut MaybeUninit<Self>,
        needle: &'a [u8],
        choice: Choice<C>,
        workspace: &'a mut [u8],
    ) -> Result<&'s Self, Error> {
        let (width, overlap) = (choice.alphabet.width, choice.overlap);
        let matcher = Matcher::Named(Named::new(choice, needle, workspace)?);
        Ok(slot.write(Self { matcher, width, len: needle.len() / width, overlap }))
    }

    #[inline(always)]
    fn place_default<'s>(
        slot: &'s mut MaybeUninit<Self>,
        needle: &'a [u8],
        width: usize,
        fold: bool,
        overlap: bool,
    ) -> &'s Self {
        // The usual cases get their own copies of the code, in which the compiler works out much in advance.
        match (needle, width, fold) {
            ([], ..) => slot.write(Self { matcher: Matcher::Empty, width, len: 0, overlap }),
            ([byte], _, false) => Self::place_vector(slot, slice::from_ref(byte), 1, false, overlap),
            (_, 1, false) => outlined(move || Self::place_vector(slot, needle, 1, false, overlap)),
            _ => outlined(move || Self::place_vector(slot, needle, width, fold, overlap)),
        }
    }

    #[inline(always)]
    fn place_vector<'s>(
        slot: &'s mut MaybeUninit<Self>,
        needle: &'a [u8],
        width: usize,
        fold: bool,
        overlap: bool,
    ) -> &'s Self {
        let symbols = Symbols { isa: Isa::current(), width: Width::of(width).unwrap_or(Width::One), fold };
        let len = symbols.width.elements(needle.len());
        let pattern = slot.write(Self { matcher: Matcher::Vector(Needle::new(needle, symbols)), width, len, overlap });
        if let Matcher::Vector(needle) = &mut pattern.matcher {
            needle.prepare();
        }
        pattern
    }

    /// The offset of the first occurrence.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        self.first(self.whole(text)).get()
    }

    /// The offset of the last occurrence.
    #[inline]
    pub fn rfind(&self, text: &[u8]) -> Option<usize> {
        self.last(self.whole(text)).get()
    }

    /// The whole elements of `text`.
    #[inline(always)]
    fn whole<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        if self.width == 1 { text } else { &text[..text.len() - text.len() % self.width] }
    }

    /// `text` is a whole number of elements, here and in the other calls that C shares.
    #[inline(always)]
    pub(crate) fn first(&self, text: &[u8]) -> Found {
        match &self.matcher {
            Matcher::Vector(needle) => search::find::<Forward>(needle, text),
            _ => self.find_named(text, false),
        }
    }

    #[inline(always)]
    pub(crate) fn last(&self, text: &[u8]) -> Found {
        match &self.matcher {
            Matcher::Vector(needle) => search::find::<Backward>(needle, text),
            _ => self.find_named(text, true),
        }
    }

    #[cold]
    #[inline(never)]
    fn find_named(&self, text: &[u8], last: bool) -> Found {
        let Matcher::Named(named) = &self.matcher else {
            return Found::at(if last { text.len() / self.width } else { 0 });
        };
        let mut hits = if last { Hits::counting() } else { Hits::first() };
        if last {
            named.search_last(text, &mut hits);
        } else {
            named.search(text, &mut hits);
        }
        hits.found::<Forward>(text.len() / self.width, self.len)
    }

    /// The number of occurrences.
    #[inline]
    pub fn count(&self, text: &[u8]) -> usize {
        self.find_all(text, &mut [])
    }

    /// The number of occurrences. The offsets of the first of them go to `offsets`, as many as fit.
    pub fn find_all(&self, text: &[u8], offsets: &mut [usize]) -> usize {
        self.all(self.whole(text), Slots::new(offsets))
    }

    #[inline(always)]
    pub(crate) fn all(&self, text: &[u8], offsets: Slots<usize>) -> usize {
        match &self.matcher {
            Matcher::Vector(needle) => search::count(needle, text, self.overlap, offsets),
            _ => self.count_named(text, offsets),
        }
    }

    #[cold]
    #[inline(never)]
    fn count_named(&self, text: &[u8], offsets: Slots<usize>) -> usize {
        let mut hits = Hits::all(offsets, self.len);
        match &self.matcher {
            Matcher::Named(named) => named.search(text, &mut hits),
            _ => _ = hits.report_series(0, 1, text.len() / self.width + 1),
        }
        hits.count()
    }
}
