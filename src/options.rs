//! How a needle is to be matched, and which matcher that calls for.

use crate::kernel::Width;
use crate::matchers::Choice;
use crate::shared::alphabet::{Compare, Elements, NoCompare};
use crate::{Algorithm, Error};

/// How to match a needle. The defaults are the vector matcher, exact bytes and overlapping occurrences.
#[must_use]
pub struct Options<'a, C = NoCompare> {
    algorithm: Algorithm,
    precision: u32,
    pub(crate) overlap: bool,
    alphabet: Elements<C>,
    pub(crate) workspace: &'a mut [u8],
}

impl Options<'_> {
    /// The defaults.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl<C> Default for Options<'_, C> {
    #[inline]
    fn default() -> Self {
        let alphabet = Elements { width: 1, fold: false, compare: None };
        Self { algorithm: Algorithm::Auto, precision: 0, overlap: true, alphabet, workspace: &mut [] }
    }
}

impl<'a, C: Compare + Copy> Options<'a, C> {
    /// Chooses the matcher.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets 1/ε for [`Algorithm::Economic`], or τ for [`Algorithm::Realtime`]. 0 means a default.
    pub fn precision(self, precision: u32) -> Self {
        Self { precision, ..self }
    }

    /// Takes occurrences leftmost first, each after the end of the one before. `find` and `rfind` are not affected.
    pub fn non_overlapping(self) -> Self {
        Self { overlap: false, ..self }
    }

    /// Makes 'A' to 'Z' equal 'a' to 'z'. A wide element folds if its whole value is such a letter.
    pub fn ignore_ascii_case(mut self) -> Self {
        self.alphabet.fold = true;
        self
    }

    /// Reads needles and texts as elements of `size` bytes, which all offsets and counts then count. 0 means 1.
    /// See [`bytes_of`](crate::bytes_of).
    pub fn element_size(mut self, size: usize) -> Self {
        self.alphabet.width = size.max(1);
        self
    }

    /// Compares elements with `compare` and not by their bytes. Its equality must be an equivalence: see [`Compare`].
    /// Pass a reference to a closure that is not `Copy`.
    pub fn compare<D: Compare + Copy>(self, compare: D) -> Options<'a, D> {
        let Self { algorithm, precision, overlap, alphabet: Elements { width, fold, .. }, workspace } = self;
        Options { algorithm, precision, overlap, alphabet: Elements { width, fold, compare: Some(compare) }, workspace }
    }

    /// Lends the pattern room for its tables: [`Self::workspace_size`] bytes, at any alignment.
    pub fn workspace(self, workspace: &'a mut [u8]) -> Self {
        Self { workspace, ..self }
    }

    /// The bytes of workspace that a needle of `needle_len` elements takes. It is 0 for most matchers.
    pub fn workspace_size(&self, needle_len: usize) -> Result<usize, Error> {
        let size = match self.named()? {
            Some(choice) => choice.workspace_size(needle_len.max(1))?,
            None => 0,
        };
        if needle_len > isize::MAX as usize / self.alphabet.width {
            return Err(Error::TooLarge);
        }
        Ok(if needle_len == 0 { 0 } else { size })
    }

    /// The alphabet, if it makes sense and each of `words` is a whole number of its elements.
    #[inline]
    pub(crate) fn alphabet(&self, words: &[&[u8]]) -> Result<Elements<C>, Error> {
        let Elements { width, fold, compare } = self.alphabet;
        if fold && compare.is_some() {
            Err(Error::FoldWithCompare)
        } else if width > 1 && words.iter().any(|word| word.len() % width != 0) {
            Err(Error::PartialElement)
        } else {
            Ok(self.alphabet)
        }
    }

    /// The named matcher to use, or none for the vector matcher.
    #[inline]
    pub(crate) fn named(&self) -> Result<Option<Choice<C>>, Error> {
        let alphabet = self.alphabet(&[])?;
        let algorithm = match self.algorithm {
            Algorithm::Auto if alphabet.compare.is_some() => Algorithm::Sampling,
            Algorithm::Auto if Width::of(alphabet.width).is_some() => return Ok(None),
            // The one other matcher that needs no workspace and can stream.
            Algorithm::Auto => Algorithm::Ordered,
            named => named,
        };
        Ok(Some(Choice { algorithm, precision: self.precision, alphabet, overlap: self.overlap }))
    }
}
