//! NEON, which every 64-bit Arm processor has.

use core::arch::aarch64::*;
use core::arch::asm;

use super::{CASE_BIT, LANES, Simd, halves, string_halves};

/// This module is compiled only for little-endian targets whose baseline includes NEON.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

type Vector = [uint8x16_t; 2];

impl Simd for Neon {
    type Vector = Vector;
    const SHUFFLES: bool = true;

    operations! {
        fn splat(self, byte: u8) -> Vector { [vdupq_n_u8(byte); 2] }
        fn load(self, bytes: &[u8; LANES]) -> Vector { self.load_halves(halves(bytes).0, halves(bytes).1) }
        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
            [vld1q_u8(low.as_ptr()), vld1q_u8(high.as_ptr())]
        }
        fn load_words(self, [a, b, c, d]: [u64; 4]) -> Vector {
            [vcombine_u8(vcreate_u8(a), vcreate_u8(b)), vcombine_u8(vcreate_u8(c), vcreate_u8(d))]
        }
        fn eq(self, a: Vector, b: Vector) -> Vector { [vceqq_u8(a[0], b[0]), vceqq_u8(a[1], b[1])] }
        fn and(self, a: Vector, b: Vector) -> Vector { [vandq_u8(a[0], b[0]), vandq_u8(a[1], b[1])] }
        fn or(self, a: Vector, b: Vector) -> Vector { [vorrq_u8(a[0], b[0]), vorrq_u8(a[1], b[1])] }
        fn lower(self, bytes: Vector) -> Vector {
            let capital = |half| vcltq_u8(vsubq_u8(half, vdupq_n_u8(b'A')), vdupq_n_u8(26));
            self.or(bytes, self.and([capital(bytes[0]), capital(bytes[1])], self.splat(CASE_BIT)))
        }
        fn high_nibbles(self, [low, high]: Vector) -> Vector { [vshrq_n_u8::<4>(low), vshrq_n_u8::<4>(high)] }
        fn lookup(self, table: &[u8; 16], [low, high]: Vector) -> Vector {
            let [table, _] = self.load_halves(table, table);
            [vqtbl1q_u8(table, low), vqtbl1q_u8(table, high)]
        }
        /// NEON has no such instruction: give each lane its bit, and add neighbours until four bytes are left.
        fn mask(self, truths: Vector) -> u32 {
            let [low, high] = self.and(truths, self.load_words([0x8040_2010_0804_0201; 4]));
            let twos = vpaddq_u8(low, high);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
        fn any(self, [low, high]: Vector) -> bool {
            let either = vorrq_u8(low, high);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(either, either))) != 0
        }
    }

    #[inline(always)]
    unsafe fn load_string(self, block: *const u8, skip: usize) -> Vector {
        string_halves(self, block, skip, |half| {
            let vector;
            // SAFETY: the half is aligned, so it lies in the page, and the tagged granule, of the string's byte that it
            // holds. To the compiler the instruction reads the string, and makes up the other lanes.
            unsafe {
                asm!("ldr {:q}, [{}]", out(vreg) vector, in(reg) half, options(readonly, nostack, preserves_flags))
            };
            vector
        })
    }
}
