//! Tables of numbers in a caller's workspace, which may lie at any alignment.

use crate::Error;

pub(crate) const WORD: usize = size_of::<usize>();

/// Bytes read as an array of numbers, `SIZE` bytes each.
#[derive(Clone, Copy)]
pub(crate) struct Cells<B, const SIZE: usize = WORD>(pub B);

/// The bytes that `count` items of `size` bytes take, if any buffer can be that long.
pub(crate) fn bytes_for(count: usize, size: usize) -> Result<usize, Error> {
    count.checked_mul(size).filter(|&bytes| isize::try_from(bytes).is_ok()).ok_or(Error::TooLarge)
}

/// The bytes that `count` full-width cells take. A count that has saturated is refused like any other that large.
pub(crate) fn bytes_for_words(count: usize) -> Result<usize, Error> {
    bytes_for(count, WORD)
}

impl<B: AsRef<[u8]>, const SIZE: usize> Cells<B, SIZE> {
    #[inline]
    pub fn get(&self, index: usize) -> usize {
        self.get_many::<1>(index)[0]
    }

    /// The `N` cells from `index` on.
    #[inline]
    pub fn get_many<const N: usize>(&self, index: usize) -> [usize; N] {
        let bytes = &self.0.as_ref()[index * SIZE..index * SIZE + N * SIZE];
        core::array::from_fn(|cell| {
            let mut word = [0; WORD];
            word[..SIZE].copy_from_slice(&bytes[cell * SIZE..][..SIZE]);
            usize::from_le_bytes(word)
        })
    }
}

impl<const SIZE: usize> Cells<&[u8], SIZE> {
    /// The cells after the first `count`.
    #[inline]
    pub fn skip(self, count: usize) -> Self {
        Self(&self.0[count * SIZE..])
    }
}

impl<'a, const SIZE: usize> Cells<&'a mut [u8], SIZE> {
    #[inline]
    pub fn set(&mut self, index: usize, value: usize) {
        self.set_many(index, [value]);
    }

    #[inline]
    pub fn set_many<const N: usize>(&mut self, index: usize, values: [usize; N]) {
        for (cell, value) in self.0[index * SIZE..][..N * SIZE].chunks_exact_mut(SIZE).zip(values) {
            cell.copy_from_slice(&value.to_le_bytes()[..SIZE]);
        }
    }

    /// The first `count` cells, and the rest.
    pub fn split(self, count: usize) -> (Self, Self) {
        let (first, rest) = self.0.split_at_mut(count * SIZE);
        (Self(first), Self(rest))
    }

    /// The cells so far, to read while more are still to be written.
    #[inline]
    pub fn view(&self) -> Cells<&[u8], SIZE> {
        Cells(self.0)
    }

    /// The finished table.
    pub fn freeze(self) -> Cells<&'a [u8], SIZE> {
        Cells(self.0)
    }
}
