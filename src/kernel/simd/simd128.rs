//! WebAssembly's vectors.

use core::arch::wasm32::*;

use super::{CASE_BIT, LANES, Simd, halves};

/// This module is compiled only for targets that have `simd128`: a module cannot ask at run time.
#[derive(Clone, Copy)]
pub(crate) struct Simd128;

type Vector = [v128; 2];

impl Simd for Simd128 {
    type Vector = Vector;
    const SHUFFLES: bool = true;

    operations! {
        fn splat(self, byte: u8) -> Vector { [u8x16_splat(byte); 2] }
        fn load(self, bytes: &[u8; LANES]) -> Vector { self.load_halves(halves(bytes).0, halves(bytes).1) }
        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
            [v128_load(low.as_ptr().cast()), v128_load(high.as_ptr().cast())]
        }
        fn load_words(self, [a, b, c, d]: [u64; 4]) -> Vector { [u64x2(a, b), u64x2(c, d)] }
        fn eq(self, a: Vector, b: Vector) -> Vector { [u8x16_eq(a[0], b[0]), u8x16_eq(a[1], b[1])] }
        fn and(self, a: Vector, b: Vector) -> Vector { [v128_and(a[0], b[0]), v128_and(a[1], b[1])] }
        fn or(self, a: Vector, b: Vector) -> Vector { [v128_or(a[0], b[0]), v128_or(a[1], b[1])] }
        fn lower(self, bytes: Vector) -> Vector {
            let capital = |half| u8x16_lt(u8x16_sub(half, u8x16_splat(b'A')), u8x16_splat(26));
            self.or(bytes, self.and([capital(bytes[0]), capital(bytes[1])], self.splat(CASE_BIT)))
        }
        fn high_nibbles(self, [low, high]: Vector) -> Vector { [u8x16_shr(low, 4), u8x16_shr(high, 4)] }
        fn lookup(self, table: &[u8; 16], [low, high]: Vector) -> Vector {
            let [table, _] = self.load_halves(table, table);
            [u8x16_swizzle(table, low), u8x16_swizzle(table, high)]
        }
        fn mask(self, [low, high]: Vector) -> u32 {
            u32::from(u8x16_bitmask(low)) | u32::from(u8x16_bitmask(high)) << 16
        }
        fn any(self, [low, high]: Vector) -> bool { v128_any_true(v128_or(low, high)) }
    }
}
