//! The needles: checked and measured, then copied. They are kept *folded*: in lower case, if case is ignored.

use core::ops::Range;

use super::fields::{Field, Reader, Writer};
use super::options::{Case, SetOptions};
use super::unicode::{Letter, is_continuation};
use crate::Error;
use crate::kernel::arrays;
use crate::shared::cells::Cells;

/// With these limits every table can be indexed in 32 bits.
pub(super) const MAX_NEEDLES: usize = 1_000_000;
pub(super) const MAX_BYTES: usize = 64 << 20;
/// Folding may turn a letter of two bytes into one of three.
pub(super) const MAX_FOLDED_BYTES: usize = MAX_BYTES / 2 * 3;

/// A needle of at most this many bytes is *short*. The trie spends more memory on those, to follow them faster. The
/// small build has none to spend.
pub(super) const SHORT: usize = if cfg!(small) { 0 } else { 24 };

/// The needles as the caller has them.
#[derive(Clone, Copy)]
pub(super) struct Given<'n> {
    pub count: usize,
    pub get: &'n dyn Fn(usize) -> &'n [u8],
    pub options: SetOptions,
}

/// Refuses a needle that no set with these options can have.
pub(super) fn check(needle: &[u8], options: SetOptions) -> Result<(), Error> {
    let is_text = options.case == Case::Utf8 || options.words;
    if needle.is_empty() {
        Err(Error::EmptySetNeedle)
    } else if is_text && Letter::each(needle).map(Letter::width).sum::<usize>() < needle.len() {
        Err(Error::NotUtf8)
    } else {
        Ok(())
    }
}

/// Passes on the bytes of `needle` in parts, and returns how many they are. It folds them for UTF-8 case only.
#[inline(never)]
fn fold(needle: &[u8], case: Case, take: &mut dyn FnMut(&[u8])) -> usize {
    if case != Case::Utf8 {
        take(needle);
        return needle.len();
    }
    Letter::each(needle).map(Letter::folded).fold(0, |len, letter| {
        take(&letter.word().to_le_bytes()[..letter.width()]);
        len + letter.width()
    })
}

/// Some of the needles.
#[derive(Clone, Copy, Default)]
pub(super) struct Portion {
    pub count: usize,
    /// They have at most this many different prefixes. The figure is exact if they are sorted.
    pub prefixes: usize,
}

/// What the tables' sizes depend on. Lengths are those of the folded needles.
pub(super) struct Census {
    pub options: SetOptions,
    pub count: usize,
    pub bytes: usize,
    pub shortest: usize,
    pub longest: usize,
    pub short: Portion,
    pub long: Portion,
    pub class_count: usize,
    /// A bit for each byte that some needle has.
    used: [u8; 32],
}

impl Census {
    /// Refuses whatever a set cannot take.
    pub fn of(given: &Given) -> Result<Self, Error> {
        Self::within(given, MAX_BYTES)
    }

    /// The same with another limit on the needles' bytes.
    #[inline(never)]
    pub fn within(&Given { count, get, options }: &Given, most_bytes: usize) -> Result<Self, Error> {
        if options.every && options.cover {
            return Err(Error::EveryOccurrence);
        } else if count > MAX_NEEDLES {
            return Err(Error::TooManyNeedles);
        } else if (0..count).map(|index| get(index).len()).fold(0, usize::saturating_add) > most_bytes {
            return Err(Error::NeedlesTooLong);
        }
        let (mut seen, mut bytes, mut shortest, mut longest) = ([false; 256], 0, usize::MAX, 0);
        // The short needles and the long ones, each with the latest among them.
        let mut portions = [(Portion::default(), &[][..]); 2];
        for needle in (0..count).map(get) {
            check(needle, options)?;
            let len = fold(needle, options.case, &mut |part| part.iter().for_each(|&byte| seen[byte as usize] = true));
            (bytes, shortest, longest) = (bytes + len, shortest.min(len), longest.max(len));

            let (portion, latest) = &mut portions[usize::from(len > SHORT)];
            let shared = needle.iter().zip(*latest).take_while(|(a, b)| a == b).count();
            portion.prefixes += len - fold(&needle[..shared], options.case, &mut |_| {});
            (portion.count, *latest) = (portion.count + 1, needle);
        }

        // One class is for the bytes that are in no needle.
        let (mut used, mut class_count) = ([0; 32], 1);
        for byte in (0..=u8::MAX).filter(|&byte| seen[usize::from(byte)]) {
            let byte = if options.case == Case::Exact { byte } else { byte.to_ascii_lowercase() };
            let (bits, bit) = (&mut used[usize::from(byte / 8)], 1 << (byte % 8));
            (class_count, *bits) = (256.min(class_count + usize::from(*bits & bit == 0)), *bits | bit);
        }
        Ok(Self {
            options,
            count,
            bytes,
            shortest,
            longest,
            short: portions[0].0,
            long: portions[1].0,
            class_count,
            used,
        })
    }

    /// Numbers the bytes from 0 on. Those that are equal share a *class*, and so do all that are in no needle.
    pub fn fill_classes(&self, classes: &mut [u8; 256]) {
        let mut next = self.class_count;
        for (byte, class) in classes.iter_mut().enumerate().rev() {
            if self.used[byte / 8] >> (byte % 8) & 1 != 0 {
                next -= 1;
                *class = next as u8;
            }
        }
        if self.options.case != Case::Exact {
            classes.copy_within(usize::from(b'a')..usize::from(b'z') + 1, b'A'.into());
        }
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
    pub const NONE: Self = Self { bytes: &[], starts: Cells(&[0; 4]) };

    pub fn workspace_size(census: &Census) -> usize {
        census.bytes + 4 * (census.count + 1)
    }

    #[inline(never)]
    pub fn copy(given: &Given, workspace: &'a mut [u8]) -> Self {
        let (mut starts, Cells(bytes)) = Cells::<_, 4>(workspace).split(given.count + 1);
        let mut len = 0;
        for index in 0..given.count {
            fold((given.get)(index), given.options.case, &mut |part| {
                for (slot, &byte) in bytes[len..].iter_mut().zip(part) {
                    *slot = if given.options.case == Case::Exact { byte } else { byte.to_ascii_lowercase() };
                }
                len += part.len();
            });
            starts.set(index + 1, len);
        }
        Self { bytes, starts: starts.freeze() }
    }

    pub fn count(&self) -> usize {
        self.starts.0.len() / 4 - 1
    }

    /// Where a needle lies in `bytes`.
    #[inline]
    pub fn range(&self, needle: usize) -> Range<usize> {
        let [start, end] = self.starts.get_many(needle);
        start..end
    }

    #[inline(always)]
    pub fn len(&self, needle: usize) -> usize {
        let range = self.range(needle);
        range.end - range.start
    }

    pub fn get(&self, needle: usize) -> &'a [u8] {
        &self.bytes[self.range(needle)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [u8]> + Clone {
        (0..self.count()).map(|needle| self.get(needle))
    }

    /// Whether a word character begins at `place` in `bytes`.
    pub fn has_word_at(&self, place: usize) -> bool {
        Letter::first(&self.bytes[place..]).is_some_and(Letter::is_word)
    }

    /// Whether one ends just before `place`.
    pub fn has_word_before(&self, place: usize) -> bool {
        self.bytes[..place].iter().rposition(|&byte| !is_continuation(byte)).is_some_and(|at| self.has_word_at(at))
    }
}

/// This is in the frozen part of a saved set.
impl<'a> Field<'a> for Needles<'a> {
    fn save(&self, writer: &mut Writer) {
        self.count().save(writer);
        writer.bytes(self.starts.0);
        writer.bytes(self.bytes);
    }

    /// Whatever the bytes, each needle then lies within them and is not empty.
    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        let count = reader.field().filter(|&count| count <= MAX_NEEDLES)?;
        let starts = Cells(reader.bytes(4 * (count + 1))?);
        let bytes = reader.bytes(starts.get(count)).filter(|bytes| bytes.len() <= MAX_FOLDED_BYTES)?;
        let numbers = |cells: &'a [u8]| arrays(cells).iter().map(|&cell| u32::from_le_bytes(cell));
        let rises =
            numbers(starts.0).zip(numbers(starts.skip(1).0)).fold(true, |all, (start, end)| all & (start < end));
        (starts.get(0) == 0 && rises).then_some(Self { bytes, starts })
    }
}
