//! NEON, which every 64-bit Arm processor has. This module is compiled only for little-endian targets whose baseline
//! includes it.

use core::arch::aarch64::*;
use core::arch::asm;

use super::joined::{Joined, Registers};

pub(crate) type Neon = Joined<Quad, 4>;
pub(crate) const BASELINE: Neon = Joined(Quad);

#[derive(Clone, Copy)]
pub(crate) struct Quad;

impl Registers<4> for Quad {
    type Register = uint8x16_t;

    operations! {
        fn splat(self, byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn load(self, bytes: &[u8]) -> uint8x16_t { vld1q_u8(bytes[..16].as_ptr()) }
        fn load_words(self, words: &[u64]) -> uint8x16_t { vcombine_u8(vcreate_u8(words[0]), vcreate_u8(words[1])) }
        fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn sub(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vsubq_u8(a, b) }
        fn eq(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn capitals(self, bytes: uint8x16_t) -> uint8x16_t { vcltq_u8(vsubq_u8(bytes, self.splat(b'A')), self.splat(26)) }
        fn high_nibbles(self, bytes: uint8x16_t) -> uint8x16_t { vshrq_n_u8::<4>(bytes) }
        fn lookup(self, table: &[u8; 16], nibbles: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(self.load(table), nibbles) }
        /// NEON has no such instruction: give each lane its bit, and add neighbours until eight bytes are left.
        fn mask(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
            let bits = self.load_words(&[0x8040_2010_0804_0201; 2]);
            let twos = |low, high| vpaddq_u8(vandq_u8(low, bits), vandq_u8(high, bits));
            let fours = vpaddq_u8(twos(a, b), twos(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
        fn any(self, truths: uint8x16_t) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(truths, truths))) != 0
        }
    }

    #[inline(always)]
    unsafe fn load_aligned(self, address: *const u8) -> uint8x16_t {
        let bytes;
        // SAFETY: the caller vouches for the address.
        unsafe {
            asm!("ldr {:q}, [{}]", out(vreg) bytes, in(reg) address, options(pure, readonly, nostack, preserves_flags))
        };
        bytes
    }
}
