//! The result of a search for one occurrence.

/// An offset, or none, in one register and as C wants it.
#[derive(Clone, Copy)]
pub(crate) struct Found(isize);

impl Found {
    pub const NONE: Self = Self(-1);

    #[inline(always)]
    pub fn at(offset: usize) -> Self {
        Self(offset as isize)
    }

    /// [`Self::at`] if something `occurs` there, with no branch.
    #[inline(always)]
    pub fn at_if(occurs: bool, offset: usize) -> Self {
        Self(offset as isize | (isize::from(occurs) - 1))
    }

    #[inline(always)]
    pub fn get(self) -> Option<usize> {
        usize::try_from(self.0).ok()
    }

    /// The offset, or -1.
    #[inline(always)]
    pub const fn signed(self) -> isize {
        self.0
    }
}
