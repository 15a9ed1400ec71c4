//! Replacing a set's matches in a buffer, by a loop that streams share.

use core::ops::ControlFlow;

use super::filter::Room;
use super::prepared::Set;
use super::search::{BATCH, Leftmost, Match, Tally};
use super::tables::Tables;
use super::text::Text;
use crate::Error;
use crate::kernel::Slots;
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
        mut out: Slots<u8>,
    ) -> Result<usize, Error> {
        let (set, whole) = (&self.0, &Text::whole(text));
        let measure = |new: &W| check(new).map(<[u8]>::len);
        let is_small = with.len() <= text.len().max(SMALL_TABLE);
        let checked = if is_small { with } else { &[] };
        let mut longest = checked.iter().try_fold(0, |longest, new| Ok(measure(new)?.max(longest)))?;
        if set.filter.rules_out(text) {
            out.copy(0, text);
            return Ok(text.len());
        } else if !is_small {
            (longest, out) = match measure_used(set, whole, with, measure, out)? {
                ControlFlow::Break(len) => return Ok(len),
                ControlFlow::Continue(unwritten) => unwritten,
            };
        }
        Output::fill(out, text.len(), longest, |output| _ = Splicer::default().run(set, whole, with, true, output))
    }
}

/// Searches once to `measure` the replacements that are used, and gives the longest, and `out` back. But most short
/// texts need no second search. For those it writes the result, and breaks with its length.
#[inline(never)]
fn measure_used<'o, W: AsRef<[u8]>>(
    set: &Tables,
    text: &Text,
    with: &[W],
    measure: impl Fn(&W) -> Result<usize, Error>,
    out: Slots<'o, u8>,
) -> Result<ControlFlow<usize, (usize, Slots<'o, u8>)>, Error> {
    let (mut batch, mut count, mut longest) = ([Match::default(); BATCH], 0, 0);
    let (mut search, mut room, mut found) = (Leftmost::default(), Room::for_many(true), BATCH);
    while found == BATCH {
        let mut tally = Tally::first(&mut batch);
        search.run(set, text, false, &mut room, &mut tally);
        (found, count) = (tally.count, count + tally.count);
        for found in &batch[..found] {
            longest = longest.max(measure(&with[found.needle])?);
        }
    }
    let Some(all) = batch.get(..count).filter(|_| count == 0 || !set.options.cover) else {
        return Ok(ControlFlow::Continue((longest, out)));
    };
    Output::fill(out, text.len(), longest, |output| {
        // Only a bounded output breaks.
        let mut splicer = Splicer::default();
        _ = splicer.splice(all, text, with, output);
        _ = splicer.copy_until(text.len(), text, output);
    })
    .map(ControlFlow::Break)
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
        // What a match covers is known once the next is found, and forgotten with the one after. So they come singly.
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
            if let ControlFlow::Break(found) = self.splice(&batch[..count], text, with, output) {
                self.put_back(found, size == 1);
                return ControlFlow::Break(());
            }
            if count < size {
                let end = if text.last { text.len() } else { self.search.front };
                return if self.done < end { self.copy_until(end, text, output) } else { ControlFlow::Continue(()) };
            }
        }
    }

    /// Appends the text up to the end of the last of `matches`, with each replaced. Breaks with the first for which the
    /// output's bound leaves no room.
    #[inline(always)]
    fn splice(
        &mut self,
        matches: &[Match],
        text: &Text,
        with: &[impl AsRef<[u8]>],
        output: &mut Output,
    ) -> ControlFlow<Match> {
        // Nothing is covered where matches come in batches.
        if let [_, .., last] = matches {
            let kept = matches.iter().fold(last.range().end.saturating_sub(self.done), |len, found| {
                len.saturating_sub(found.len).saturating_add(replacement(with, found.needle).len())
            });
            output.promise(kept);
        }
        for &found in matches {
            self.copy_until(found.offset, text, output).map_break(|()| found)?;
            output.push(replacement(with, found.needle));
            (self.done, self.replaced) = (found.range().end, found.needle);
        }
        ControlFlow::Continue(())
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
            self.copy_held(&text.held[..end.min(text.held.len())], output)?;
        }
        let rest = text.rest(self.done);
        let len = rest.len().min(end.saturating_sub(self.done));
        let flow = output.push_prefix(rest, len);
        self.done += flow.break_value().unwrap_or(len);
        flow.map_break(drop)
    }

    #[inline(never)]
    fn copy_held(&mut self, held: &[u8], output: &mut Output) -> ControlFlow<()> {
        let bytes = held.get(self.done..).unwrap_or_default();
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
