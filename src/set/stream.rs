//! A stream cut into a set's matches and the data between them, with no buffer.
//!
//! The scanner runs ahead to the next match, or to the end of the chunk. What it has settled then goes out a piece at a
//! time, and each piece consumes only its own bytes. What is unsettled at the end of a chunk is held.

use super::held::Held;
use super::prepared::Set;
use super::scanner::Scanner;
use super::tables::Tables;
use super::text::Text;
use crate::Error;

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

/// A search for a [`Set`] through a text that arrives in chunks. Its matches are those of the whole text.
pub struct SetStream<'a> {
    set: &'a Tables<'a>,
    held: Held<'a>,
    /// How many of the held bytes have gone out already. Occurrences that begin there may yet cover others.
    given: u32,
    /// The length of a match that waits for the pieces before it, or 0. It ends where the scanner's last match does.
    waiting: u32,
    needle: u32,
    scanner: Scanner,
}

impl<'a> SetStream<'a> {
    /// Starts a stream of a set that does not ignore case.
    pub fn new(set: &'a Set<'a>) -> Result<Self, Error> {
        Self::with_workspace(set, &mut [])
    }

    /// The bytes of workspace that a stream of `set` needs. It is 0 unless case is ignored.
    pub fn workspace_size(set: &Set) -> usize {
        Held::workspace_size(set.0.case, set.0.longest)
    }

    /// Starts a stream with [`Self::workspace_size`] bytes of its own.
    pub fn with_workspace(set: &'a Set<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let held = Held::new(workspace.get_mut(..Self::workspace_size(set)).ok_or(Error::Workspace)?);
        Ok(Self { set: &set.0, held, given: 0, waiting: 0, needle: 0, scanner: Scanner::default() })
    }

    /// Returns the next piece, and how many bytes of `chunk` that consumed, which may be none. Call again with that
    /// same rest until there is no piece: then all of the chunk has been consumed. At the end call [`Self::flush`].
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
        if chunk.is_empty() && self.held.len() == 0 { (None, 0) } else { self.next(chunk, false) }
    }

    /// Ends the text, and returns the next piece of what was held back. Call again until there is none: then the
    /// stream is as new.
    pub fn flush(&mut self) -> Option<SetPiece<'_>> {
        self.next(&[], true).0
    }

    #[inline]
    fn next<'s>(&'s mut self, chunk: &'s [u8], last: bool) -> (Option<SetPiece<'s>>, usize) {
        let (set, start, held) = (self.set, self.given as usize, self.held.len());
        if self.scanner.horizon() > held + chunk.len() {
            // Some of the text that it has seen has been taken back.
            (self.waiting, self.scanner) = (0, self.scanner.restarted(start));
        }
        if self.waiting == 0 {
            let text = Text { held: self.held.bytes(&set.needles), chunk, last };
            if let Some(found) = self.scanner.next(set, &text) {
                (self.waiting, self.needle) = (found.len as u32, found.needle as u32);
            }
        }

        let Scanner { front, matched, covered, .. } = self.scanner;
        let (found, needle) = (self.waiting > 0, self.needle as usize);
        let settled = if found { matched - self.waiting as usize } else { front };
        let is_match = found && start == settled;
        let end = if is_match {
            self.waiting = 0;
            matched
        } else {
            [held, covered].into_iter().filter(|&boundary| start < boundary).fold(settled.max(start), usize::min)
        };

        // With the last piece goes the rest of the chunk, which is held from now on.
        let kept = front.min(end)..if found || end < front { end.max(held) } else { held + chunk.len() };
        let consumed = kept.end - held;
        let spelling = || if is_match { set.needles.range(needle) } else { self.scanner.prefix(set) };
        let bytes = self.held.advance(&set.needles, &chunk[..consumed], start..end, kept.clone(), spelling);
        self.given = (end - kept.start) as u32;
        self.scanner.rebase(kept.start);

        let piece = match bytes {
            [] if last => {
                self.scanner = Scanner::default();
                None
            }
            [] => None,
            _ if is_match => Some(SetPiece::Match { bytes, needle }),
            _ if start < covered => Some(SetPiece::Covered(bytes)),
            _ => Some(SetPiece::Data(bytes)),
        };
        (piece, consumed)
    }
}
