//! Periods, maximal suffixes and overhangs, in linear time and constant space, over any ordered alphabet.

use crate::periods::{MaximalSuffix, Overhangs};
use crate::shared::alphabet::{Alphabet, Bytes, Compare};
use crate::{Error, Options};

/// The smallest period of `word`: the least shift at which it agrees with itself. It is 0 for the empty word.
///
/// ```
/// assert_eq!(thimble::period(b"abaabaab"), 3);
/// ```
pub fn period(word: &[u8]) -> usize {
    word.len() - Overhangs::new(Bytes, word, word).longest()
}

/// These use the options' alphabet alone: element size, case folding and comparison, which must be a total order.
/// Without a comparison, elements are ordered as their bytes are.
impl<C: Compare + Copy> Options<'_, C> {
    /// All periods of `word` in increasing order. The last is its length.
    pub fn periods<'w>(&self, word: &'w [u8]) -> Result<impl Iterator<Item = usize> + use<'w, C>, Error> {
        let len = self.alphabet(&[word])?.len(word);
        Ok(self.overhangs(word, word)?.chain((len > 0).then_some(len)))
    }

    /// Where the alphabetically greatest suffix of `word` starts, and that suffix's smallest period.
    /// Both are 0 for the empty word.
    pub fn maximal_suffix(&self, word: &[u8]) -> Result<(usize, usize), Error> {
        let suffix = MaximalSuffix::of(&self.alphabet(&[word])?, word);
        Ok(if word.is_empty() { (0, 0) } else { (suffix.start, suffix.period) })
    }

    /// The offsets, in increasing order, at which an occurrence of `needle` begins in `text` but is cut off by its end.
    pub fn overhangs<'w>(
        &self,
        needle: &'w [u8],
        text: &[u8],
    ) -> Result<impl Iterator<Item = usize> + use<'w, C>, Error> {
        let alphabet = self.alphabet(&[needle, text])?;
        let text_len = alphabet.len(text);
        Ok(Overhangs::new(alphabet, needle, text).map(move |len| text_len - len))
    }
}
