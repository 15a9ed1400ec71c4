//! Replacing the occurrences of a pattern in a buffer.
//!
//! The plain way is to find an occurrence, copy, and search again. Where occurrences are as common as blanks, that
//! spends its time starting searches and calling `memcpy`, so the default matcher has the loops of `bulk`, and
//! one for a `line`.

pub(crate) mod bulk;
mod line;

use core::ops::ControlFlow;

use crate::kernel::Slots;
use crate::pattern::Matcher;
use crate::shared::alphabet::Compare;
use crate::shared::found::Found;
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
        match &self.matcher {
            Matcher::Vector(needle) if line::suits(needle, text, with) => {
                Ok(line::replace(needle.symbols.isa, needle.bytes[0], text, with, out))
            }
            _ => self.replace_any(text, with, out),
        }
    }

    #[inline(never)]
    fn replace_any(&self, text: &[u8], with: &[u8], mut out: Slots<u8>) -> Result<usize, Error> {
        let first = if text.len() < self.len { Found::NONE } else { self.first(text) };
        // Most lines have no occurrence, and need nothing of what the others set up.
        let size = if first.get().is_none() {
            out.copy(0, text);
            text.len()
        } else {
            Output::fill(out, text.len(), with.len(), |output| match self.len {
                0 => interleave(text, self.width, with, output),
                _ => _ = self.append_replaced(first, text, with, output),
            })?
        };
        Ok(if self.width == 1 { size } else { size / self.width })
    }

    /// Appends `text` with its occurrences replaced, given the `first`. Returns what the output's bound leaves of it. The
    /// needle is not empty.
    #[inline(always)]
    pub(crate) fn append_replaced<'t>(
        &self,
        first: Found,
        text: &'t [u8],
        with: &[u8],
        output: &mut Output,
    ) -> &'t [u8] {
        let (mut found, mut rest, old) = (first, text, self.len * self.width);
        while let Some((before, after)) = found.get().and_then(|offset| around(rest, offset * self.width, old)) {
            if let ControlFlow::Break(taken) = output.push_text(before) {
                return &rest[taken..];
            }
            output.push(with);
            rest = match &self.matcher {
                Matcher::Vector(needle) if bulk::pays(after, before.len()) => {
                    bulk::advance(needle, before.len(), after, with, output)
                }
                _ => after,
            };
            found = if rest.len() < old { Found::NONE } else { self.first(rest) };
        }
        output.offer(rest)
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
