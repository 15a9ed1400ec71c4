//! Replacing a set's matches in a buffer.

use super::filter::Room;
use super::prepared::Set;
use super::search::{BATCH, Leftmost, Match, Tally};
use super::text::Text;
use crate::Error;
use crate::kernel::Slots;
use crate::shared::output::Output;

impl Set<'_> {
    /// Replaces each match in `text`. `with` has one replacement for all the needles, or one for each. Returns the length
    /// of the whole result, and writes as much of it as fits to `out`. The rest of `out` is left as it was.
    ///
    /// With [`cover_overlaps`](crate::SetOptions::cover_overlaps) it also drops the bytes of any occurrence that overlaps
    /// a match, so one call masks a buffer. A set that reports every occurrence is refused.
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
        self.replace_into(text, with, Slots::new(out))
    }

    /// Whether it can replace, given `count` replacements.
    pub(crate) fn check_replacements(&self, count: usize) -> Result<(), Error> {
        match () {
            _ if self.0.options.every => Err(Error::EveryOccurrence),
            _ if count != 1 && count != self.0.needles().count() => Err(Error::Replacements),
            _ => Ok(()),
        }
    }

    /// `with` has passed [`Self::check_replacements`].
    pub(crate) fn replace_into(&self, text: &[u8], with: &[impl AsRef<[u8]>], out: Slots<u8>) -> Result<usize, Error> {
        let replacement = |needle: usize| with[needle.min(with.len() - 1)].as_ref();
        let longest = with.iter().map(|bytes| bytes.as_ref().len()).max().unwrap_or(0);
        if Output::may_overflow(text.len(), longest) {
            self.write_replaced(text, &replacement, Slots::new(&mut []))?;
        }
        self.write_replaced(text, &replacement, out)
    }

    fn write_replaced<'w>(
        &self,
        text: &[u8],
        with: &impl Fn(usize) -> &'w [u8],
        out: Slots<u8>,
    ) -> Result<usize, Error> {
        let (set, cover) = (&self.0, self.0.options.cover);
        let (mut search, mut room, mut output) = (Leftmost::default(), Room::for_many(true), Output::new(out));
        let mut done = 0;
        loop {
            // What a match covers is known once the next is found, and is forgotten with the one after.
            let mut batch = [Match::default(); BATCH];
            let mut tally = Tally::first(&mut batch[..if cover { 1 } else { BATCH }]);
            search.run(set, &Text::whole(text), cover, &mut room, &mut tally);
            let (count, is_full) = (tally.count, tally.is_full());
            done = search.covered.max(done);
            for found in &batch[..count] {
                output.push(text.get(done..found.offset).unwrap_or_default());
                output.push(with(found.needle));
                done = done.max(found.range().end);
            }
            if !is_full {
                output.push(text.get(done..).unwrap_or_default());
                return output.finish();
            }
        }
    }
}
