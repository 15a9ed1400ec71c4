//! Replacing the occurrences of a pattern in a buffer.
//!
//! A search that starts anew for each occurrence spends its time starting, where occurrences are as common as blanks.
//! So the default matcher finds a batch of them at a time. The batch also tells how far the result will reach, and
//! within that the short pieces are copied with no regard for their exact length.

use crate::kernel::Slots;
use crate::pattern::Matcher;
use crate::search::{self, Needle};
use crate::shared::alphabet::Compare;
use crate::shared::hits::Hits;
use crate::shared::output::{Output, SHORT_COPY};
use crate::{Error, Pattern};

/// Occurrences in a batch. Their offsets must fit on a small stack, above the search's own frames.
const BATCH: usize = 64;

/// A text of fewer bytes has too few occurrences to repay setting up the search for a batch.
const SHORT_TEXT: usize = 64;

impl<C: Compare + Copy> Pattern<'_, C> {
    /// Replaces each occurrence in `text` by `with`. Returns the length of the whole result in elements, and writes as
    /// much of it as fits to `out`. The rest of `out` is left as it was.
    ///
    /// Occurrences are taken leftmost first and never overlap, whatever the options. The empty needle occurs before each
    /// element and at the end. `text` and `with` must be whole numbers of elements.
    ///
    /// ```
    /// let pattern = thimble::Pattern::new(b"colour");
    /// let text = b"a colour, a colt";
    /// let mut out = vec![0; pattern.replace(text, b"hue", &mut [])?];
    /// pattern.replace(text, b"hue", &mut out)?;
    /// assert_eq!(out, b"a hue, a colt");
    /// # Ok::<(), thimble::Error>(())
    /// ```
    pub fn replace(&self, text: &[u8], with: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        if self.width > 1 && (text.len() % self.width != 0 || with.len() % self.width != 0) {
            return Err(Error::PartialElement);
        }
        self.replace_into(text, with, Slots::new(out))
    }

    /// `text` and `with` are whole numbers of elements.
    #[inline(always)]
    pub(crate) fn replace_into(&self, text: &[u8], with: &[u8], out: Slots<u8>) -> Result<usize, Error> {
        if Output::may_overflow(text.len(), with.len()) {
            self.write_replaced(text, with, Slots::new(&mut []))?;
        }
        let size = self.write_replaced(text, with, out)?;
        Ok(if self.width == 1 { size } else { size / self.width })
    }

    /// Returns the result's length in bytes.
    #[inline(never)]
    fn write_replaced(&self, text: &[u8], with: &[u8], out: Slots<u8>) -> Result<usize, Error> {
        let (mut output, mut rest) = (Output::new(out), text);
        if self.len == 0 {
            interleave(text, self.width, with, &mut output);
            return output.finish();
        }
        // Many texts have no occurrence, and the search for the first has nothing to set up.
        while let Some(offset) = self.first(rest).get() {
            let Some((before, after)) = around(rest, offset * self.width, self.len * self.width) else { break };
            output.push(before);
            output.push(with);
            rest = after;
            if let (Matcher::Vector(needle), true) = (&self.matcher, !cfg!(small) && rest.len() >= SHORT_TEXT) {
                return replace_in_batches(needle, rest, with, output);
            }
        }
        output.push(rest);
        output.finish()
    }
}

/// What lies before and after the `len` bytes at `start`. An occurrence lies in the text unless that has changed.
#[inline(always)]
fn around(text: &[u8], start: usize, len: usize) -> Option<(&[u8], &[u8])> {
    let (before, rest) = text.split_at_checked(start)?;
    Some((before, rest.get(len..)?))
}

/// Appends `text` with `with` before each element and at the end.
fn interleave(text: &[u8], width: usize, with: &[u8], output: &mut Output) {
    let mut rest = text;
    output.push(with);
    while let (Some((element, after)), false) = (rest.split_at_checked(width), output.is_full()) {
        output.push(element);
        output.push(with);
        rest = after;
    }
    output.skip(replaced_len(rest.len(), rest.len() / width, 0, with.len()));
}

/// The bytes that `len` become when `count` stretches of `old` bytes each become `new`. It saturates.
#[inline(always)]
fn replaced_len(len: usize, count: usize, old: usize, new: usize) -> usize {
    len.saturating_sub(count.saturating_mul(old)).saturating_add(count.saturating_mul(new))
}

/// Appends `text` with its occurrences replaced, and finishes the output.
#[inline(always)]
fn replace_in_batches(needle: &Needle, text: &[u8], with: &[u8], mut output: Output) -> Result<usize, Error> {
    let (width, old) = (needle.symbols.width, needle.bytes.len());
    let (mut rest, mut offsets) = (text, [0; BATCH]);
    while !output.is_full() {
        let mut hits = Hits::stream(Slots::new(&mut offsets), width.elements(old), 0);
        search::find_all(needle, rest, false, &mut hits);
        let count = hits.count();
        rest = splice(rest, &offsets[..count.min(BATCH)], width.size_of(1), old, with, &mut output);
        if count < BATCH {
            output.push(rest);
            return output.finish();
        }
    }
    let mut hits = Hits::counting();
    search::find_all(needle, rest, false, &mut hits);
    output.skip(replaced_len(rest.len(), hits.count(), old, with.len()));
    output.finish()
}

/// Appends `text` up to the end of the last of `offsets`, which count elements of `width` bytes, with `with` for the
/// `old` bytes at each. Returns the rest. Out of line, so that the search does not have its frame underneath.
#[inline(never)]
fn splice<'t>(text: &'t [u8], offsets: &[u64], width: usize, old: usize, with: &[u8], shared: &mut Output) -> &'t [u8] {
    let Some(&last) = offsets.last() else { return text };
    // A copy of its own can live in registers.
    let mut output = core::mem::replace(shared, Output::new(Slots::new(&mut [])));
    output.promise(replaced_len(last as usize * width + old, offsets.len(), old, with.len()));

    let mut padded = [0; SHORT_COPY];
    let source = match padded.get_mut(..with.len()) {
        Some(start) => {
            start.copy_from_slice(with);
            &padded
        }
        None => with,
    };
    let mut rest = text;
    for &offset in offsets {
        let gap = (offset as usize * width).wrapping_sub(text.len() - rest.len());
        let Some((_, after)) = around(rest, gap, old) else { continue };
        output.push_prefix(rest, gap);
        output.push_prefix(source, with.len());
        rest = after;
    }
    *shared = output;
    rest
}
