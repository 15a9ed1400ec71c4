//! SSE2, which every x86-64 processor has.

use core::arch::asm;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::{CASE_BIT, LANES, Simd, halves, string_halves};

/// This module is compiled only for targets whose baseline includes SSE2.
#[derive(Clone, Copy)]
pub(crate) struct Sse2;

type Vector = [__m128i; 2];

#[inline(always)]
pub(super) fn prefetch(address: *const u8) {
    // SAFETY: the target has SSE, and the instruction never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

impl Simd for Sse2 {
    type Vector = Vector;
    const FASTEST: bool = false;

    operations! {
        fn splat(self, byte: u8) -> Vector { [_mm_set1_epi8(byte as i8); 2] }
        fn load(self, bytes: &[u8; LANES]) -> Vector { self.load_halves(halves(bytes).0, halves(bytes).1) }
        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
            [_mm_loadu_si128(low.as_ptr().cast()), _mm_loadu_si128(high.as_ptr().cast())]
        }
        fn load_words(self, [a, b, c, d]: [u64; 4]) -> Vector {
            [_mm_set_epi64x(b as i64, a as i64), _mm_set_epi64x(d as i64, c as i64)]
        }
        fn eq(self, a: Vector, b: Vector) -> Vector { [_mm_cmpeq_epi8(a[0], b[0]), _mm_cmpeq_epi8(a[1], b[1])] }
        fn and(self, a: Vector, b: Vector) -> Vector { [_mm_and_si128(a[0], b[0]), _mm_and_si128(a[1], b[1])] }
        fn or(self, a: Vector, b: Vector) -> Vector { [_mm_or_si128(a[0], b[0]), _mm_or_si128(a[1], b[1])] }
        fn lower(self, bytes: Vector) -> Vector {
            // The only ordered comparison is signed, so move 'A' to the lowest signed value first.
            let (bias, limit) = (self.splat(0x80 - b'A')[0], self.splat(0x80 + 26)[0]);
            let capital = |half| _mm_cmpgt_epi8(limit, _mm_add_epi8(half, bias));
            self.or(bytes, self.and([capital(bytes[0]), capital(bytes[1])], self.splat(CASE_BIT)))
        }
        fn mask(self, [low, high]: Vector) -> u32 {
            _mm_movemask_epi8(low) as u32 | (_mm_movemask_epi8(high) as u32) << 16
        }
        fn any(self, [low, high]: Vector) -> bool { _mm_movemask_epi8(_mm_or_si128(low, high)) != 0 }
    }

    #[inline(always)]
    unsafe fn load_string(self, block: *const u8, skip: usize) -> Vector {
        string_halves(self, block, skip, |half| {
            let vector;
            // SAFETY: the half is aligned, so it lies in the page of the string's byte that it holds. To the compiler
            // the instruction reads the string, and makes up the other lanes.
            unsafe {
                asm!("movdqa {}, [{}]", out(xmm_reg) vector, in(reg) half, options(readonly, nostack, preserves_flags));
            }
            vector
        })
    }
}
