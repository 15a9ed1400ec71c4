//! Replacing a set's matches in a buffer, by a loop that streams share.

use core::ops::ControlFlow;

use super::filter::Room;
use super::prepared::Set;
use super::search::{BATCH, Leftmost, Match, Tally};
use super::tables::Tables;
use super::text::Text;
use crate::Error;
use crate::kernel::{Slots, outlined};
use crate::shared::output::Output;

/// A table of at most so many replacements is checked whole, however short the text.
const SMALL_TABLE: usize = 16;

impl Set<'_> {
    /// Replaces each match in `text`. `with` has one replacement for all the needles, or one for each. Returns the length
    /// of the whole result, and writes as much of it as fits to `out`. The rest of `out` is left as it was.
    ///
    /// With [`cover_overlaps`](crate::SetOptions::cover_overlaps) it also drops the bytes of any occurrence that overlaps
    /// a match, so one call masks a buffer. A set that reports every occurrence is refused. The time follows the text and its
    /// matches, however many replacements there are.
    ///
    /// ```
    /// use thimble::{Set, SetOptions};
    ///
    /// let (secrets, options) = (["abc", "bcde"], SetOptions::new().cover_overlaps());
    /// let mut workspace = vec![0; Set::workspace_size(&secrets, options)?];
    /// let set = Set::new(&secrets, options, &mut workspace)?;
    /// let mut out = vec![0; set.replace(b"key: abcde.", &["***"], &mut [])?];
    /// set.replace(b"key: abcde.", &["***"], &mut out)?;
    /// assert_eq!(out, b"key: ***.");
    /// # Ok::<(), thimble::Error>(())
    /// ```
    pub fn replace(&self, text: &[u8], with: &[impl AsRef<[u8]>], out: &mut [u8]) -> Result<usize, Error> {
        self.check_replacements(with.len())?;
        self.replace_into(text, with, |new| Ok(new.as_ref()), Slots::new(out))
    }

    /// Whether it can replace, given `count` replacements.
    pub(crate) fn check_replacements(&self, count: usize) -> Result<(), Error> {
        match () {
            _ if self.0.options.every => Err(Error::EveryOccurrence),
            _ if count != 1 && count != self.0.needles().count() => Err(Error::Replacements),
            _ => Ok(()),
        }
    }

    /// `with` has passed [`Self::check_replacements`]. Before anything is written, each replacement that is used passes
    /// `check` too. So do the others, unless that would take longer than the text does.
    pub(crate) fn replace_into<W: AsRef<[u8]>>(
        &self,
        text: &[u8],
        with: &[W],
        check: impl Fn(&W) -> Result<&[u8], Error>,
        out: Slots<u8>,
    ) -> Result<usize, Error> {
        let longer = |longest: usize, new: &W| Ok(longest.max(check(new)?.len()));
        let longest = if with.len() <= text.len().max(SMALL_TABLE) {
            with.iter().try_fold(0, longer)?
        } else {
            outlined(|| self.find_iter(text).map(|found| &with[found.needle]).try_fold(0, longer))?
        };
        let write = |out| {
            let mut output = Output::new(out);
            let _ = Splicer::default().run(&self.0, &Text::whole(text), with, true, &mut output);
            output.finish()
        };
        if Output::may_overflow(text.len(), longest) {
            write(Slots::new(&mut []))?;
        }
        write(out)
    }
}

/// The replacement for a needle, in a table that has passed [`Set::check_replacements`].
#[inline(always)]
pub(super) fn replacement(with: &[impl AsRef<[u8]>], needle: usize) -> &[u8] {
    with.get(needle).or(with.first()).map_or(&[], AsRef::as_ref)
}

/// Copies a text with its matches replaced, and can go on where a bounded output or the end of a chunk has stopped it.
#[derive(Default)]
pub(super) struct Splicer {
    pub search: Leftmost,
    /// The text before this has been written, replaced or dropped.
    pub done: usize,
    /// The search's last match, if the output was full before it.
    pub waiting: Option<Match>,
    /// The needle that was replaced last.
    pub replaced: usize,
}

impl Splicer {
    /// Appends all of `text` that is certain. It breaks if the output's bound stops it, and then `done` is not past the
    /// search's front.
    ///
    /// It is quicker if it is `eager`, and searches ahead of what it writes. A break may then leave all that to be
    /// searched again.
    #[inline(never)]
    pub fn run(
        &mut self,
        set: &Tables,
        text: &Text,
        with: &[impl AsRef<[u8]>],
        eager: bool,
        output: &mut Output,
    ) -> ControlFlow<()> {
        // What a match covers is known once the next is found, and is forgotten with the one after.
        let most = if eager && !set.options.cover { BATCH } else { 1 };
        let (mut room, mut batch) = (Room::for_many(eager), [Match::default(); BATCH]);
        loop {
            let size = if self.waiting.is_some() { 1 } else { most };
            let mut tally = Tally::first(&mut batch[..size]);
            match self.waiting.take() {
                Some(found) => tally.add(|| found),
                None => self.search.run(set, text, set.options.cover, &mut room, &mut tally),
            }
            let count = tally.count;
            for &found in &batch[..count] {
                if self.copy_until(found.offset, text, output).is_break() {
                    self.put_back(found, size == 1);
                    return ControlFlow::Break(());
                }
                output.push(replacement(with, found.needle));
                (self.done, self.replaced) = (found.range().end, found.needle);
            }
            if count < size {
                let end = if text.last { text.len() } else { self.search.front };
                return if self.done < end { self.copy_until(end, text, output) } else { ControlFlow::Continue(()) };
            }
        }
    }

    /// Sees to it that the next run begins with `found`. Only the `latest` match can wait: any other is found again.
    #[cold]
    fn put_back(&mut self, found: Match, latest: bool) {
        if latest {
            self.waiting = Some(found);
        } else {
            self.search = Leftmost::default();
            self.search.front = self.done;
        }
    }

    /// Appends the text up to `end`, where no match lies, without the bytes that are covered.
    #[inline(always)]
    fn copy_until(&mut self, end: usize, text: &Text, output: &mut Output) -> ControlFlow<()> {
        self.done = self.done.max(self.search.covered.min(end));
        if self.done < text.held.len() {
            self.copy(text.held.get(self.done..end.min(text.held.len())).unwrap_or_default(), output)?;
        }
        let rest = text.rest(self.done);
        self.copy(&rest[..rest.len().min(end.saturating_sub(self.done))], output)
    }

    #[inline(always)]
    fn copy(&mut self, bytes: &[u8], output: &mut Output) -> ControlFlow<()> {
        let flow = output.push_text(bytes);
        self.done += flow.break_value().unwrap_or(bytes.len());
        flow.map_break(drop)
    }

    /// Counts offsets from `start` on, which is past neither `done` nor the search's front.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        self.search.rebase(start);
        self.done = self.done.saturating_sub(start);
        if let Some(found) = &mut self.waiting {
            found.offset = found.offset.saturating_sub(start);
        }
    }
}
