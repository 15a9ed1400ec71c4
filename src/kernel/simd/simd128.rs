//! WebAssembly's vectors. A module cannot ask for them at run time, so the target must have `simd128`.

use core::arch::wasm32::*;

use super::joined::{Joined, Registers};

pub(crate) type Simd128 = Joined<V128, 4>;
pub(crate) const BASELINE: Simd128 = Joined(V128);

#[derive(Clone, Copy)]
pub(crate) struct V128;

impl Registers<4> for V128 {
    type Register = v128;
    const ALIGNED_LOADS: bool = false;

    operations! {
        fn splat(self, byte: u8) -> v128 { u8x16_splat(byte) }
        fn load(self, bytes: &[u8]) -> v128 { v128_load(bytes[..16].as_ptr().cast()) }
        fn load_words(self, words: &[u64]) -> v128 { u64x2(words[0], words[1]) }
        fn and(self, a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn or(self, a: v128, b: v128) -> v128 { v128_or(a, b) }
        fn sub(self, a: v128, b: v128) -> v128 { u8x16_sub(a, b) }
        fn eq(self, a: v128, b: v128) -> v128 { u8x16_eq(a, b) }
        fn capitals(self, bytes: v128) -> v128 { u8x16_lt(u8x16_sub(bytes, self.splat(b'A')), self.splat(26)) }
        fn high_nibbles(self, bytes: v128) -> v128 { u8x16_shr(bytes, 4) }
        fn lookup(self, table: &[u8; 16], nibbles: v128) -> v128 { u8x16_swizzle(self.load(table), nibbles) }
        fn mask(self, truths: [v128; 4]) -> u64 {
            truths.iter().rfold(0, |mask, &truths| mask << 16 | u64::from(u8x16_bitmask(truths)))
        }
        fn any(self, truths: v128) -> bool { v128_any_true(truths) }
    }
}
