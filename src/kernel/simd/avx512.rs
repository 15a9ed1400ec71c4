//! AVX-512, in which a vector is one register and a load can be masked byte by byte.
//!
//! A lane is true if it is zero. So `eq` is an exclusive or, and one instruction both compares a probe and joins it to
//! the others. Comparing into mask registers would be slower: fewer of the processor's units can do that.

#![allow(clippy::incompatible_msrv, reason = "build.rs leaves this file out for compilers before 1.89")]

use core::arch::asm;
use core::arch::x86_64::*;

use super::avx2::Avx2;
use super::{BLOCK, CASE_BIT, Simd};

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    /// # Safety
    /// [`Self::detect`] has succeeded.
    #[inline(always)]
    pub unsafe fn assume() -> Self {
        Self(())
    }

    /// If the processor also has AVX-512 F, BW, VL, VBMI and VBMI2, and the system saves their registers.
    #[allow(unused_unsafe, reason = "CPUID is unsafe only in older compilers")]
    pub fn detect(_: Avx2) -> Option<Self> {
        const F_BW_VL: u32 = 1 << 16 | 1 << 30 | 1 << 31;
        /// Older processors slow their clock for 512-bit instructions. None of those has VBMI2.
        const VBMI_VBMI2: u32 = 1 << 1 | 1 << 6;
        const MASK_ZMM_STATE: u64 = 0b1110_0000;
        // SAFETY: AVX2 proves that both instructions are there.
        let (leaf, state) = unsafe { (__cpuid_count(7, 0), _xgetbv(0)) };
        let available = leaf.ebx & F_BW_VL == F_BW_VL && leaf.ecx & VBMI_VBMI2 == VBMI_VBMI2;
        (available && state & MASK_ZMM_STATE == MASK_ZMM_STATE).then_some(Self(()))
    }

    /// A load in Rust may not reach past an allocation, but an instruction may: to the compiler it reads the string,
    /// and makes up the other lanes. An aligned register lies in one page.
    ///
    /// # Safety
    /// `address` is a multiple of 64, and one of the register's bytes is readable.
    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn load_aligned(self, address: *const u8) -> __m512i {
        let bytes;
        // SAFETY: `self` proves the instruction set, and the caller vouches for the address.
        unsafe {
            asm!("vmovdqa64 {}, [{}]", out(zmm_reg) bytes, in(reg) address, options(pure, readonly, nostack, preserves_flags))
        };
        bytes
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    type Truths = __m512i;
    const REGISTER: usize = BLOCK;
    const SHUFFLES: bool = true;
    const MASKED_LOADS: bool = true;

    operations! {
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn load(self, bytes: &[u8; BLOCK]) -> __m512i { _mm512_loadu_si512(bytes.as_ptr().cast()) }
        fn load_words(self, [a, b, c, d]: [u64; 4]) -> __m512i {
            _mm512_setr4_epi64(a as i64, b as i64, c as i64, d as i64)
        }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn lower(self, bytes: __m512i) -> __m512i {
            let capitals = _mm512_cmplt_epu8_mask(_mm512_sub_epi8(bytes, self.splat(b'A')), self.splat(26));
            _mm512_mask_add_epi8(bytes, capitals, bytes, self.splat(CASE_BIT))
        }
        /// Six bits of a byte choose its entry. With four copies of the table, only the low four matter.
        fn by_low_nibble(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
            _mm512_permutexvar_epi8(bytes, _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())))
        }
        fn by_high_nibble(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
            self.by_low_nibble(table, _mm512_srli_epi16::<4>(bytes))
        }
        fn eq(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn both(self, a: __m512i, b: __m512i) -> __m512i { self.or(a, b) }
        fn either(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn increment(self, counts: __m512i, truths: __m512i) -> __m512i {
            _mm512_add_epi8(counts, _mm512_subs_epu8(self.splat(1), truths))
        }
        fn mask(self, truths: __m512i) -> u64 { _mm512_testn_epi8_mask(truths, truths) }
    }

    #[inline(always)]
    unsafe fn load_masked(self, address: *const u8, lanes: u64) -> __m512i {
        // SAFETY: `self` proves the instruction set, and the caller vouches for the lanes. The others cannot fault.
        unsafe { _mm512_maskz_loadu_epi8(lanes, address.cast()) }
    }

    /// Takes the string's first 64 bytes from two aligned registers, so that most lines need one vector. If the first
    /// holds the terminator, it is read again in place of the second.
    #[inline(always)]
    unsafe fn load_string(self, string: *const u8) -> (__m512i, usize) {
        /// From each of its first 64 entries on, the numbers of 64 lanes in a pair of registers.
        static LANES: [u8; 2 * BLOCK] = {
            let (mut lanes, mut lane) = ([0; 2 * BLOCK], 0);
            while lane < lanes.len() {
                (lanes[lane], lane) = (lane as u8, lane + 1);
            }
            lanes
        };
        let skip = string.addr() % BLOCK;
        let address = string.wrapping_sub(skip);
        // SAFETY: `self` proves the instructions. Both addresses are aligned, and no terminator comes before either.
        unsafe {
            let first = self.load_aligned(address);
            let second = self.load_aligned(address.wrapping_add(usize::from(self.mask(first) >> skip == 0) * BLOCK));
            (_mm512_permutex2var_epi8(first, self.load(LANES[skip..].first_chunk().unwrap()), second), 0)
        }
    }
}
