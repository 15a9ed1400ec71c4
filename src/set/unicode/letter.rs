//! One character of UTF-8. Here a *letter* is any character, and its *spellings* are those that differ only in case.

use core::iter;

use super::case_table::{self, CROSSINGS, KINDS, LINES, ROW, TO_FOLDED, TO_NEXT};
use super::word_table::{EDGES, FAR_EDGES, PAGE, PAGES};

/// A code point. It is never a surrogate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::set) struct Letter(u32);

/// What some bytes begin with.
pub(in crate::set) enum Decoded {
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

    /// The letter that `bytes` begin with, if there is a whole one.
    pub fn first(bytes: &[u8]) -> Option<Self> {
        let word = bytes.iter().take(MAX_WIDTH).rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
        match Self::decode(word, bytes.first().and(Some(bytes.len()))?) {
            Decoded::Letter(letter) => Some(letter),
            _ => None,
        }
    }

    /// The letter that four bytes end with, if there is one. They lie in `word` with the first lowest.
    #[inline]
    pub fn last(word: u32) -> Option<Self> {
        let is_not_continuation = (word ^ 0x8080_8080) & 0xC0C0_C0C0;
        let width = 1 + (is_not_continuation | 1).leading_zeros() as usize / 8;
        match Self::decode(word >> (8 * (MAX_WIDTH - width)), width) {
            Decoded::Letter(letter) if letter.width() == width => Some(letter),
            _ => None,
        }
    }

    /// The letters of `bytes`, as far as those are UTF-8.
    pub fn each(mut bytes: &[u8]) -> impl Iterator<Item = Self> {
        iter::from_fn(move || Self::first(bytes).inspect(|letter| bytes = &bytes[letter.width()..]))
    }

    /// Its length in UTF-8.
    #[inline(always)]
    pub fn width(self) -> usize {
        1 + usize::from(self.0 >= 0x80) + usize::from(self.0 >= 0x800) + usize::from(self.0 >= 0x1_0000)
    }

    /// Its bytes in UTF-8, with the first lowest.
    #[inline]
    pub fn word(self) -> u32 {
        let tail = |after: u32| 0x80 | self.0 >> (6 * after) & 0x3F;
        match self.0 {
            ..0x80 => self.0,
            0x80..0x800 => 0xC0 | self.0 >> 6 | tail(0) << 8,
            0x800..0x1_0000 => 0xE0 | self.0 >> 12 | tail(1) << 8 | tail(0) << 16,
            _ => 0xF0 | self.0 >> 18 | tail(2) << 8 | tail(1) << 16 | tail(0) << 24,
        }
    }

    /// The letter to which one of the tables of distances leads.
    #[inline]
    fn moved(self, distances: &[u16]) -> Self {
        let point = self.0 as usize;
        let page = case_table::PAGES.get(point / ROW / ROW).map_or(0, |&page| usize::from(page));
        let line = usize::from(LINES[page * ROW + point / ROW % ROW]);
        let distance = distances[usize::from(KINDS[line * ROW + point % ROW])];
        Self(self.0 & !0xFFFF | u32::from(distance.wrapping_add(point as u16)))
    }

    /// The one spelling that stands for all of its own.
    #[inline(always)]
    pub fn folded(self) -> Self {
        self.moved(&TO_FOLDED)
    }

    /// The other letters that fold as it does: at most [`MAX_SPELLINGS`] less one.
    pub fn others(self) -> impl Iterator<Item = Self> {
        let after = move |letter: &Self| Some(letter.moved(&TO_NEXT));
        iter::successors(after(&self), after).take_while(move |&letter| letter != self)
    }

    /// The folded forms of the letters from `first` to `last`, where those differ in more than their last byte, and
    /// perhaps of others. They come in groups, each with the bytes that begin all of those forms, the first lowest.
    #[inline(always)]
    pub fn distant_foldings(first: Self, last: Self) -> impl Iterator<Item = (u32, impl Iterator<Item = Self>)> {
        let skipped = CROSSINGS.partition_point(|&(start, ..)| start < first.0);
        CROSSINGS[skipped..].iter().take_while(move |&&(start, ..)| start <= last.0).map(|&(start, len, [a, b, c])| {
            (u32::from_le_bytes([a, b, c, 0]), (start..start + u32::from(len)).map(|point| Self(point).folded()))
        })
    }

    /// Whether it is a word character: one of Unicode's `\w`, but not U+FE0E or U+FE0F. All spellings of a letter agree in this.
    #[inline]
    pub fn is_word(self) -> bool {
        static ASCII: [bool; 128] = {
            let (mut table, mut byte) = ([false; 128], 0u8);
            while byte < 128 {
                (table[byte as usize], byte) = (byte.is_ascii_alphanumeric() || byte == b'_', byte + 1);
            }
            table
        };
        if let Some(&is_word) = ASCII.get(self.0 as usize) {
            return is_word;
        }
        let page = (self.0 / PAGE) as usize;
        let Some(&[start, end]) = PAGES.get(page..page + 2) else {
            return FAR_EDGES.partition_point(|&edge| edge <= self.0) % 2 == 1;
        };
        let (start, end) = (usize::from(start), usize::from(end));
        (start + EDGES[start..end].partition_point(|&edge| edge <= self.0 as u8)) % 2 == 1
    }
}

/// The most bytes in a letter.
pub(in crate::set) const MAX_WIDTH: usize = 4;

/// The most letters that fold alike, as do θ, Θ, ϑ and ϴ.
pub(in crate::set) const MAX_SPELLINGS: usize = 4;

#[inline(always)]
pub(in crate::set) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of a valid letter that begins with `lead`.
#[inline(always)]
pub(in crate::set) fn width_after(lead: u8) -> usize {
    1 + usize::from(lead >= 0xC0) + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}
