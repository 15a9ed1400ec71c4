//! A stream copied from one buffer into another, with a set's matches replaced.
//!
//! A step takes a *window* of the chunk that is little longer than the output's room, and what the output cannot take is
//! left unconsumed. The search is repeated only if that costs about as much as what was written. Otherwise it keeps its
//! place, ahead of the output, as it does in a stream that is split.

use super::held::Held;
use crate::Error;
use crate::kernel::{BLOCK, Slots};
use crate::set::prepared::Set;
use crate::set::replace::{Splicer, replacement};
use crate::set::tables::Tables;
use crate::shared::output::{Output, Replaced};

/// Replaces a [`Set`]'s matches in a text that arrives in chunks. The output, joined, is that of [`Set::replace`] for
/// the whole text. The time is linear in the input plus the output, however they are cut. [`Replacer`](crate::Replacer)
/// shows the loops for an output of any size.
///
/// ```
/// use thimble::{Set, SetOptions, SetReplacer};
///
/// let (secrets, options) = (["12121", "tok_9f3a"], SetOptions::new().cover_overlaps());
/// let mut workspace = vec![0; Set::workspace_size(&secrets, options)?];
/// let set = Set::new(&secrets, options, &mut workspace)?;
/// let mut replacer = SetReplacer::new(&set, &["***"])?;
///
/// let mut out = [0; 64];
/// let written = replacer.feed(b"pin 1212121, tok_9", &mut out)?.written;
/// assert_eq!(&out[..written], b"pin ***, ");
/// let written = replacer.finish(&mut out)?;
/// assert_eq!(&out[..written], b"tok_9");
/// # Ok::<(), thimble::Error>(())
/// ```
pub struct SetReplacer<'a, W> {
    set: &'a Tables<'a>,
    with: &'a [W],
    held: Held<'a>,
    splicer: Splicer,
    /// The end of a replacement that did not fit.
    owed: &'a [u8],
    /// How much of the last window is left, if the output was full before its end.
    unfinished: Option<usize>,
    /// The text has ended, and what is held is yet to be written.
    ending: bool,
}

impl<'a, W: AsRef<[u8]>> SetReplacer<'a, W> {
    /// Starts with no workspace, which is enough unless the set ignores case or takes whole words.
    pub fn new(set: &'a Set<'a>, with: &'a [W]) -> Result<Self, Error> {
        Self::with_workspace(set, with, &mut [])
    }

    /// Starts with [`SetStream::workspace_size`](crate::SetStream::workspace_size) bytes of its own. `with` has one
    /// replacement for all the needles, or one for each. A set that reports every occurrence is refused.
    pub fn with_workspace(set: &'a Set<'a>, with: &'a [W], workspace: &'a mut [u8]) -> Result<Self, Error> {
        set.check_replacements(with.len())?;
        let (set, held) = (&set.0, Held::new(&set.0, workspace)?);
        Ok(Self { set, with, held, splicer: Splicer::default(), owed: &[], unfinished: None, ending: false })
    }

    /// Writes what the next chunk makes certain to `out`, which must not be empty, and leaves the rest of `out` as it
    /// was.
    ///
    /// It stops when `out` is full. Then call it again with the rest of the chunk, unchanged and even if that is empty,
    /// until it writes less.
    pub fn feed(&mut self, chunk: &[u8], out: &mut [u8]) -> Result<Replaced, Error> {
        self.write(chunk, false, Slots::new(out))
    }

    /// Ends the text, writes what was held back, and returns how many bytes that is. Call it again until `out` is not
    /// filled. Then it is ready for a new text.
    pub fn finish(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        Ok(self.write(&[], true, Slots::new(out))?.written)
    }

    /// [`Self::feed`] or, if the text `ends` before the chunk, [`Self::finish`].
    #[inline(always)]
    pub(crate) fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error> {
        let (mut output, mut rest) = (Output::bounded(out)?, chunk);
        self.ending |= ends;
        if !self.owed.is_empty() {
            self.owed = output.offer(self.owed);
        }
        while !output.is_full() && (self.ending || self.unfinished.is_some() || !rest.is_empty()) {
            // The search must be shown all that it has seen. With the extra block, a text that shrinks does not fill the
            // output by ever smaller steps.
            let wanted = if self.ending { 0 } else { self.unfinished.unwrap_or(0).max(output.left() + BLOCK) };
            rest = &rest[self.step(&rest[..wanted.min(rest.len())], &mut output)..];
            if output.is_full() {
                self.owed = output.excess(replacement(self.with, self.splicer.replaced));
            }
        }
        Ok(Replaced { written: output.written(), consumed: chunk.len() - rest.len() })
    }

    /// Writes the held bytes and `window`, as far as they are certain and fit. Returns how much of `window` it consumed.
    #[inline(never)]
    fn step(&mut self, window: &[u8], output: &mut Output) -> usize {
        let (set, held, splicer) = (self.set, self.held.len(), &mut self.splicer);
        let text = self.held.text(set, window, self.ending);
        splicer.done = splicer.done.min(text.len());
        if splicer.search.fit(text.len(), splicer.done) {
            splicer.waiting = None;
        }
        let eager = (text.len() - splicer.done) / 2 <= output.left() + BLOCK;
        let stopped = splicer.run(set, &text, self.with, eager, output).is_break();

        // After a stop, all that is kept was already held. Otherwise it begins a needle, where `spelling` finds it.
        let end = if stopped { splicer.done.clamp(held, text.len()) } else { text.len() };
        let start = splicer.search.front.min(splicer.done).min(end);
        let (read, rest) = window.split_at(end - held);
        let spelling = || if stopped { 0..0 } else { splicer.search.prefix(set) };
        let fits = self.held.advance(set, read, end..end, start..end, spelling).is_some();
        splicer.rebase(start);
        self.unfinished = stopped.then_some(rest.len());
        if !fits || self.ending && !stopped {
            self.held.clear(set);
            (*splicer, self.ending) = (Splicer { replaced: splicer.replaced, ..Splicer::default() }, false);
        }
        read.len()
    }
}
