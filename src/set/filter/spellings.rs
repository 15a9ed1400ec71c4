//! The ways in which a text may spell the start of a needle, with letters as long as the needle's own.

use core::array;

use crate::kernel::CASE_BIT;
use crate::set::options::Case;
use crate::set::unicode::{Letter, MAX_SPELLINGS, is_continuation};

/// The filter looks at no more of a needle than this.
pub(super) const WINDOW: usize = 96;

/// The bytes of a word.
pub(super) const WORD: usize = 8;

/// Keeps the first `len` bytes of a word. Where case is ignored, it drops the bit in which most letters' cases differ.
#[inline(always)]
pub(super) fn word_mask(len: usize, case: Case) -> u64 {
    let byte = if case == Case::Exact { u8::MAX } else { !CASE_BIT };
    u64::from_le_bytes([byte; WORD]) >> (8 * (WORD - len))
}

/// The word at `at`.
#[inline(always)]
pub(super) fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + WORD].try_into().unwrap())
}

/// How often `needle` repeats its first byte before any other, as far as the filter looks.
pub(super) fn leading_run(needle: &[u8]) -> usize {
    needle.iter().take(WINDOW).take_while(|&&byte| byte == needle[0]).count()
}

pub(super) struct Spellings {
    /// The first row is the folded needle. Each letter may be taken from any row.
    rows: [[u8; WINDOW + WORD]; MAX_SPELLINGS],
    pub len: usize,
}

impl Spellings {
    pub fn of(needle: &[u8], case: Case) -> Self {
        let (mut first, len) = ([0; WINDOW + WORD], needle.len().min(WINDOW));
        first[..len].copy_from_slice(&needle[..len]);
        let mut rows = [first; MAX_SPELLINGS];
        match case {
            Case::Exact => {}
            Case::Ascii => rows[1].make_ascii_uppercase(),
            Case::Utf8 => {
                let mut at = 0;
                for letter in Letter::each(needle) {
                    let others = letter.others().filter(|other| other.width() == letter.width());
                    for (row, other) in rows[1..].iter_mut().zip(others) {
                        row[at..]
                            .iter_mut()
                            .zip(other.word().to_le_bytes().into_iter().take(other.width()))
                            .for_each(|(place, byte)| *place = byte);
                    }
                    at += letter.width();
                    if at >= len {
                        break;
                    }
                }
            }
        }
        Self { rows, len }
    }

    /// The bytes that may lie at `offset`, the folded one first.
    pub fn bytes(&self, offset: usize) -> impl Iterator<Item = u8> {
        let folded = self.rows[0][offset];
        let others = self.rows[1..].iter().map(move |row| row[offset]).filter(move |&byte| byte != folded);
        [folded].into_iter().chain(others)
    }

    /// The folded needle's word at `offset`.
    pub fn folded(&self, offset: usize) -> u64 {
        word(&self.rows[0], offset)
    }

    /// The bits of the word at `offset` in which spellings differ.
    pub fn loose(&self, offset: usize) -> u64 {
        self.rows.iter().fold(0, |loose, row| loose | word(row, offset) ^ self.folded(offset))
    }

    /// Passes on each word that may lie at `offset`, less the bits that are not in `mask`.
    #[inline(never)]
    pub fn words(&self, offset: usize, mask: u64, take: &mut dyn FnMut(u64)) {
        let folded = self.folded(offset);
        let changes = array::from_fn(|row| (word(&self.rows[row], offset) ^ folded) & mask);
        vary(folded & mask, folded, changes, take);
    }
}

/// Passes on `word` with each choice of `changes` for the first letter that has any, and so on for the others.
fn vary(word: u64, folded: u64, changes: [u64; MAX_SPELLINGS], take: &mut dyn FnMut(u64)) {
    let any = changes.iter().fold(0, |any, change| any | change);
    if any == 0 {
        return take(word);
    }
    let first = any.trailing_zeros() as usize / 8;
    let end = (first + 1..WORD).find(|&lane| !is_continuation(folded.to_le_bytes()[lane])).unwrap_or(WORD);
    let letter = word_mask(end, Case::Exact);
    for (row, change) in changes.iter().enumerate() {
        if row == 0 || change & letter != 0 {
            vary(word ^ change & letter, folded, changes.map(|change| change & !letter), take);
        }
    }
}
