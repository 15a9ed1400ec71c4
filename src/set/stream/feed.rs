//! The matches of a set in a stream, by their offsets.

use super::held::Held;
use crate::kernel::Slots;
use crate::set::filter::Room;
use crate::set::prepared::Set;
use crate::set::search::{BATCH, Match, Search, Tally};
use crate::set::tables::Tables;
use crate::{Error, Fed};

/// A match in a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct StreamMatch {
    /// Where it begins, counted from the start of the stream.
    pub offset: u64,
    /// Its length in the text. Where UTF-8 case is ignored, this may differ from the needle's.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

/// Reports a [`Set`]'s matches in a text that arrives in chunks. They are those of [`Set::find_all`], however the text
/// is cut. To get the text itself in pieces, use a [`SetStream`](crate::SetStream).
///
/// ```
/// use thimble::{Set, SetFeed, SetOptions, StreamMatch};
///
/// let (rules, options) = (["curl", "curlrc"], SetOptions::new().every_occurrence());
/// let mut workspace = vec![0; Set::workspace_size(&rules, options)?];
/// let set = Set::new(&rules, options, &mut workspace)?;
/// let mut feed = SetFeed::new(&set)?;
///
/// let mut matches = [StreamMatch::default(); 8];
/// assert_eq!(feed.feed(b"cat ~/.cu", &mut matches).matches, 0);
/// assert_eq!(feed.feed(b"rlrc", &mut matches).matches, 2);
/// assert_eq!(matches[1], StreamMatch { offset: 7, len: 6, needle: 1 });
/// assert_eq!(feed.finish(&mut matches), 0);
/// # Ok::<(), thimble::Error>(())
/// ```
pub struct SetFeed<'a> {
    set: &'a Tables<'a>,
    held: Held<'a>,
    /// How many bytes came before the held ones.
    position: u64,
    search: Search,
}

impl<'a> SetFeed<'a> {
    /// Starts with no workspace, which is enough unless the set ignores case or takes whole words.
    pub fn new(set: &'a Set<'a>) -> Result<Self, Error> {
        Self::with_workspace(set, &mut [])
    }

    /// The bytes of workspace that it needs for `set`.
    pub fn workspace_size(set: &Set) -> usize {
        Held::workspace_size(&set.0)
    }

    /// Starts with [`Self::workspace_size`] bytes of its own.
    pub fn with_workspace(set: &'a Set<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::of(&set.0, workspace)
    }

    pub(super) fn of(set: &'a Tables<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Ok(Self { set, held: Held::new(set, workspace)?, position: 0, search: Search::new(set) })
    }

    /// Searches the next chunk, and writes the matches that are now certain.
    ///
    /// It stops when `matches` is full. Then call it again with the rest of the chunk, even if that is empty, until it
    /// writes fewer. With empty `matches` it only counts, and consumes the whole chunk.
    pub fn feed(&mut self, chunk: &[u8], matches: &mut [StreamMatch]) -> Fed {
        self.search(chunk, false, Slots::new(matches))
    }

    /// Ends the text, and writes the matches that were waiting for more of it. Call it again until `matches` is not
    /// filled. Then it is ready for a new text.
    pub fn finish(&mut self, matches: &mut [StreamMatch]) -> usize {
        self.search(&[], true, Slots::new(matches)).matches
    }

    /// [`Self::feed`] or, for the `last` chunk, [`Self::finish`].
    pub(crate) fn search(&mut self, chunk: &[u8], last: bool, mut slots: Slots<StreamMatch>) -> Fed {
        let (set, held) = (self.set, self.held.len());
        let text = self.held.text(set, chunk, last);
        self.search.fit(&text);

        let (mut room, mut count, mut stopped_by) = (Room::for_many(slots.len() == 0), 0, None);
        if slots.len() == 0 {
            let mut tally = Tally::all(Slots::new(&mut []));
            self.search.run(set, &text, &mut room, &mut tally);
            count = tally.count;
        }
        let mut batch = [Match::default(); BATCH];
        while count < slots.len() {
            let mut tally = Tally::first(&mut batch[..BATCH.min(slots.len() - count)]);
            self.search.run(set, &text, &mut room, &mut tally);
            let (found, is_full) = (tally.count, tally.is_full());
            for &Match { offset, len, needle } in &batch[..found] {
                let offset = self.position.wrapping_add_signed(offset as isize as i64);
                slots.set(count, StreamMatch { offset, len, needle });
                count += 1;
            }
            stopped_by = is_full.then(|| batch[found - 1]);
            if !is_full {
                break;
            }
        }

        let end = stopped_by.map_or(text.len(), |found| found.offset.wrapping_add(found.len).clamp(held, text.len()));
        let (start, spelling) = self.search.needed(set, &text, stopped_by);
        let (start, consumed) = (start.min(end), end - held);
        let fits = self.held.advance(set, &chunk[..consumed], end..end, start..end, || spelling).is_some();
        self.position = self.position.wrapping_add(start as u64);
        self.search.rebase(start);
        if !fits || last && stopped_by.is_none() {
            self.held.clear(set);
            (self.position, self.search) = (if last { 0 } else { self.position }, Search::new(set));
        }
        Fed { matches: count, consumed }
    }

    /// Gives up the set and the workspace to a stream that splits, if this one is at the start of a text.
    #[cfg(feature = "ffi")]
    pub(super) fn take_parts(&mut self) -> Result<(&'a Tables<'a>, &'a mut [u8]), Error> {
        if self.set.options.every {
            Err(Error::EveryOccurrence)
        } else if self.position > 0 || self.held.len() > 0 {
            Err(Error::MixedCalls)
        } else {
            Ok((self.set, self.held.take_workspace()))
        }
    }
}
