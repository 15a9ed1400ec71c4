//! Which bytes and letters count as equal.

use core::iter;

use super::case_table::{BLOCK, CASED_BLOCKS, KINDS, ROWS, STEPS};

/// How a set treats case. Each setting includes the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Case {
    #[default]
    Exact,
    Ascii,
    Utf8,
}

/// A code point. It is never a surrogate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Letter(u32);

/// What some bytes begin with.
pub(super) enum Decoded {
    Letter(Letter),
    /// They end before the letter does. It lies between these two, if it turns out to be valid.
    Partial(Letter, Letter),
    Invalid,
}

impl Letter {
    /// Reads the first `available` of four bytes, which lie in `word` with the first lowest. At least one is available.
    #[inline(always)]
    pub fn decode(word: u32, available: usize) -> Decoded {
        let [lead, second, ..] = word.to_le_bytes();
        match lead {
            ..0x80 => Decoded::Letter(Self(lead.into())),
            0xC2..0xE0 if available >= 2 && is_continuation(second) => {
                Decoded::Letter(Self(u32::from(lead & 0x1F) << 6 | u32::from(second & 0x3F)))
            }
            0xE1..0xED if available >= 3 && word & 0xC0_C000 == 0x80_8000 => {
                Decoded::Letter(Self((word & 0x0F) << 12 | word >> 2 & 0xFC0 | word >> 16 & 0x3F))
            }
            0xC2..0xF5 => Self::decode_any(word.to_le_bytes(), available),
            _ => Decoded::Invalid,
        }
    }

    fn decode_any(bytes: [u8; 4], available: usize) -> Decoded {
        let len = width_after(bytes[0]);
        let mut point = u32::from(bytes[0] & 0x7F >> len);
        for &byte in &bytes[1..len.min(available)] {
            if !is_continuation(byte) {
                return Decoded::Invalid;
            }
            point = point << 6 | u32::from(byte & 0x3F);
        }
        let least = [0x80, 0x800, 0x1_0000][len - 2];
        if available < len {
            let unknown = 6 * (len - available);
            Decoded::Partial(Self(least.max(point << unknown)), Self(((point + 1) << unknown) - 1))
        } else if point >= least && char::from_u32(point).is_some() {
            Decoded::Letter(Self(point))
        } else {
            Decoded::Invalid
        }
    }

    /// The letters of `bytes`, and `None` for whatever is not UTF-8, at which they end.
    pub fn each(mut bytes: &[u8]) -> impl Iterator<Item = Option<Self>> {
        iter::from_fn(move || {
            let word = bytes.iter().take(4).rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
            let letter = match Self::decode(word, bytes.first().and(Some(bytes.len()))?) {
                Decoded::Letter(letter) => Some(letter),
                _ => None,
            };
            bytes = letter.map_or(&[], |letter| &bytes[letter.width()..]);
            Some(letter)
        })
    }

    /// Its length in UTF-8.
    #[inline(always)]
    pub fn width(self) -> usize {
        1 + usize::from(self.0 >= 0x80) + usize::from(self.0 >= 0x800) + usize::from(self.0 >= 0x1_0000)
    }

    /// Its bytes in UTF-8, with the first lowest.
    #[inline(always)]
    pub fn word(self) -> u32 {
        let tail = |after: u32| 0x80 | self.0 >> (6 * after) & 0x3F;
        match self.0 {
            ..0x80 => self.0,
            0x80..0x800 => 0xC0 | self.0 >> 6 | tail(0) << 8,
            0x800..0x1_0000 => 0xE0 | self.0 >> 12 | tail(1) << 8 | tail(0) << 16,
            _ => 0xF0 | self.0 >> 18 | tail(2) << 8 | tail(1) << 16 | tail(0) << 24,
        }
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.word().to_le_bytes().into_iter().take(self.width())
    }

    /// Its row in the table, which is 0 if no letter near it has a case.
    #[inline(always)]
    fn row(self) -> usize {
        ROWS.get(self.0 as usize / BLOCK).map_or(0, |&row| row.into())
    }

    #[inline(always)]
    fn steps(self) -> (i32, i32) {
        STEPS[usize::from(KINDS[self.row() * BLOCK + self.0 as usize % BLOCK])]
    }

    /// The one spelling that stands for all of its own.
    #[inline(always)]
    pub fn folded(self) -> Self {
        Self(self.0.wrapping_add_signed(self.steps().0))
    }

    /// The other letters that fold as it does: at most [`MAX_SPELLINGS`] less one.
    pub fn others(self) -> impl Iterator<Item = Self> {
        let after = move |letter: &Self| Some(Self(letter.0.wrapping_add_signed(letter.steps().1)));
        iter::successors(after(&self), after).take_while(move |&letter| letter != self)
    }
}

/// The most letters that fold alike, as do θ, Θ, ϑ and ϴ.
pub(super) const MAX_SPELLINGS: usize = 4;

/// How many times as long as its folded form a spelling can be, as the Kelvin sign is beside `k`.
pub(super) const MAX_GROWTH: usize = 3;

#[inline(always)]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of a valid letter that begins with `lead`.
#[inline(always)]
pub(super) fn width_after(lead: u8) -> usize {
    1 + usize::from(lead >= 0xC0) + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

/// The letters that a text may use in place of those in the folded needles.
#[derive(Clone, Copy)]
pub(super) struct Variants([u64; CASED_BLOCKS.len()]);

impl Variants {
    pub const NONE: Self = Self([0; CASED_BLOCKS.len()]);

    /// Those of `folded`, which is UTF-8.
    #[inline(never)]
    pub fn of(folded: &[u8]) -> Self {
        let mut variants = Self::NONE;
        for other in Letter::each(folded).flatten().flat_map(Letter::others) {
            variants.0[other.row() - 1] |= 1 << (other.0 as usize % BLOCK);
        }
        variants
    }

    pub fn all(&self) -> impl Iterator<Item = Letter> {
        self.between(Letter(0), Letter(char::MAX.into()))
    }

    /// Those in the blocks from `first`'s to `last`'s. The letters that share some first bytes fill whole blocks.
    pub fn between(&self, first: Letter, last: Letter) -> impl Iterator<Item = Letter> {
        let start_of = |row: usize| u32::from(CASED_BLOCKS[row]) * BLOCK as u32;
        let skipped = CASED_BLOCKS.partition_point(|&block| u32::from(block) < first.0 / BLOCK as u32);
        (skipped..self.0.len()).take_while(move |&row| start_of(row) <= last.0).flat_map(move |row| {
            iter::successors(Some(self.0[row]), |bits| Some(bits & bits.wrapping_sub(1)))
                .take_while(|&bits| bits != 0)
                .map(move |bits| Letter(start_of(row) + bits.trailing_zeros()))
        })
    }
}
