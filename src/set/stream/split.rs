//! A stream cut into a set's matches and the data between them, with no buffer.
//!
//! The search runs ahead to the next match, or to the end of the chunk. What it has settled then goes out a piece at a
//! time, and each piece consumes only its own bytes. What is unsettled at the end of a chunk is held.

use super::feed::SetFeed;
use super::held::Held;
use crate::Error;
use crate::set::filter::Room;
use crate::set::prepared::Set;
use crate::set::search::{Leftmost, Match, Tally};
use crate::set::tables::Tables;

/// A part of a set's stream, never empty. Joined in order, the pieces equal the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetPiece<'a> {
    /// Bytes that are part of no match, and not covered.
    Data(&'a [u8]),
    /// One whole match.
    Match {
        /// The match as the text spells it.
        bytes: &'a [u8],
        /// The index of its needle.
        needle: usize,
    },
    /// Bytes that are part of no match, but of an occurrence that overlaps one. They come only with
    /// [`cover_overlaps`](crate::SetOptions::cover_overlaps).
    Covered(&'a [u8]),
}

impl<'a> SetPiece<'a> {
    /// Its bytes, whatever its kind.
    pub fn bytes(&self) -> &'a [u8] {
        let (Self::Data(bytes) | Self::Match { bytes, .. } | Self::Covered(bytes)) = self;
        bytes
    }
}

/// Cuts a text that arrives in chunks into a [`Set`]'s matches and the data between them. The matches are those of the
/// whole text. To get only their offsets, use a [`SetFeed`].
pub struct SetStream<'a> {
    set: &'a Tables<'a>,
    held: Held<'a>,
    /// How many of the held bytes have gone out already. Occurrences that begin there may yet cover others.
    given: u32,
    /// The length of a match that waits for the pieces before it, or 0. It ends where the search's last match does.
    waiting: u32,
    needle: u32,
    /// Whether it has been given any of the text.
    begun: bool,
    /// If the search has come to the end of the text: how many bytes lie after its head. They are less than a letter.
    unread: Option<u8>,
    search: Leftmost,
}

impl<'a> SetStream<'a> {
    /// Starts a stream with no workspace, which is enough unless the set ignores case or takes whole words.
    pub fn new(set: &'a Set<'a>) -> Result<Self, Error> {
        Self::with_workspace(set, &mut [])
    }

    /// The bytes of workspace that a stream of `set` needs.
    pub fn workspace_size(set: &Set) -> usize {
        Held::workspace_size(&set.0)
    }

    /// Starts a stream with [`Self::workspace_size`] bytes of its own. A set that reports every occurrence is refused.
    pub fn with_workspace(set: &'a Set<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::of(&set.0, workspace)
    }

    pub(super) fn of(set: &'a Tables<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        if set.options.every {
            return Err(Error::EveryOccurrence);
        }
        let held = Held::new(set, workspace)?;
        Ok(Self { set, held, given: 0, waiting: 0, needle: 0, begun: false, unread: None, search: Leftmost::default() })
    }

    /// Returns the next piece, and how many bytes of `chunk` that consumed, which may be none. Call again with that
    /// same rest until there is no piece: then all of the chunk has been consumed. At the end call [`Self::flush`].
    /// If it is given other bytes than that rest, the pieces mean nothing until the next flush.
    ///
    /// ```
    /// use thimble::{Set, SetOptions, SetPiece, SetStream};
    ///
    /// let (secrets, options) = (["12121", "tok_9f3a"], SetOptions::new().cover_overlaps());
    /// let mut workspace = vec![0; Set::workspace_size(&secrets, options)?];
    /// let set = Set::new(&secrets, options, &mut workspace)?;
    /// let mut stream = SetStream::new(&set)?;
    ///
    /// let mut output = Vec::new();
    /// let mut write = |piece: SetPiece| match piece {
    ///     SetPiece::Data(data) => output.extend_from_slice(data),
    ///     SetPiece::Match { .. } => output.extend_from_slice(b"***"),
    ///     SetPiece::Covered(_) => {}
    /// };
    /// for mut chunk in [&b"pin 121"[..], b"2121, tok_9", b"f3a, tok_9"] {
    ///     while let (Some(piece), consumed) = stream.split(chunk) {
    ///         write(piece);
    ///         chunk = &chunk[consumed..];
    ///     }
    /// }
    /// while let Some(piece) = stream.flush() {
    ///     write(piece);
    /// }
    /// assert_eq!(output, b"pin ***, ***, tok_9");
    /// # Ok::<(), thimble::Error>(())
    /// ```
    #[inline]
    pub fn split<'s>(&'s mut self, chunk: &'s [u8]) -> (Option<SetPiece<'s>>, usize) {
        // Most chunks end with this call, which has nothing to do.
        let (held, given) = (self.held.len(), self.given as usize);
        let is_idle = chunk.is_empty() && (held == 0 || self.has_searched(held) && self.search.front <= given);
        if is_idle { (None, 0) } else { self.next(chunk, false) }
    }

    /// Ends the text, and returns the next piece of what was held back. Call again until there is none: then the
    /// stream is as new.
    pub fn flush(&mut self) -> Option<SetPiece<'_>> {
        self.next(&[], true).0
    }

    /// Whether the search has found all that it can in a text of `len` bytes.
    #[inline(always)]
    fn has_searched(&self, len: usize) -> bool {
        self.unread.is_some_and(|unread| self.search.head() + usize::from(unread) == len)
    }

    #[inline(always)]
    fn next<'s>(&'s mut self, chunk: &'s [u8], last: bool) -> (Option<SetPiece<'s>>, usize) {
        let (set, start, held) = (self.set, self.given as usize, self.held.len());
        self.begun = true;
        let len = held + chunk.len();
        if self.search.fit(len, start) || self.waiting == 0 && (last || !self.has_searched(len)) {
            let (text, mut found) = (self.held.text(set, chunk, last), [Match::default()]);
            self.search.run(set, &text, set.options.cover, &mut Room::for_many(false), &mut Tally::first(&mut found));
            (self.waiting, self.needle) = (found[0].len as u32, found[0].needle as u32);
            self.unread = (len - self.search.head()).try_into().ok().filter(|_| self.waiting == 0 && !last);
        }

        let Leftmost { front, matched, covered, .. } = self.search;
        let (found, needle) = (self.waiting > 0, self.needle as usize);
        let settled = if found { matched - self.waiting as usize } else { front };
        let is_match = found && start == settled;
        // Where matches are frequent nearly every piece is like this: it begins the chunk, and nothing is held after it.
        if found && held + covered == 0 && front >= matched && !set.options.words {
            let bytes = &chunk[..if is_match { matched } else { settled }];
            self.waiting = if is_match { 0 } else { self.waiting };
            self.search.rebase(bytes.len());
            return (
                Some(if is_match { SetPiece::Match { bytes, needle } } else { SetPiece::Data(bytes) }),
                bytes.len(),
            );
        }
        let end = if is_match {
            self.waiting = 0;
            matched
        } else {
            [held, covered].into_iter().filter(|&boundary| start < boundary).fold(settled.max(start), usize::min)
        };
        if last && start == end {
            self.held.clear(set);
            (self.given, self.begun, self.search) = (0, false, Leftmost::default());
            return (None, 0);
        }

        // With the last piece goes the rest of the chunk, which is held from now on.
        let kept = front.min(end)..if found || end < front { end.max(held) } else { len };
        let consumed = kept.end - held;
        let spelling = || if is_match { set.needles().range(needle) } else { self.search.prefix(set) };
        let Some(bytes) = self.held.advance(set, &chunk[..consumed], start..end, kept.clone(), spelling) else {
            (self.given, self.waiting, self.unread, self.search) = (0, 0, None, Leftmost::default());
            return (None, chunk.len());
        };
        self.given = (end - kept.start) as u32;
        self.search.rebase(kept.start);

        let piece = match bytes {
            [] => None,
            _ if is_match => Some(SetPiece::Match { bytes, needle }),
            _ if start < covered => Some(SetPiece::Covered(bytes)),
            _ => Some(SetPiece::Data(bytes)),
        };
        (piece, consumed)
    }

    /// The same stream as one that is fed, if it is at the start of a text. This one is then left without its workspace.
    #[cfg(feature = "ffi")]
    pub(crate) fn take_for_feed(&mut self) -> Result<SetFeed<'a>, Error> {
        if self.begun { Err(Error::MixedCalls) } else { SetFeed::of(self.set, self.held.take_workspace()) }
    }

    /// The reverse of [`Self::take_for_feed`].
    #[cfg(feature = "ffi")]
    pub(crate) fn take_from(feed: &mut SetFeed<'a>) -> Result<Self, Error> {
        let (set, workspace) = feed.take_parts()?;
        Self::of(set, workspace)
    }
}
