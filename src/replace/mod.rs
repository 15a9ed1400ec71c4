//! Replacing the occurrences of a pattern in a buffer.
//!
//! The plain way is to find an occurrence, copy, and search again. Where occurrences are as common as blanks, that
//! spends its time starting searches and calling `memcpy`, so the default matcher has the loops of `bulk`.

pub(crate) mod bulk;

use crate::kernel::{Slots, outlined};
use crate::pattern::Matcher;
use crate::shared::alphabet::Compare;
use crate::shared::output::Output;
use crate::{Error, Pattern};

impl<C: Compare + Copy> Pattern<'_, C> {
    /// Replaces each occurrence in `text` by `with`. Returns the length of the whole result in elements, and writes as
    /// much of it as fits to `out`. The rest of `out` is left as it was.
    ///
    /// Occurrences are taken leftmost first and never overlap, whatever the options. The empty needle occurs before
    /// each element and at the end. `text` and `with` must be whole numbers of elements.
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
            outlined(|| self.write_replaced(text, with, Slots::new(&mut [])))?;
        }
        let size = self.write_replaced(text, with, out)?;
        Ok(if self.width == 1 { size } else { size / self.width })
    }

    /// Returns the result's length in bytes.
    #[inline(always)]
    fn write_replaced(&self, text: &[u8], with: &[u8], out: Slots<u8>) -> Result<usize, Error> {
        if self.len == 0 {
            return interleave(text, self.width, with, Output::new(out));
        }
        let (mut output, mut rest) = (Output::new(out), text);
        while let Some(offset) = self.first(rest).get() {
            let Some((before, after)) = around(rest, offset * self.width, self.len * self.width) else { break };
            output.push(before);
            output.push(with);
            rest = after;
            match &self.matcher {
                Matcher::Vector(needle) if bulk::suits(needle, rest) => {
                    rest = bulk::advance(needle, before.len(), rest, with, &mut output);
                }
                _ => {}
            }
            if rest.is_empty() {
                return output.finish();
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

/// Writes `text` with `with` before each element and at the end.
#[inline(never)]
fn interleave(text: &[u8], width: usize, with: &[u8], mut output: Output) -> Result<usize, Error> {
    let mut rest = text;
    output.push(with);
    while let (Some((element, after)), false) = (rest.split_at_checked(width), output.is_full()) {
        output.push(element);
        output.push(with);
        rest = after;
    }
    output.skip(replaced_len(rest.len(), rest.len() / width, 0, with.len()));
    output.finish()
}

/// The bytes that `len` become when `count` stretches of `old` bytes each become `new`. It saturates.
#[inline(always)]
fn replaced_len(len: usize, count: usize, old: usize, new: usize) -> usize {
    len.saturating_sub(count.saturating_mul(old)).saturating_add(count.saturating_mul(new))
}
