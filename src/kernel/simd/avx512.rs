//! AVX-512, in which a vector is one register and a load can be masked byte by byte.
//!
//! A lane is true if it is zero. So `eq` is an exclusive or, and one instruction both compares a probe and joins it to
//! the others. Comparing into mask registers would be slower: fewer of the processor's units can do that.

#![allow(clippy::incompatible_msrv, reason = "build.rs leaves this file out for compilers before 1.89")]

use core::arch::x86_64::*;

use super::avx2::Avx2;
use super::{BLOCK, CASE_BIT, Simd};

#[derive(Clone, Copy)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    /// # Safety
    /// [`Self::detect`] has succeeded.
    #[inline(always)]
    pub unsafe fn assume() -> Self {
        // SAFETY: that needs AVX2.
        Self(unsafe { Avx2::assume() })
    }

    /// If the processor also has AVX-512 F, BW, VL and VBMI2, and the system saves their registers.
    #[allow(unused_unsafe, reason = "CPUID is unsafe only in older compilers")]
    pub fn detect(avx2: Avx2) -> Option<Self> {
        const F_BW_VL: u32 = 1 << 16 | 1 << 30 | 1 << 31;
        /// Older processors slow their clock for 512-bit instructions. None of those has VBMI2.
        const VBMI2: u32 = 1 << 6;
        const MASK_ZMM_STATE: u64 = 0b1110_0000;
        // SAFETY: `avx2` proves that both instructions are there.
        let (leaf, state) = unsafe { (__cpuid_count(7, 0), _xgetbv(0)) };
        let available = leaf.ebx & F_BW_VL == F_BW_VL && leaf.ecx & VBMI2 != 0;
        (available && state & MASK_ZMM_STATE == MASK_ZMM_STATE).then_some(Self(avx2))
    }

    #[inline(always)]
    pub fn avx2(self) -> Avx2 {
        self.0
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    type Truths = __m512i;
    const REGISTER: usize = BLOCK;
    const STRING_ALIGNMENT: usize = Avx2::STRING_ALIGNMENT;
    const SHUFFLES: bool = true;
    const MASKED_LOADS: bool = true;

    operations! {
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn load(self, bytes: &[u8; BLOCK]) -> __m512i { _mm512_loadu_si512(bytes.as_ptr().cast()) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn lower(self, bytes: __m512i) -> __m512i {
            let capitals = _mm512_cmplt_epu8_mask(_mm512_sub_epi8(bytes, self.splat(b'A')), self.splat(26));
            _mm512_mask_add_epi8(bytes, capitals, bytes, self.splat(CASE_BIT))
        }
        fn high_nibbles(self, bytes: __m512i) -> __m512i { self.and(_mm512_srli_epi16::<4>(bytes), self.splat(0x0f)) }
        fn lookup(self, table: &[u8; 16], nibbles: __m512i) -> __m512i {
            _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())), nibbles)
        }
        fn eq(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn both(self, a: __m512i, b: __m512i) -> __m512i { self.or(a, b) }
        fn either(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn mask(self, truths: __m512i) -> u64 { _mm512_testn_epi8_mask(truths, truths) }
    }

    #[inline(always)]
    unsafe fn load_masked(self, address: *const u8, lanes: u64) -> __m512i {
        // SAFETY: `self` proves the instruction set, and the caller vouches for the lanes. The others cannot fault.
        unsafe { _mm512_maskz_loadu_epi8(lanes, address.cast()) }
    }

    #[inline(always)]
    unsafe fn load_string(self, string: *const u8) -> (__m512i, usize) {
        // SAFETY: `self` proves the instruction set, and the caller vouches for the string.
        unsafe {
            let ([low, high], skip) = self.0.load_string(string);
            (_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high), skip)
        }
    }
}
