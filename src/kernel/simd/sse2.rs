//! SSE2, which every x86-64 processor has. This module is compiled only for targets whose baseline includes it.

use core::arch::asm;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::joined::{Joined, Registers};

pub(crate) type Sse2 = Joined<Xmm, 4>;
pub(crate) const BASELINE: Sse2 = Joined(Xmm);

#[derive(Clone, Copy)]
pub(crate) struct Xmm;

#[inline(always)]
pub(super) fn prefetch(address: *const u8) {
    // SAFETY: the target has SSE, and the instruction never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

impl Registers<4> for Xmm {
    type Register = __m128i;
    const SHUFFLES: bool = false;

    operations! {
        fn splat(self, byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn load(self, bytes: &[u8]) -> __m128i { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
        fn load_words(self, words: &[u64]) -> __m128i { _mm_set_epi64x(words[1] as i64, words[0] as i64) }
        fn and(self, a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn or(self, a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn sub(self, a: __m128i, b: __m128i) -> __m128i { _mm_sub_epi8(a, b) }
        fn eq(self, a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(a, b) }
        /// The only ordered comparison is signed, so 'A' is moved to the lowest signed value first.
        fn capitals(self, bytes: __m128i) -> __m128i {
            _mm_cmpgt_epi8(self.splat(0x80 + 26), _mm_add_epi8(bytes, self.splat(0x80 - b'A')))
        }
        fn mask(self, [a, b, c, d]: [__m128i; 4]) -> u64 {
            let half = |low, high| u64::from(_mm_movemask_epi8(low) as u32 | (_mm_movemask_epi8(high) as u32) << 16);
            half(a, b) | half(c, d) << 32
        }
        fn any(self, truths: __m128i) -> bool { _mm_movemask_epi8(truths) != 0 }
    }

    #[inline(always)]
    unsafe fn load_aligned(self, address: *const u8) -> __m128i {
        let bytes;
        // SAFETY: the caller vouches for the address.
        unsafe {
            asm!("movdqa {}, [{}]", out(xmm_reg) bytes, in(reg) address, options(pure, readonly, nostack, preserves_flags))
        };
        bytes
    }
}
