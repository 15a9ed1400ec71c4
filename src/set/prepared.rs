//! A prepared set, and the search of whole buffers.

use core::iter::FusedIterator;

use super::case::Case;
use super::matches::{Match, Tally};
use super::needles::{self, Census, Given};
use super::scanner::Scanner;
use super::tables::Tables;
use super::text::Text;
use crate::Error;
use crate::kernel::Slots;

/// How to match a set's needles. The default is exact bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct SetOptions {
    case: Case,
    cover: bool,
}

impl SetOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes 'A' to 'Z' equal 'a' to 'z'.
    pub fn ignore_ascii_case(self) -> Self {
        Self { case: self.case.max(Case::Ascii), ..self }
    }

    /// Makes letters equal that Unicode's simple case folding does, ASCII's among them. The needles must be UTF-8.
    /// Bytes of the text that are not UTF-8 match nothing.
    pub fn ignore_utf8_case(self) -> Self {
        Self { case: Case::Utf8, ..self }
    }

    /// Makes a stream give [`Covered`](crate::SetPiece::Covered), and not data, for bytes of an occurrence that
    /// overlaps a match. The matches stay the same.
    pub fn cover_overlaps(self) -> Self {
        Self { cover: true, ..self }
    }
}

/// Any number of needles, prepared for one search. Threads can share it.
///
/// Matches are leftmost, then longest, and do not overlap. Of equal needles the first wins.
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
        let given = Given { count: needles.len(), get: &|index| needles[index].as_ref(), case: options.case };
        Tables::workspace_size(&Census::of(given)?)
    }

    /// Prepares `needles`, none of which may be empty. They are copied to `workspace`, which may lie at any alignment.
    pub fn new(needles: &[impl AsRef<[u8]>], options: SetOptions, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::with_lender(needles, options, |size| {
            let workspace = workspace.get_mut(..size).ok_or(Error::Workspace)?;
            workspace.fill(0);
            Ok(workspace)
        })
    }

    /// `lend` gives as many zero bytes as it is asked for. It is called only once the needles have been accepted.
    pub(crate) fn with_lender(
        needles: &[impl AsRef<[u8]>],
        options: SetOptions,
        lend: impl FnOnce(usize) -> Result<&'a mut [u8], Error>,
    ) -> Result<Self, Error> {
        let given = Given { count: needles.len(), get: &|index| needles[index].as_ref(), case: options.case };
        Tables::new(given, options.cover, lend).map(Self)
    }

    /// The first match.
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_iter(text).next()
    }

    /// The number of matches. The first of them go to `matches`, as many as fit.
    pub fn find_all(&self, text: &[u8], matches: &mut [Match]) -> usize {
        self.fill(text, Slots::new(matches))
    }

    pub(crate) fn fill(&self, text: &[u8], slots: Slots<Match>) -> usize {
        let mut tally = Tally { slots, count: 0 };
        Scanner::tally(&self.0, text, &mut tally);
        tally.count
    }

    /// The matches, in order. Calling [`Self::find`] after each may read the text many times, and this does not.
    pub fn find_iter<'s>(&'s self, text: &'s [u8]) -> Matches<'s> {
        Matches { set: &self.0, text: Text::whole(text), scanner: Scanner::default() }
    }
}

/// The matches of a set in a buffer, from [`Set::find_iter`].
#[derive(Clone)]
#[must_use]
pub struct Matches<'s> {
    set: &'s Tables<'s>,
    text: Text<'s>,
    scanner: Scanner,
}

impl Iterator for Matches<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.scanner.next(self.set, &self.text)
    }
}

impl FusedIterator for Matches<'_> {}
