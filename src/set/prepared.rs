//! A prepared set, and the search of whole buffers.

use core::iter::FusedIterator;
use core::mem::MaybeUninit;

use super::filter::Room;
use super::needles::{self, Census, Given};
use super::options::SetOptions;
use super::search::{Match, Search, Tally};
use super::tables::Tables;
use super::text::Text;
use crate::Error;
use crate::kernel::Slots;

/// Up to 1,000,000 needles, prepared for one search. Threads can share it.
///
/// Matches are leftmost, then longest, and do not overlap. Of equal needles the first wins. [`SetOptions`] can change
/// that.
///
/// ```
/// use thimble::{Match, Set, SetOptions};
///
/// let (needles, options) = (["tok_", "tok_9f3a", "пароль"], SetOptions::new().ignore_utf8_case());
/// let mut workspace = vec![0; Set::workspace_size(&needles, options)?];
/// let set = Set::new(&needles, options, &mut workspace)?;
///
/// let text = "ПАРОЛЬ: tok_9f3a".as_bytes();
/// assert_eq!(set.find(text), Some(Match { offset: 0, len: 12, needle: 2 }));
/// assert!(set.find_iter(text).map(|found| found.needle).eq([2, 1]));
/// # Ok::<(), thimble::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Set<'a>(pub(super) Tables<'a>);

impl<'a> Set<'a> {
    /// The most needles in a set.
    pub const MAX_NEEDLES: usize = needles::MAX_NEEDLES;
    /// The most bytes in all of a set's needles together.
    pub const MAX_BYTES: usize = needles::MAX_BYTES;

    /// The bytes of workspace that [`Self::new`] needs. It refuses the same needles.
    pub fn workspace_size(needles: &[impl AsRef<[u8]>], options: SetOptions) -> Result<usize, Error> {
        let given = Given { count: needles.len(), get: &|index| needles[index].as_ref(), options };
        Tables::workspace_size(&Census::of(&given)?)
    }

    /// Prepares `needles`, none of which may be empty. They are copied to `workspace`, which may lie at any alignment.
    /// If one is refused, [`Self::bad_needle`] tells which.
    pub fn new(needles: &[impl AsRef<[u8]>], options: SetOptions, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::place(&mut MaybeUninit::uninit(), needles, options, |size| zeroed(workspace, size)).copied()
    }

    /// The index of the first needle that [`Self::new`] refuses: one that is empty, is alone longer than
    /// [`Self::MAX_BYTES`], or is not UTF-8 where `options` require that.
    pub fn bad_needle(needles: &[impl AsRef<[u8]>], options: SetOptions) -> Option<usize> {
        let is_bad = |needle: &[u8]| needle.len() > Self::MAX_BYTES || needles::check(needle, options).is_err();
        needles.iter().map(AsRef::as_ref).position(is_bad)
    }

    /// Prepares `needles` in `slot`, which an error leaves untouched. `lend` gives as many zero bytes as it is asked for.
    /// It is called only once the needles have been accepted.
    pub(crate) fn place<'s>(
        slot: &'s mut MaybeUninit<Self>,
        needles: &[impl AsRef<[u8]>],
        options: SetOptions,
        lend: impl FnOnce(usize) -> Result<&'a mut [u8], Error>,
    ) -> Result<&'s Self, Error> {
        let given = Given { count: needles.len(), get: &|index| needles[index].as_ref(), options };
        Self::prepare(slot, &given, &Census::of(&given)?, lend)
    }

    /// The same, once the needles have been accepted.
    pub(super) fn prepare<'s>(
        slot: &'s mut MaybeUninit<Self>,
        given: &Given,
        census: &Census,
        lend: impl FnOnce(usize) -> Result<&'a mut [u8], Error>,
    ) -> Result<&'s Self, Error> {
        let workspace = lend(Tables::workspace_size(census)?)?;
        let set = slot.write(Self(Tables::EMPTY));
        set.0.fill(given, census, workspace);
        Ok(set)
    }

    /// How many needles it has.
    pub fn needle_count(&self) -> usize {
        self.0.needles().count()
    }

    /// The needle at `index`, as the set keeps it: case-folded, if the set ignores case.
    pub fn needle(&self, index: usize) -> Option<&'a [u8]> {
        (index < self.needle_count()).then(|| self.0.needles().get(index))
    }

    /// The options that it was prepared with.
    pub fn options(&self) -> SetOptions {
        self.0.options
    }

    /// The first match.
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        if self.0.filter.rules_out(text) { None } else { self.find_iter(text).next() }
    }

    /// The number of matches. The first of them go to `matches`, as many as fit.
    pub fn find_all(&self, text: &[u8], matches: &mut [Match]) -> usize {
        self.fill(text, Slots::new(matches))
    }

    pub(crate) fn fill(&self, text: &[u8], slots: Slots<Match>) -> usize {
        if self.0.filter.rules_out(text) {
            return 0;
        }
        let mut tally = Tally::all(slots);
        Search::new(&self.0).run(&self.0, &Text::whole(text), &mut Room::for_many(true), &mut tally);
        tally.count
    }

    /// The matches, in order. Calling [`Self::find`] after each may read the text many times, and this does not.
    pub fn find_iter<'s>(&'s self, text: &'s [u8]) -> Matches<'s> {
        Matches { set: &self.0, text: Text::whole(text), search: Search::new(&self.0) }
    }
}

/// The first `size` bytes of `workspace`, made zero.
pub(super) fn zeroed(workspace: &mut [u8], size: usize) -> Result<&mut [u8], Error> {
    let workspace = workspace.get_mut(..size).ok_or(Error::Workspace)?;
    workspace.fill(0);
    Ok(workspace)
}

/// The matches of a set in a buffer, from [`Set::find_iter`].
#[derive(Clone)]
#[must_use]
pub struct Matches<'s> {
    set: &'s Tables<'s>,
    text: Text<'s>,
    search: Search,
}

impl Iterator for Matches<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let mut found = [Match::default()];
        let mut tally = Tally::first(&mut found);
        self.search.run(self.set, &self.text, &mut Room::for_many(false), &mut tally);
        tally.is_full().then_some(found[0])
    }
}

impl FusedIterator for Matches<'_> {}
