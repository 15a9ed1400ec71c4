//! AVX2, with the bit instructions that came with it, and how to detect them.

use core::arch::asm;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::joined::{Joined, Registers};

pub(crate) type Avx2 = Joined<Ymm, 2>;

#[derive(Clone, Copy)]
pub(crate) struct Ymm(());

impl Avx2 {
    /// # Safety
    /// [`Self::detect`] has succeeded.
    #[inline(always)]
    pub unsafe fn assume() -> Self {
        Self(Ymm(()))
    }

    /// If the processor has AVX2, BMI1, BMI2, LZCNT and POPCNT, and the system saves 256-bit registers.
    #[allow(unused_unsafe, reason = "CPUID is unsafe only in older compilers")]
    pub fn detect() -> Option<Self> {
        const POPCNT_OSXSAVE_AVX: u32 = 1 << 23 | 1 << 27 | 1 << 28;
        const BMI1_AVX2_BMI2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
        const LZCNT: u32 = 1 << 5;
        const XMM_YMM_STATE: u64 = 0b110;
        // SAFETY: every processor with SSE2 has CPUID, and XGETBV runs only once OSXSAVE has shown it to be there.
        let available = unsafe {
            __cpuid(0).eax >= 7
                && __cpuid(1).ecx & POPCNT_OSXSAVE_AVX == POPCNT_OSXSAVE_AVX
                && __cpuid_count(7, 0).ebx & BMI1_AVX2_BMI2 == BMI1_AVX2_BMI2
                && __cpuid(0x8000_0001).ecx & LZCNT != 0
                && _xgetbv(0) & XMM_YMM_STATE == XMM_YMM_STATE
        };
        available.then_some(Self(Ymm(())))
    }
}

impl Registers<2> for Ymm {
    type Register = __m256i;

    operations! {
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn load(self, bytes: &[u8]) -> __m256i { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        fn load_words(self, words: &[u64]) -> __m256i {
            _mm256_set_epi64x(words[3] as i64, words[2] as i64, words[1] as i64, words[0] as i64)
        }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi8(a, b) }
        fn eq(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        /// The only ordered comparison is signed, so 'A' is moved to the lowest signed value first.
        fn capitals(self, bytes: __m256i) -> __m256i {
            _mm256_cmpgt_epi8(self.splat(0x80 + 26), _mm256_add_epi8(bytes, self.splat(0x80 - b'A')))
        }
        fn high_nibbles(self, bytes: __m256i) -> __m256i { self.and(_mm256_srli_epi16::<4>(bytes), self.splat(0x0f)) }
        fn lookup(self, table: &[u8; 16], nibbles: __m256i) -> __m256i {
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())), nibbles)
        }
        fn mask(self, [low, high]: [__m256i; 2]) -> u64 {
            u64::from(_mm256_movemask_epi8(low) as u32) | u64::from(_mm256_movemask_epi8(high) as u32) << 32
        }
        fn any(self, truths: __m256i) -> bool { _mm256_movemask_epi8(truths) != 0 }
    }

    #[inline]
    #[target_feature(enable = "avx")]
    unsafe fn load_aligned(self, address: *const u8) -> __m256i {
        let bytes;
        // SAFETY: `self` proves the instruction set, and the caller vouches for the address.
        unsafe {
            asm!("vmovdqa {}, [{}]", out(ymm_reg) bytes, in(reg) address, options(pure, readonly, nostack, preserves_flags))
        };
        bytes
    }
}
