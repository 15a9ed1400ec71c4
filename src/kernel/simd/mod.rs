//! The few vector operations that the kernel needs, for each instruction set.
//!
//! A vector has 64 *lanes* of one byte on every back end. AVX-512 holds it in one register. The other instruction sets
//! describe one of their narrower registers, and [`joined`] makes a vector of several.

/// Defines inlined methods, which may use intrinsics. Those may read no memory but the arrays that they are given.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident($self:ident $(, $argument:tt: $type:ty)*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_unsafe, unused_braces)]
        fn $name($self $(, $argument: $type)*) -> $result {
            // SAFETY: `self` proves the instruction set, and each array is as long as what is loaded from it.
            unsafe { $body }
        }
    )*};
}

#[cfg(has_sse2)]
pub(super) mod avx2;
#[cfg(has_avx512)]
pub(super) mod avx512;
#[cfg(any(has_sse2, has_neon, has_simd128))]
mod joined;
#[cfg(has_neon)]
pub(super) mod neon;
pub(super) mod portable;
#[cfg(has_simd128)]
pub(super) mod simd128;
#[cfg(has_sse2)]
pub(super) mod sse2;

/// The lanes in a vector, and so the positions in a text that one vector tests.
pub(crate) const BLOCK: usize = 64;
pub(crate) const HALF: usize = BLOCK / 2;

/// The bit that tells a lower-case ASCII letter from its capital.
pub(crate) const CASE_BIT: u8 = 0x20;

/// An instruction set. Holding a value proves that the processor has it, which is what makes the methods safe.
pub(crate) trait Simd: Copy {
    /// A byte in each lane.
    type Vector: Copy;
    /// True or false in each lane.
    type Truths: Copy;

    /// The bytes in a register. A load at a multiple of this lies in one cache line.
    const REGISTER: usize;
    /// [`Self::load_string`] puts the first byte in lane 0 if its address is a multiple of this.
    const STRING_ALIGNMENT: usize = 1;
    /// Whether it has a byte shuffle. Only then may [`Self::by_low_nibble`] and [`Self::by_high_nibble`] be called.
    const SHUFFLES: bool = false;
    /// Whether it has [`Self::load_masked`]. If not, it has [`Self::load_halves`].
    const MASKED_LOADS: bool = false;

    fn splat(self, byte: u8) -> Self::Vector;
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Vector;
    /// The bytes of little-endian numbers, in each half.
    fn load_words(self, words: [u64; 4]) -> Self::Vector;

    fn load_halves(self, _low: &[u8; HALF], _high: &[u8; HALF]) -> Self::Vector {
        unreachable!()
    }

    /// The lanes that have a bit in `lanes`. The others are not read.
    ///
    /// # Safety
    /// The bytes for those lanes are readable.
    unsafe fn load_masked(self, _address: *const u8, _lanes: u64) -> Self::Vector {
        unreachable!()
    }

    /// A vector with the start of a C string, and the lane of its first byte, which is in the first half. The lanes
    /// before that, and those after the terminator, hold anything. By default they are not read.
    ///
    /// # Safety
    /// A C string begins at `string`.
    #[inline(always)]
    unsafe fn load_string(self, string: *const u8) -> (Self::Vector, usize) {
        // SAFETY: the caller vouches for it.
        (self.load(&unsafe { copy_string(string) }), 0)
    }

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Turns 'A' to 'Z' into 'a' to 'z'.
    fn lower(self, bytes: Self::Vector) -> Self::Vector;

    /// The entry of the table for each byte's low four bits.
    fn by_low_nibble(self, _table: &[u8; 16], _bytes: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    /// The same for its high four bits.
    fn by_high_nibble(self, _table: &[u8; 16], _bytes: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    fn eq(self, a: Self::Vector, b: Self::Vector) -> Self::Truths;
    fn both(self, a: Self::Truths, b: Self::Truths) -> Self::Truths;
    fn either(self, a: Self::Truths, b: Self::Truths) -> Self::Truths;

    /// True in every lane.
    #[inline(always)]
    fn all_true(self) -> Self::Truths {
        self.eq(self.splat(0), self.splat(0))
    }

    /// Adds 1 to the lanes that are true. None may hold 255.
    fn increment(self, counts: Self::Vector, truths: Self::Truths) -> Self::Vector;

    /// The sum of all the lanes.
    #[inline(always)]
    fn sum(self, counts: Self::Vector) -> usize {
        const { assert!(size_of::<Self::Vector>() == BLOCK) };
        // SAFETY: a vector is its lanes and nothing else.
        let lanes: [u8; BLOCK] = unsafe { core::mem::transmute_copy(&counts) };
        lanes.iter().map(|&count| u32::from(count)).sum::<u32>() as usize
    }

    /// Bit `i` is set if lane `i` is true.
    fn mask(self, truths: Self::Truths) -> u64;

    #[inline(always)]
    fn any(self, truths: Self::Truths) -> bool {
        self.mask(truths) != 0
    }

    /// Bit `i` is set if lane `i` is not zero.
    #[inline(always)]
    fn nonzero(self, bytes: Self::Vector) -> u64 {
        !self.mask(self.eq(bytes, self.splat(0)))
    }
}

/// The first bytes of a C string, followed by zeros.
///
/// # Safety
/// A C string begins at `string`.
#[inline(never)]
unsafe fn copy_string(string: *const u8) -> [u8; BLOCK] {
    let mut bytes = [0; BLOCK];
    for (lane, byte) in bytes.iter_mut().enumerate() {
        // SAFETY: no terminator has been passed. A volatile read happens once, so the byte tested is the byte kept.
        *byte = unsafe { string.add(lane).read_volatile() };
        if *byte == 0 {
            break;
        }
    }
    bytes
}

/// Hints that the memory at `address` will soon be read. A hint is not an access: any address will do.
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    #[cfg(has_sse2)]
    sse2::prefetch(address);
    let _ = address;
}
