//! The needles: checked and measured, then copied in their folded form.

use core::ops::Range;

use super::case::{Case, Letter};
use crate::Error;
use crate::shared::cells::Cells;

/// With these limits every table can be indexed in 32 bits.
pub(super) const MAX_NEEDLES: usize = 1_000_000;
pub(super) const MAX_BYTES: usize = 64 << 20;

/// The needles as the caller has them.
#[derive(Clone, Copy)]
pub(super) struct Given<'n> {
    pub count: usize,
    pub get: &'n dyn Fn(usize) -> &'n [u8],
    pub case: Case,
}

impl Given<'_> {
    /// Passes on the folded bytes of a needle.
    fn fold(&self, index: usize, mut take: impl FnMut(u8)) -> Result<(), Error> {
        let needle = (self.get)(index);
        match self.case {
            Case::Exact => needle.iter().copied().for_each(take),
            Case::Ascii => needle.iter().map(u8::to_ascii_lowercase).for_each(take),
            Case::Utf8 => {
                for letter in Letter::each(needle) {
                    letter.ok_or(Error::NotUtf8)?.folded().bytes().for_each(&mut take);
                }
            }
        }
        Ok(())
    }
}

/// What the tables' sizes depend on. Lengths are those of the folded needles.
pub(super) struct Census {
    pub count: usize,
    pub bytes: usize,
    pub longest: usize,
    /// A number for each byte. Bytes that are equal share one, and so do all that are in no needle.
    pub classes: [u8; 256],
    pub class_count: usize,
}

impl Census {
    /// Refuses whatever a set cannot take.
    pub fn of(given: Given) -> Result<Self, Error> {
        let count = given.count;
        if count > MAX_NEEDLES {
            return Err(Error::TooManyNeedles);
        }
        if (0..count).map(|index| (given.get)(index).len()).fold(0, usize::saturating_add) > MAX_BYTES {
            return Err(Error::NeedlesTooLong);
        }
        let (mut used, mut bytes, mut longest) = ([false; 256], 0, 0);
        for index in 0..count {
            let start = bytes;
            given.fold(index, |byte| (used[usize::from(byte)], bytes) = (true, bytes + 1))?;
            if bytes == start {
                return Err(Error::EmptySetNeedle);
            }
            longest = longest.max(bytes - start);
        }

        let mut class_count = usize::from(used.contains(&false));
        let mut classes = used.map(|used| {
            class_count += usize::from(used);
            if used { (class_count - 1) as u8 } else { 0 }
        });
        if given.case != Case::Exact {
            classes.copy_within(usize::from(b'a')..=usize::from(b'z'), b'A'.into());
        }
        Ok(Self { count, bytes, longest, classes, class_count })
    }
}

/// The folded needles, end to end.
#[derive(Clone, Copy)]
pub(super) struct Needles<'a> {
    pub bytes: &'a [u8],
    /// Where each begins, and where the last ends.
    starts: Cells<&'a [u8], 4>,
}

impl<'a> Needles<'a> {
    pub fn workspace_size(census: &Census) -> usize {
        census.bytes + 4 * (census.count + 1)
    }

    pub fn copy(given: Given, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let (mut starts, Cells(bytes)) = Cells::<_, 4>(workspace).split(given.count + 1);
        let mut len = 0;
        for index in 0..given.count {
            given.fold(index, |byte| (bytes[len], len) = (byte, len + 1))?;
            starts.set(index + 1, len);
        }
        Ok(Self { bytes, starts: starts.freeze() })
    }

    pub fn count(&self) -> usize {
        self.starts.0.len() / 4 - 1
    }

    /// Where a needle lies in `bytes`.
    #[inline(always)]
    pub fn range(&self, needle: usize) -> Range<usize> {
        let [start, end] = self.starts.get_many(needle);
        start..end
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.count()).map(|needle| &self.bytes[self.range(needle)])
    }
}
