//! AVX2, with the bit instructions that came with it, and how to detect them.

use core::arch::asm;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use super::{CASE_BIT, LANES, Simd};

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

static MASKS: AtomicBool = AtomicBool::new(false);

impl Avx2 {
    /// # Safety
    /// [`Self::detect`] has succeeded.
    #[inline(always)]
    pub unsafe fn assume() -> Self {
        Self(())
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
        if available {
            const AVX512_F_BW: u32 = 1 << 16 | 1 << 30;
            // Older processors slow their clock for 512-bit instructions. None of those has this.
            const AVX512_VBMI2: u32 = 1 << 6;
            const MASK_ZMM_STATE: u64 = 0b1110_0000;
            // SAFETY: as above.
            let (leaf, state) = unsafe { (__cpuid_count(7, 0), _xgetbv(0)) };
            let has = leaf.ebx & AVX512_F_BW == AVX512_F_BW && leaf.ecx & AVX512_VBMI2 != 0;
            MASKS.store(has && state & MASK_ZMM_STATE == MASK_ZMM_STATE, Relaxed);
        }
        available.then_some(Self(()))
    }

    /// True only if the processor has AVX-512BW too.
    #[cfg(has_masks)]
    #[inline(always)]
    pub fn has_masks(self) -> bool {
        MASKS.load(Relaxed)
    }
}

/// # Safety
/// The processor has AVX, `block` is aligned, and one of its bytes is readable.
#[inline]
#[target_feature(enable = "avx")]
unsafe fn load_aligned(block: *const u8) -> __m256i {
    let vector;
    // SAFETY: an aligned vector lies in one page. A load in Rust could not reach past the string's allocation, but an
    // instruction can: to the compiler it reads the string, and makes up the other lanes.
    unsafe {
        asm!("vmovdqa {}, [{}]", out(ymm_reg) vector, in(reg) block, options(pure, readonly, nostack, preserves_flags))
    };
    vector
}

impl Simd for Avx2 {
    type Vector = __m256i;
    const SHUFFLES: bool = true;

    operations! {
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn load(self, bytes: &[u8; LANES]) -> __m256i { _mm256_loadu_si256(bytes.as_ptr().cast()) }
        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
            _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast())
        }
        fn load_words(self, [a, b, c, d]: [u64; 4]) -> __m256i {
            _mm256_set_epi64x(d as i64, c as i64, b as i64, a as i64)
        }
        fn eq(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn lower(self, bytes: __m256i) -> __m256i {
            // The only ordered comparison is signed, so move 'A' to the lowest signed value first.
            let capital = _mm256_cmpgt_epi8(self.splat(0x80 + 26), _mm256_add_epi8(bytes, self.splat(0x80 - b'A')));
            self.or(bytes, self.and(capital, self.splat(CASE_BIT)))
        }
        fn high_nibbles(self, bytes: __m256i) -> __m256i { self.and(_mm256_srli_epi16::<4>(bytes), self.splat(0x0f)) }
        fn lookup(self, table: &[u8; 16], nibbles: __m256i) -> __m256i {
            _mm256_shuffle_epi8(self.load_halves(table, table), nibbles)
        }
        fn mask(self, truths: __m256i) -> u32 { _mm256_movemask_epi8(truths) as u32 }
    }

    #[inline(always)]
    unsafe fn load_string(self, block: *const u8, _: usize) -> __m256i {
        // SAFETY: `self` proves the instruction set, and the caller vouches for the rest.
        unsafe { load_aligned(block) }
    }
}
