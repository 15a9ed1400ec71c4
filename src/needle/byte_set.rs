//! Roughly which bytes a needle has.

/// A bit for each byte modulo 32, which merges the cases.
#[derive(Clone, Copy)]
pub(crate) struct ByteSet(u32);

impl ByteSet {
    pub const ALL: Self = Self(u32::MAX);

    #[inline(never)]
    pub fn of(bytes: &[u8]) -> Self {
        Self(bytes.iter().fold(0, |set, byte| set | 1 << (byte % 32)))
    }

    #[inline(always)]
    pub fn lacks(self, byte: u8) -> bool {
        self.0 >> (byte % 32) & 1 == 0
    }

    /// It has at least so many bytes.
    #[inline(always)]
    pub fn len(self) -> u32 {
        self.0.count_ones()
    }
}
