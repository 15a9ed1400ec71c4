//! What a search can see.

use super::unicode::{Decoded, Letter, MAX_WIDTH};

/// The bytes that a stream holds back, and then a chunk. Offsets count from the first of them all.
#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    /// With whole words: the four bytes before the held ones. At the start of a text they are zeros.
    pub before: [u8; MAX_WIDTH],
    pub held: &'t [u8],
    pub chunk: &'t [u8],
    /// Nothing follows.
    pub last: bool,
}

impl<'t> Text<'t> {
    #[inline(always)]
    pub fn whole(chunk: &'t [u8]) -> Self {
        Self { before: [0; MAX_WIDTH], held: &[], chunk, last: true }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.held.len() + self.chunk.len()
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Option<u8> {
        self.chunk.get(at.wrapping_sub(self.held.len())).or_else(|| self.held.get(at)).copied()
    }

    /// The chunk from `at` on. It is empty if `at` does not lie in the chunk.
    #[inline(always)]
    pub fn rest(&self, at: usize) -> &'t [u8] {
        self.chunk.get(at.wrapping_sub(self.held.len())..).unwrap_or_default()
    }

    /// Without the bytes of the chunk from `end` on.
    #[inline(always)]
    pub fn until(&self, end: usize) -> Self {
        Self { chunk: &self.chunk[..self.chunk.len().min(end.saturating_sub(self.held.len()))], last: false, ..*self }
    }

    /// The four bytes from `at` on, with the first lowest, and zero for those past the end. `at` may have wrapped to
    /// just below 0.
    #[inline(always)]
    pub fn four(&self, at: usize) -> u32 {
        match self.rest(at).first_chunk() {
            Some(&bytes) => u32::from_le_bytes(bytes),
            None => self.four_at_edge(at),
        }
    }

    #[inline(never)]
    fn four_at_edge(&self, at: usize) -> u32 {
        if let rest @ [first, ..] = self.rest(at) {
            return u32::from_le_bytes([*first, *rest.get(1).unwrap_or(&0), *rest.get(2).unwrap_or(&0), 0]);
        }
        (0..MAX_WIDTH).rev().map(|index| at.wrapping_add(index)).fold(0, |word, at| {
            let byte = self.before.get(at.wrapping_add(MAX_WIDTH)).copied().or_else(|| self.get(at));
            word << 8 | u32::from(byte.unwrap_or(0))
        })
    }

    /// The letter at `at`, which is before the end. One that the end of the whole text cuts off is invalid.
    #[inline(always)]
    pub fn decode(&self, at: usize) -> Decoded {
        match Letter::decode(self.four(at), self.len().saturating_sub(at).max(1)) {
            Decoded::Partial(..) if self.last => Decoded::Invalid,
            decoded => decoded,
        }
    }

    /// The letter that ends just before `at`.
    #[inline(always)]
    pub fn letter_before(&self, at: usize) -> Option<Letter> {
        Letter::last(self.four(at.wrapping_sub(MAX_WIDTH)))
    }

    /// Whether a word character ends just before `at`.
    #[inline]
    pub fn has_word_before(&self, at: usize) -> bool {
        self.letter_before(at).is_some_and(Letter::is_word)
    }

    /// Whether a word character begins at `at`, or `None` if only the next chunk can tell.
    #[inline]
    pub fn has_word_at(&self, at: usize) -> Option<bool> {
        if at >= self.len() {
            return self.last.then_some(false);
        }
        match self.decode(at) {
            Decoded::Letter(letter) => Some(letter.is_word()),
            Decoded::Partial(..) => None,
            Decoded::Invalid => Some(false),
        }
    }

    /// The end of the letters from `at` on that fold to `folded` bytes.
    #[inline(never)]
    pub fn skip_letters(&self, mut at: usize, mut folded: usize) -> usize {
        while folded > 0 && at < self.len() {
            match self.rest(at).first_chunk::<16>() {
                Some(bulk) if folded >= bulk.len() && bulk.is_ascii() => {
                    (at, folded) = (at + bulk.len(), folded - bulk.len());
                }
                // The trie has read these letters, so one is missing only if the text has changed.
                _ => {
                    let Decoded::Letter(letter) = self.decode(at) else { break };
                    (at, folded) = (at + letter.width(), folded.saturating_sub(letter.folded().width()));
                }
            }
        }
        at.min(self.len())
    }
}
