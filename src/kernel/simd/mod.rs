//! The few vector operations that the kernel needs, for each instruction set.

/// Defines methods of [`Simd`] that are made of intrinsics. Those may read no memory but the arrays that they are given.
#[allow(unused_macros, reason = "some targets have no vectors")]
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
pub(crate) mod avx2;
#[cfg(has_neon)]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(has_simd128)]
pub(crate) mod simd128;
#[cfg(has_sse2)]
pub(crate) mod sse2;

use crate::outline::outlined_if;

/// The bytes in a vector. An instruction set with narrower registers uses several for each.
pub(crate) const LANES: usize = 32;

/// The bit that tells a lower-case ASCII letter from its capital.
pub(crate) const CASE_BIT: u8 = 0x20;

/// An instruction set. Holding a value proves that the processor has it, which is what makes the methods safe.
///
/// A vector holds either bytes or, as [`Self::eq`] returns it, one truth value per lane. The two do not mix:
/// what bits make a truth value depends on the back end.
pub(crate) trait Simd: Copy {
    type Vector: Copy;

    /// Whether it has a byte shuffle. Only then may [`Self::high_nibbles`] and [`Self::lookup`] be called.
    const SHUFFLES: bool = false;

    /// Whether only tests and measurements choose this back end, so that its size matters more than its speed.
    const COMPACT: bool = false;

    /// Whether no processor of the target has a better one, so that its speed matters more than its size.
    const FASTEST: bool = !Self::COMPACT;

    fn splat(self, byte: u8) -> Self::Vector;
    fn load(self, bytes: &[u8; LANES]) -> Self::Vector;
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::Vector;

    /// The bytes of little-endian numbers.
    fn load_words(self, words: [u64; 4]) -> Self::Vector;

    /// The aligned vector at `block`, of which a C string takes the lanes from `skip` on. Those before them, and those
    /// after the terminator, hold anything. By default they are not read.
    ///
    /// # Safety
    /// `block` is a multiple of [`LANES`], `skip` is less, and a C string begins at `block + skip`.
    #[inline(always)]
    unsafe fn load_string(self, block: *const u8, skip: usize) -> Self::Vector {
        let mut bytes = [0; LANES];
        for (lane, byte) in bytes.iter_mut().enumerate().skip(skip) {
            // SAFETY: no terminator has been passed.
            *byte = unsafe { block.wrapping_add(lane).read() };
            if *byte == 0 {
                break;
            }
        }
        self.load(&bytes)
    }

    fn eq(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Turns 'A' to 'Z' into 'a' to 'z'.
    fn lower(self, bytes: Self::Vector) -> Self::Vector;

    /// Each byte divided by 16.
    fn high_nibbles(self, _bytes: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    /// The entry of the table for each of the nibbles, which are less than 16.
    fn lookup(self, _table: &[u8; 16], _nibbles: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    /// Bit `i` is lane `i`'s truth value.
    fn mask(self, truths: Self::Vector) -> u32;

    /// [`Self::mask`] for two vectors.
    #[inline(always)]
    fn mask_block(self, [low, high]: [Self::Vector; 2]) -> u64 {
        outlined_if(
            Self::COMPACT,
            #[inline(always)]
            || u64::from(self.mask(low)) | u64::from(self.mask(high)) << LANES,
        )
    }

    #[inline(always)]
    fn any(self, truths: Self::Vector) -> bool {
        self.mask(truths) != 0
    }
}

/// Hints that the memory at `address` will soon be read. A hint is not an access: any address will do.
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    #[cfg(has_sse2)]
    sse2::prefetch(address);
    let _ = address;
}

/// The two halves of a vector's bytes.
#[cfg(any(has_sse2, has_neon, has_simd128))]
#[inline(always)]
fn halves(bytes: &[u8; LANES]) -> (&[u8; 16], &[u8; 16]) {
    bytes.first_chunk().zip(bytes.last_chunk()).unwrap()
}

/// [`Simd::load_string`] for registers of 16 bytes. `load` is given only addresses of halves that hold a byte of the
/// string.
#[cfg(any(has_sse2, has_neon))]
#[inline(always)]
fn string_halves<S: Simd<Vector = [Half; 2]>, Half: Copy>(
    simd: S,
    block: *const u8,
    skip: usize,
    load: impl Fn(*const u8) -> Half,
) -> [Half; 2] {
    let first = load(block.wrapping_add(skip & 16));
    let ended = simd.mask(simd.eq([first; 2], simd.splat(0))) as u16 >> (skip % 16) != 0;
    [first, if skip >= 16 || ended { first } else { load(block.wrapping_add(16)) }]
}
